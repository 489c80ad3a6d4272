/** How long to work on a node's relaxation: until it prunes, or until it plainly will not. */
import type { SdpContext } from './engine.js';
import type { Relaxation } from './relaxation.js';
import type { Rounding } from './rounding.js';

const MAX_ROUNDS = 30;
/** Rounds before the trend counts. The first node of a subtree has no parent to start from. */
const MIN_ROUNDS = 2;
const MIN_ROUNDS_AT_TOP = 10;
/** A node is split if this many more rounds at the last one's pace would not prune it. */
const PATIENCE = 4;
/** In the kernel's units: a node that falls this short after one round needs no second. */
const HOPELESS_GAP = 3;
/** Rounds that may reach the cutoff and still prove nothing. */
const MAX_NEAR_MISSES = 2;
/** Shares of the barrier's gap: off the value to estimate the bound, and to try a proof. */
const LIKELY_LOSS = 0.5;
const PROOF_LOSS = 0.7;
const ROUNDINGS_AT_TOP = 8;
const BISECTIONS = 16;

export class Bounding {
  /** The relaxation's value after the last round. */
  private value = NaN;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly rounding: Rounding,
    private readonly context: SdpContext,
  ) {}

  /** Whether the relaxation's node provably has no better model. Yields the work done. */
  *prunes(isTop: boolean): Generator<number, boolean, void> {
    const { relaxation } = this;
    const { options, counters, bounds } = this.context;
    let previous = -Infinity;
    let nearMisses = 0;
    for (let round = 1; ; round++) {
      this.value = yield* relaxation.improve();
      if (isTop || round === 1) yield this.round(isTop ? ROUNDINGS_AT_TOP : 1);
      const cutoff = this.cutoff();
      const isGranular = bounds.upper !== Infinity && cutoff < bounds.upper - 1;
      if (yield* this.tryProof(cutoff, isTop)) {
        counters.prunings++;
        if (isGranular) counters.granularPrunings++;
        return true;
      }

      const estimate = this.value - LIKELY_LOSS * relaxation.barrierGap();
      if (estimate > cutoff) {
        relaxation.weakenBarrier();
        if (++nearMisses > MAX_NEAR_MISSES) return false;
      } else if (options.earlyBranching) {
        const isSlow = cutoff - estimate > PATIENCE * (estimate - previous);
        const isFar = !isTop && cutoff - estimate > HOPELESS_GAP * relaxation.unit;
        if (isFar || (isSlow && round >= (isTop ? MIN_ROUNDS_AT_TOP : MIN_ROUNDS))) {
          counters.earlyBranches++;
          return false;
        }
      }
      if (round === MAX_ROUNDS) return false;
      previous = estimate;
      if (options.triangles) yield relaxation.renewCuts();
    }
  }

  /** Bisects for the best bound that the dual solution proves. Pre: `prunes` failed at the root. */
  *publishLowerBound(): Generator<number, void, void> {
    const { relaxation } = this;
    const { bounds } = this.context;
    yield* relaxation.polish();
    let tooHigh = Math.min(Math.ceil(this.value), this.cutoff() + 1);
    for (let left = BISECTIONS; left > 0 && bounds.lower < tooHigh; left--) {
      const trial = bounds.lower + Math.floor((tooHigh - bounds.lower) / 2);
      if (yield* relaxation.provesAbove(trial)) bounds.raiseLower(trial + 1);
      else tooHigh = trial;
    }
  }

  private *tryProof(cutoff: number, isTop: boolean): Generator<number, boolean, void> {
    const { relaxation } = this;
    // Where the optimum is far from unique the barrier loses nothing, and a whole tree is at stake.
    const loss = isTop ? 0 : PROOF_LOSS * relaxation.barrierGap();
    if (this.value - loss <= cutoff) return false;
    yield* relaxation.polish();
    return yield* relaxation.provesAbove(cutoff);
  }

  /** The most that a model worth finding can cost. */
  private cutoff(): number {
    const { bounds, options } = this.context;
    const { form } = this.relaxation.node;
    bounds.poll();
    if (bounds.upper === Infinity) return form.totalWeight;
    return options.granularity ? form.highestCostBelow(bounds.upper) : bounds.upper - 1;
  }

  /** Returns the work done. */
  private round(times: number): number {
    const { options, features } = this.context;
    if (!options.rounding) return 0;
    for (let left = times; left > 0; left--) this.rounding.round();
    return times * 32 * features.literalCount;
  }
}
