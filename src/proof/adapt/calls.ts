/** Recursion on the heap, since its depth follows the size of a refutation. */
import type { Steps } from '../../shared/base/turns.js';

/** A generator that calls another by yielding it, and pauses by yielding nothing. */
export type Call<Result> = Generator<Call<Result> | undefined, Result, Result>;

export function* runCalls<Result>(root: Call<Result>): Steps<Result> {
  const stack = [root];
  let result = undefined as Result;
  while (stack.length > 0) {
    const turn = stack.at(-1)!.next(result);
    if (turn.done) {
      stack.pop();
      result = turn.value;
    } else if (turn.value) {
      stack.push(turn.value);
    }
    yield;
  }
  return result;
}

/** Runs ordinary steps from inside a call. */
export function* pausing<Result>(steps: Steps<Result>): Generator<undefined, Result, unknown> {
  for (;;) {
    const turn = steps.next();
    if (turn.done) return turn.value;
    yield;
  }
}
