import { parseSolution, type Solution } from '../formats/solution-reader.js';
import { readWholeText } from '../formats/text-source.js';
import { InputError } from '../shared/errors.js';
import { evaluate, type Formula } from '../shared/formula.js';
import { labelOf, sourceOf } from './inputs.js';

/** A solver's output, with the true cost of its model. Refuses a model that breaks a hard clause. */
export async function loadSolution(
  path: string,
  formula: Formula,
  onWarning: (message: string) => void,
): Promise<Solution & { readonly cost: bigint }> {
  const name = labelOf(path);
  const solution = parseSolution(
    await readWholeText(sourceOf(path), name),
    name,
    formula,
    onWarning,
  );
  const { cost, brokenHard } = evaluate(formula, solution.model);
  if (brokenHard !== undefined) {
    throw new InputError(`${name}: the model falsifies clause ${brokenHard + 1}, which is hard`);
  }
  return { ...solution, cost };
}
