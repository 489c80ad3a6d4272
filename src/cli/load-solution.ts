import { checkSolution } from '../formats/checked-solution.js';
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
