import { checkSolution } from '../formats/checked-solution.js';
import { parseNamedOutput } from '../formats/named-solution.js';
import { type PartialAssignment, toVariables } from '../formats/named-values.js';
import type { Subject } from '../formats/notation.js';
import type { Solution } from '../formats/solution-reader.js';
import { readWholeText } from '../formats/text-source.js';
import { labelOf, sourceOf } from './inputs.js';

/** A solver's output, checked, with its cost as the user knows it. */
export async function loadSolution(
  path: string,
  subject: Subject,
  onWarning: (message: string) => void,
): Promise<Solution<bigint | string> & { readonly cost: string }> {
  const name = labelOf(path);
  const solution = checkSolution(
    await readWholeText(sourceOf(path), name),
    name,
    subject,
    onWarning,
  );
  return { ...solution, cost: subject.formatCost(solution.cost) };
}

/** Values by name may be partial, and may break constraints. Others must be a model. */
export async function loadHint(
  path: string,
  subject: Subject,
  onWarning: (message: string) => void,
): Promise<PartialAssignment> {
  if (!subject.names)
    return new Map((await loadSolution(path, subject, onWarning)).model.entries());
  const name = labelOf(path);
  const { values } = parseNamedOutput(await readWholeText(sourceOf(path), name), name, subject);
  const hint = toVariables(subject.names, values);
  if (hint.size < subject.varCount) return hint;
  const model = new Uint8Array(subject.varCount).map((_, variable) => hint.get(variable)!);
  const { brokenHard } = subject.evaluate(model);
  if (brokenHard !== undefined) {
    onWarning(`${name}: the model falsifies ${subject.labelOf(brokenHard)}, so it is only a hint`);
  }
  return hint;
}
