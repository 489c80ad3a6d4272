/** The bounds on one stage, in the costs of its formula. All that it learns goes to the incumbent. */
import { assert } from '../shared/base/assert.js';
import { UNBOUNDED } from '../shared/board/board.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { Simplified } from '../simplify/simplify.js';
import type { Incumbent } from './incumbent.js';
import type { Stage } from './statement.js';

/** Hears what a search finds. A lower bound of `UNBOUNDED` says that there is no model. */
export interface Listener {
  model(model: Assignment, cost: bigint, finder: string): void;
  lowerBound(bound: bigint, prover: string): void;
}

export class Standing {
  /** What the best model costs at most. */
  upper = UNBOUNDED;
  /** Who last raised the lower bound. */
  prover: string | undefined;
  private lower = 0n;
  private readonly ending = new AbortController();

  /** `limit` ends the stage early. */
  constructor(
    private readonly stage: Stage,
    private readonly incumbent: Incumbent,
    private readonly limit: AbortSignal,
  ) {
    limit.addEventListener('abort', this.end);
    if (stage.growing && incumbent.cost !== null) {
      this.upper = (incumbent.cost - stage.offset) / stage.scale;
    }
    if (limit.aborted) this.end();
    this.endIfSettled();
  }

  /** Tells every search of this stage to stop: it is settled, or a limit is reached. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  get isOver(): boolean {
    return this.signal.aborted;
  }

  get isSettled(): boolean {
    return this.lower >= this.upper;
  }

  get isRefuted(): boolean {
    return this.lower === UNBOUNDED;
  }

  get optimum(): bigint | undefined {
    return this.isSettled && !this.isRefuted ? this.upper : undefined;
  }

  readonly end = (): void => {
    this.limit.removeEventListener('abort', this.end);
    this.ending.abort('over');
  };

  takeModel(model: Assignment, cost: bigint, finder: string): void {
    if (cost >= this.upper) return;
    this.upper = cost;
    this.incumbent.takeModel(model, finder, this.stage.next ? undefined : this.asStated(cost));
    this.endIfSettled();
  }

  takeLowerBound(bound: bigint, prover: string): void {
    if (bound > this.lower) [this.lower, this.prover] = [bound, prover];
    if (bound === UNBOUNDED) this.incumbent.takeRefutation(prover);
    else this.incumbent.takeLowerBound(this.asStated(bound), prover);
    this.endIfSettled();
  }

  /** For a search of the simplified problem. */
  listenerFor(simplified: Simplified): Listener {
    const unscaled = (cost: bigint): bigint =>
      cost === UNBOUNDED ? cost : simplified.offset + simplified.scale * cost;
    return {
      model: (model, cost, finder) =>
        this.takeModel(simplified.restore(model), unscaled(cost), finder),
      lowerBound: (bound, prover) => this.takeLowerBound(unscaled(bound), prover),
    };
  }

  private asStated(cost: bigint): bigint {
    return this.stage.offset + this.stage.scale * cost;
  }

  private endIfSettled(): void {
    assert(this.lower <= this.upper, 'the bounds on a stage do not cross');
    if (this.isSettled || this.incumbent.isSettled) this.end();
  }
}
