import type { SolveOptions } from '../portfolio/api.js';
import { inTurns, type Steps } from '../shared/base/turns.js';

/** One time limit and one signal, for work that spans several solves. */
export class Deadline {
  private readonly started = performance.now();

  constructor(private readonly options: Pick<SolveOptions, 'timeLimit' | 'signal'>) {}

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.options.timeLimit ?? Infinity) - this.seconds);
  }

  get isReached(): boolean {
    return this.secondsLeft === 0 || this.options.signal?.aborted === true;
  }

  /** Undefined if the deadline comes first. */
  run<Result>(steps: Steps<Result>): Promise<Result | undefined> {
    return inTurns(steps, () => this.isReached);
  }
}
