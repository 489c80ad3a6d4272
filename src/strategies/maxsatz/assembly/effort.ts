/** Counts the steps of one bound, in the units of the host's `work`. */
import { Literal, Occurrence } from './records';

/** A bound cannot be interrupted, so on a large formula it settles for less. */
const MAX_STEPS = 20_000_000;
const STEPS_PER_LIST = 12;

@unmanaged
class Effort {
  steps: i32 = 0;

  @inline get isSpent(): bool {
    return this.steps > MAX_STEPS;
  }

  @inline countList(lit: Literal): void {
    this.steps += STEPS_PER_LIST + i32(lit.listBytes / (2 * offsetof<Occurrence>()));
  }
}

export const effort = new Effort();
