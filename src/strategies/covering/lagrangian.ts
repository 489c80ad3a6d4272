/**
 * The Lagrangian bound (Beasley). Give each row a multiplier, and let a column's reduced cost be its
 * cost less those of its rows. A cover then costs at least the multipliers plus all negative reduced
 * costs. Subgradient steps raise that toward the bound of the linear relaxation, at a small part of
 * the price of simplex iterations. Multipliers are whole, so the bound is exact.
 */
import type { Context } from './engine.js';
import type { Matrix } from './matrix.js';

/** The share of its last direction that a step keeps, which damps the zigzag. */
const DEFLECTION = 0.5;
/** Over all the steps at a node, their length falls to this share. */
const TOTAL_DECAY = 0.13;
/** A step aims this far past the cutoff, but no further than this above the best bound. */
const OVERSHOOT = 1.005;
const MAX_REACH = 1.25;
const LEAST_USAGE_RATE = 0.05;

export class Lagrangian {
  /** The best bound on what the rows of the last matrix still cost. */
  bound = 0;
  /** By column, under the multipliers of that bound. */
  readonly reducedCosts: Float64Array;
  /** By column: how often it was negative of late, which estimates its value in the relaxation. */
  readonly usage: Float64Array;

  private readonly multipliers: Float64Array;
  private readonly shortfalls: Int32Array;
  private readonly direction: Float64Array;
  private readonly latestCosts: Float64Array;
  /** No multiplier gains by passing the largest cost, and this keeps the sums exact. */
  private readonly ceiling: number;

  constructor(
    { rowCount, columnCount, costs }: Matrix,
    private readonly context: Context,
  ) {
    this.reducedCosts = new Float64Array(columnCount);
    this.latestCosts = new Float64Array(columnCount);
    this.usage = new Float64Array(columnCount);
    this.multipliers = new Float64Array(rowCount);
    this.shortfalls = new Int32Array(rowCount);
    this.direction = new Float64Array(rowCount);
    this.ceiling = costs.reduce((most, cost) => Math.max(most, cost), 0);
  }

  /** Improves the multipliers of `matrix` until the bound is above `room`. It yields its work. */
  *raise(matrix: Matrix, room: number, steps: number): Generator<number, void, void> {
    const { options, counters } = this.context;
    const { rowCount, columnCount } = matrix;
    const multipliers = this.multipliers.subarray(0, rowCount);
    const latestCosts = this.latestCosts.subarray(0, columnCount);
    multipliers.set(matrix.multipliers.subarray(0, rowCount));
    this.direction.fill(0, 0, rowCount);
    this.bound = -Infinity;
    for (let step = 0; step < steps && this.bound <= room; step++) {
      counters.steps++;
      const value = this.price(matrix, Math.max(LEAST_USAGE_RATE, 1 / (step + 1)));
      if (value > this.bound) {
        this.bound = value;
        matrix.multipliers.set(multipliers);
        this.reducedCosts.set(latestCosts);
      }
      if (options.fixing && value <= room) this.exclude(matrix, room - value);
      const reach = MAX_REACH * Math.max(this.bound, 0) + this.ceiling / rowCount;
      const target = Math.min(OVERSHOOT * room + 1, reach);
      this.move(rowCount, (target - value) * TOTAL_DECAY ** (step / steps));
      yield matrix.size;
    }
  }

  /** Returns the bound, and notes by how much the negative columns fail to cover each row. */
  private price(matrix: Matrix, usageRate: number): number {
    const { rowCount, columnCount, starts, rows, costs, isExcluded } = matrix;
    const { multipliers, shortfalls, latestCosts, usage } = this;
    let value = 0;
    for (let row = 0; row < rowCount; row++) {
      value += multipliers[row];
      shortfalls[row] = 1;
    }
    for (let column = 0; column < columnCount; column++) {
      if (isExcluded[column]) continue;
      const end = starts[column + 1];
      let cost = costs[column];
      let at = starts[column];
      for (; at + 3 < end; at += 4) {
        const first = multipliers[rows[at]] + multipliers[rows[at + 1]];
        cost -= first + (multipliers[rows[at + 2]] + multipliers[rows[at + 3]]);
      }
      for (; at < end; at++) cost -= multipliers[rows[at]];
      latestCosts[column] = cost;
      usage[column] *= 1 - usageRate;
      if (cost >= 0) continue;
      value += cost;
      usage[column] += usageRate;
      for (at = starts[column]; at < end; at++) shortfalls[rows[at]]--;
    }
    return value;
  }

  /** A cover with a column costs at least the bound plus that column's reduced cost. */
  private exclude({ columnCount, isExcluded }: Matrix, gap: number): void {
    const { latestCosts } = this;
    for (let column = 0; column < columnCount; column++) {
      if (isExcluded[column] || latestCosts[column] <= gap) continue;
      isExcluded[column] = 1;
      this.context.counters.fixings++;
    }
  }

  /** Polyak's step: the one that would raise the bound by `gain` if it were linear. */
  private move(rowCount: number, gain: number): void {
    const { multipliers, shortfalls, direction, ceiling } = this;
    let norm = 0;
    for (let row = 0; row < rowCount; row++) {
      const slope = DEFLECTION * direction[row] + (1 - DEFLECTION) * shortfalls[row];
      direction[row] = slope < 0 && multipliers[row] === 0 ? 0 : slope;
      norm += direction[row] * direction[row];
    }
    if (norm < 1e-9) return;
    const length = gain / norm;
    for (let row = 0; row < rowCount; row++) {
      const moved = Math.floor(multipliers[row] + length * direction[row]);
      multipliers[row] = moved < 0 ? 0 : moved > ceiling ? ceiling : moved;
    }
  }
}
