import { parseNamedSolution } from '../formats/named-solution.js';
import type { Subject } from '../formats/notation.js';
import { parseSolution, type Solution } from '../formats/solution-reader.js';
import { readWholeText } from '../formats/text-source.js';
import { InputError } from '../shared/base/errors.js';
import { labelOf, sourceOf } from './inputs.js';

/** A solver's output, with the true cost of its model. Refuses a model that breaks a hard clause. */
export async function loadSolution(
  path: string,
  subject: Subject,
  onWarning: (message: string) => void,
): Promise<Solution<bigint | string> & { readonly cost: string }> {
  const name = labelOf(path);
  const parse = subject.names ? parseNamedSolution : parseSolution;
  const solution = parse(await readWholeText(sourceOf(path), name), name, subject, onWarning);
  const { cost, brokenHard } = subject.evaluate(solution.model);
  if (brokenHard !== undefined) {
    throw new InputError(
      `${name}: the model falsifies ${subject.labelOf(brokenHard)}, which is hard`,
    );
  }
  return { ...solution, cost: subject.formatCost(cost) };
}
