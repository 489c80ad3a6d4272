/**
 * How fast a search closes its gap: the one from its own lower bound, be that the board's or not, to
 * the upper bound. Each step tends to take some times as long as the last, so it looks back over a
 * fixed share of the effort, and not over a fixed time.
 */
import type { Bounds } from '../../shared/board/bounds.js';

/** It looks back to between an eighth and a sixteenth of the effort. */
const DOUBLINGS = 4;

export class Pace {
  /** What the search had gained when its effort last doubled, and the times before that. */
  private readonly gains: number[] = [];
  private nextMark: number;
  private gain = 0;
  private lastStep = 0;

  /** What is gained within `warmUp` is there for the taking, and says nothing of the rest. */
  constructor(
    private readonly bounds: Bounds,
    warmUp: number,
  ) {
    this.nextMark = warmUp;
  }

  /** The share of its gap that it has closed lately, from 0 to 1. */
  after(effort: number): number {
    const { upper, ownLower, ownSavings } = this.bounds;
    const gain = ownLower + ownSavings;
    // A first bound is no step: it may come from one look at the problem, and lead nowhere.
    if (gain > this.gain && this.gain > 0) this.lastStep = gain - this.gain;
    this.gain = gain;
    if (effort >= this.nextMark && gain > 0) {
      if (this.gains.push(gain) > DOUBLINGS) this.gains.shift();
      this.nextMark = 2 * effort;
    }
    // However long the next step takes, one like the last may be all that is missing.
    const closed = Math.max(gain - (this.gains[0] ?? gain), this.lastStep);
    return closed > 0 ? closed / (closed + Math.max(0, upper - ownLower)) : 0;
  }
}
