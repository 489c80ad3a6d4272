/** Long computations share a thread, with each other and with its event loop, by taking turns. */
import { setImmediate as nextTurn } from 'node:timers/promises';

/** Work that yields wherever it can be paused. If it yields a promise, it goes on after that. */
export type Steps<Result = void> = Generator<unknown, Result, void>;

const TURN_MILLISECONDS = 5;

let endOfQueue = Promise.resolve();
let queueLength = 0;

/** Whether other work on this thread waits for its turn. */
export const isThreadContended = (): boolean => queueLength > 0;

/** Each turn of the event loop goes to one waiter, so it stalls no longer however many there are. */
export async function takeTurn(): Promise<void> {
  queueLength++;
  await (endOfQueue = endOfQueue.then(() => nextTurn()));
  queueLength--;
}

/** Runs `steps` in turns; undefined if `isOver`, which is asked before each turn, ends them first. */
export async function inTurns<Result>(
  steps: Steps<Result>,
  isOver: () => boolean = () => false,
): Promise<Result | undefined> {
  for (await takeTurn(); !isOver(); await takeTurn()) {
    const turnEnd = performance.now() + TURN_MILLISECONDS;
    let step = steps.next();
    while (!step.done && !(step.value instanceof Promise) && performance.now() < turnEnd) {
      step = steps.next();
    }
    if (step.done) return step.value;
    await step.value;
  }
  return undefined;
}
