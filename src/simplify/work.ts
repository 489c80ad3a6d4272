/** A computation that yields every few milliseconds. */
export type Sliced<Result = void> = Generator<void, Result, void>;

const TICKS_PER_SLICE = 1 << 14;
/** Added to every allowance, so that tiny formulas are simplified in full. */
const BASE_ALLOWANCE = 4_000;
const MAX_ALLOWANCE_PER_EFFORT = 1_000_000;

/**
 * Counts work in ticks, each about one visit to a clause or a literal, and runs loops in slices.
 * Loop bodies are plain functions, which the JIT optimises much sooner than a generator.
 */
export class Work {
  ticks = 0;
  private pauseAt = TICKS_PER_SLICE;
  private readonly allowance: number;

  constructor(effort = 0, literalCount = 0) {
    this.allowance = BASE_ALLOWANCE + effort * Math.min(literalCount, MAX_ALLOWANCE_PER_EFFORT);
  }

  /** The tick at which a technique that starts now has to stop, given a share of the allowance. */
  budget(share = 1): number {
    return this.ticks + Math.ceil(share * this.allowance);
  }

  /** Calls `step` until it returns false or the ticks reach `limit`. */
  *repeat(step: () => boolean, limit = Infinity): Sliced {
    while (this.ticks < limit && this.runUntil(Math.min(limit, this.pauseAt), step)) {
      if (this.ticks < this.pauseAt) continue;
      this.pauseAt = this.ticks + TICKS_PER_SLICE;
      yield;
    }
  }

  /** Visits the numbers from `from` up to, but without, `to`. */
  range(from: number, to: number, visit: (index: number) => void, limit = Infinity): Sliced {
    let next = from;
    return this.repeat(() => {
      if (next >= to) return false;
      visit(next++);
      return true;
    }, limit);
  }

  /** As `range`, and for as many ticks, but a span at a time: for loops too tight to afford a call. */
  *spans(from: number, to: number, visit: (from: number, to: number) => void): Sliced {
    for (let next = from; next < to; next += TICKS_PER_SLICE) {
      if (next > from) yield;
      const end = Math.min(to, next + TICKS_PER_SLICE);
      visit(next, end);
      this.ticks += end - next;
    }
  }

  /** Visits the items of `queue`, those that `visit` appends included. */
  each(queue: readonly number[], visit: (item: number) => void, limit = Infinity): Sliced {
    let next = 0;
    return this.repeat(() => {
      if (next >= queue.length) return false;
      visit(queue[next++]);
      return true;
    }, limit);
  }

  private runUntil(tick: number, step: () => boolean): boolean {
    for (; this.ticks < tick; this.ticks++) if (!step()) return false;
    return true;
  }
}
