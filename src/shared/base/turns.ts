import { setImmediate as nextTurn } from 'node:timers/promises';

/** Work that yields wherever it can be paused. */
export type Steps<Result = void> = Generator<unknown, Result, void>;

const TURN_MILLISECONDS = 10;

/** Runs `steps` with turns of the event loop in between; undefined if `isOver` ends them first. */
export async function inTurns<Result>(
  steps: Steps<Result>,
  isOver: () => boolean = () => false,
): Promise<Result | undefined> {
  while (!isOver()) {
    const turnEnd = performance.now() + TURN_MILLISECONDS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < turnEnd);
    await nextTurn();
  }
  return undefined;
}
