/** `--top` and `--all-optimal`. */
import type { Status } from '../portfolio/api.js';
import type { Outcome, Reporter } from './reporter.js';
import type { TaskFlags } from './task.js';

/** Prints models as they are proved. The status is `optimal` only if the list is complete. */
export async function printList(
  outcomes: AsyncIterable<Outcome>,
  { top = Infinity, allOptimal }: TaskFlags,
  reporter: Reporter,
): Promise<Status> {
  let optimum: bigint | null = null;
  let count = 0;
  let isComplete = true;
  for await (const outcome of outcomes) {
    const { status, cost, lowerBound } = outcome;
    if (count === 0 && status !== 'optimal') {
      reporter.printResult(outcome);
      return status;
    }
    optimum ??= cost!;
    if (status === 'unsatisfiable' || (allOptimal && lowerBound > optimum)) break;
    isComplete = status === 'optimal';
    if (!isComplete) break;
    reporter.printEntry(outcome, count === 0);
    if (++count === top) break;
  }
  const status = isComplete ? 'optimal' : 'feasible';
  reporter.printEndOfList(status, count);
  return status;
}
