/**
 * Reliability branching (Achterberg, Koch and Martin). A column is judged by how far the bound rose
 * for each unit that it moved before. Until that is known, both branches are tried for a few steps.
 */
import { type Lit, negative, NO_LIT, positive } from '../../shared/problem/literals.js';
import { type Fixings, FREE } from './dual-bound.js';
import type { Context } from './engine.js';
import type { Slices } from './oracle.js';
import { type Relaxation, TOLERANCE } from './relaxation.js';

const TRIAL_ITERATIONS = 30;
/** Columns in a row that may be tried without beating the best. */
const LOOKAHEAD = 4;
const LEAST_GAIN = 1e-6;

export class Branching {
  /** By literal: the sum of the gains for each unit, and their number. */
  private readonly gains: Float64Array;
  private readonly counts: Int32Array;
  private allGains = 1;
  private allCounts = 1;

  constructor(
    private readonly columnCount: number,
    private readonly relaxation: Relaxation,
    private readonly context: Context,
  ) {
    this.gains = new Float64Array(2 * columnCount);
    this.counts = new Int32Array(2 * columnCount);
  }

  /** Making `lit` true moved it by `distance`, and raised the bound by `gain`. */
  record(lit: Lit, distance: number, gain: number): void {
    if (!(distance > TOLERANCE && gain < Infinity)) return;
    const rate = Math.max(0, gain) / distance;
    this.gains[lit] += rate;
    this.counts[lit]++;
    this.allGains += rate;
    this.allCounts++;
  }

  /** The branch to take first, or `NO_LIT` if no free column has a fractional value. */
  *choose(fixings: Fixings, cutoff: number): Slices<Lit> {
    const { relaxation, counts } = this;
    const { options, counters } = this.context;
    const candidates: { column: number; score: number }[] = [];
    for (let column = 0; column < this.columnCount; column++) {
      const value = relaxation.values[column];
      if (fixings[column] !== FREE || !(Math.min(value, 1 - value) > TOLERANCE)) continue;
      candidates.push({ column, score: this.scoreOf(column) });
    }
    if (candidates.length === 0) return NO_LIT;
    candidates.sort((a, b) => b.score - a.score);

    const base = relaxation.bound.value;
    let [best] = candidates;
    let futile = 0;
    for (const candidate of candidates) {
      const lits = [positive(candidate.column), negative(candidate.column)];
      const unknown = lits.filter((lit) => counts[lit] < options.reliability);
      for (const lit of unknown) {
        const estimate = yield* relaxation.estimate(fixings, lit, cutoff, TRIAL_ITERATIONS);
        counters.trials++;
        this.record(lit, this.distanceTo(lit), Math.min(estimate, cutoff + 1) - base);
      }
      candidate.score = this.scoreOf(candidate.column);
      if (candidate.score > best.score) [best, futile] = [candidate, 0];
      else if (unknown.length > 0 && ++futile > LOOKAHEAD) break;
    }
    const lit = positive(best.column);
    return relaxation.valueOf(lit) >= 0.5 ? lit : lit ^ 1;
  }

  private scoreOf(column: number): number {
    return this.expectedGain(positive(column)) * this.expectedGain(negative(column));
  }

  private expectedGain(lit: Lit): number {
    const count = this.counts[lit];
    const mean = this.allGains / this.allCounts;
    const rate = count > 0 ? this.gains[lit] / count : mean;
    return Math.max(rate * this.distanceTo(lit), LEAST_GAIN * mean);
  }

  private distanceTo(lit: Lit): number {
    return 1 - this.relaxation.valueOf(lit);
  }
}
