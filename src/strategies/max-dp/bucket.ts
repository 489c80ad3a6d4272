/**
 * The clauses that hold one variable x, and their saturation: max-resolution on x until no x ∨ A
 * clashes with any ¬x ∨ B. Clauses are stored without x. A hard one weighs `Infinity`.
 */
import { assert } from '../../shared/base/assert.js';
import type { OptionValues } from '../../shared/engine/options.js';
import type { MaxDpCounters, MaxDpOptions } from './engine.js';
import {
  clauseAgainst,
  negateLiterals,
  negativesOf,
  type Packed,
  PackedClauses,
  sizeOf,
  variablesOf,
} from './packed-clauses.js';

/** In units of `work`, which is about one comparison of two clauses. */
const ADDING_WORK = 8;
const SPLITTING_WORK_PER_ROW = 24;
/** Resolution always gets this much, since a narrow bucket is cheap either way. */
const LEAST_RESOLUTION_WORK = 2000;

export class Bucket {
  readonly positive = new PackedClauses();
  readonly negative = new PackedClauses();
  /** The clauses without x. */
  readonly resolvents = new PackedClauses();
  work = 0;

  /** How many other variables the clauses may hold, and a bit for each. */
  private width = 0;
  private scope = 0;
  /** The positive clauses are taken in one pass for each size. */
  private size = 0;
  private next = 0;
  private resolutionLimit = 0;
  /** By assignment of the scope: the weight of the clauses on each side that it falsifies. */
  private readonly positiveCosts: Float64Array;
  private readonly negativeCosts: Float64Array;

  constructor(
    greatestWidth: number,
    private readonly options: OptionValues<MaxDpOptions>,
    private readonly counters: MaxDpCounters,
  ) {
    this.positiveCosts = new Float64Array(1 << greatestWidth);
    this.negativeCosts = new Float64Array(1 << greatestWidth);
  }

  clear(): void {
    this.positive.clear();
    this.negative.clear();
    this.resolvents.clear();
  }

  /** To be called once the clauses are in. */
  prepare(width: number): void {
    const { positive, negative, options } = this;
    this.width = width;
    this.scope = (1 << width) - 1;
    this.size = this.next = 0;
    this.work += ADDING_WORK * (positive.count + negative.count + this.resolvents.count);
    const allowance = options.splitting
      ? LEAST_RESOLUTION_WORK + (SPLITTING_WORK_PER_ROW << width) / 4
      : Infinity;
    this.resolutionLimit = this.work + allowance;
    if ((positive.count + negative.count) ** 2 > 4 * allowance) {
      this.split();
    } else if (options.absorption) {
      this.absorb(positive);
      this.absorb(negative);
    }
  }

  /** Goes on until `work` reaches `limit`, and says whether the bucket is saturated. */
  saturate(limit: number): boolean {
    const { positive } = this;
    for (; this.size <= this.width; this.size++) {
      for (; this.next < positive.count; this.next++) {
        if (this.work >= limit) return false;
        if (sizeOf(positive.clauses[this.next]) !== this.size) continue;
        this.resolveAll(this.next);
        if (this.work > this.resolutionLimit) this.split();
      }
      this.next = 0;
    }
    return true;
  }

  /**
   * Sets a bit, counting from `bits[firstByte]`, for each assignment of the scope that falsifies a positive
   * clause. After saturation such a row satisfies all negative ones, so x is true just there.
   */
  markRowsNeedingTrue(bits: Uint8Array, firstByte: number): void {
    assert(this.size > this.width, 'a bucket is saturated before its variable is decided');
    const { clauses, weights, count } = this.positive;
    for (let i = 0; i < count; i++) {
      if (weights[i] === 0) continue;
      const fixed = negativesOf(clauses[i]);
      const free = this.scope & ~variablesOf(clauses[i]);
      for (let rest = free; ; rest = (rest - 1) & free) {
        bits[firstByte + ((fixed | rest) >> 3)] |= 1 << ((fixed | rest) & 7);
        this.work++;
        if (rest === 0) break;
      }
    }
  }

  /** Resolves a positive clause until it is used up, or clashes with nothing. */
  private resolveAll(index: number): void {
    const { positive, negative } = this;
    const a = positive.clauses[index];
    const opposite = negateLiterals(a);
    // What this adds to the negative side does not clash with `a`.
    const { count } = negative;
    this.work += count;
    for (let other = 0; other < count && positive.weights[index] > 0; other++) {
      const b = negative.clauses[other];
      if ((b & opposite) !== 0 || negative.weights[other] === 0) continue;
      const weight = Math.min(positive.weights[index], negative.weights[other]);
      this.resolvents.add(a | b, weight);
      this.compensate(positive, index, b, weight);
      this.compensate(negative, other, a, weight);
      this.counters.resolutions++;
      this.work += ADDING_WORK;
    }
  }

  /** Moves `weight` from a premise C to C ∨ ¬`other`, in clauses. A hard premise absorbs those. */
  private compensate(side: PackedClauses, index: number, other: Packed, weight: number): void {
    if (side.weights[index] === Infinity) return;
    side.weights[index] -= weight;
    assert(side.weights[index] >= 0, 'no weight is used twice');
    let prefix = side.clauses[index];
    for (let rest = other & ~prefix; rest !== 0; rest &= rest - 1) {
      const lit = rest & -rest;
      side.add(prefix | negateLiterals(lit), weight);
      prefix |= lit;
      this.work += ADDING_WORK;
    }
  }

  private absorb({ clauses, weights, count }: PackedClauses): void {
    for (let hard = 0; hard < count; hard++) {
      if (weights[hard] !== Infinity) continue;
      this.work += count;
      for (let i = 0; i < count; i++) {
        if ((clauses[hard] & ~clauses[i]) !== 0 || i === hard || weights[i] === 0) continue;
        weights[i] = 0;
        this.counters.absorbed++;
      }
    }
  }

  /**
   * Saturates at once. Among clauses of full length, x ∨ A clashes only with ¬x ∨ A, and resolving
   * the two needs no compensation, so the time is linear in the rows and not quadratic.
   */
  private split(): void {
    const { positive, positiveCosts, negativeCosts, scope } = this;
    this.tabulate(positive, positiveCosts);
    this.tabulate(this.negative, negativeCosts);
    for (let row = 0; row <= scope; row++) {
      const common = Math.min(positiveCosts[row], negativeCosts[row]);
      const clause = clauseAgainst(row, scope);
      if (common > 0) this.resolvents.add(clause, common);
      if (positiveCosts[row] > common) positive.add(clause, positiveCosts[row] - common);
    }
    this.work += SPLITTING_WORK_PER_ROW * scope;
    this.size = this.width + 1;
    this.next = positive.count;
    this.counters.splitBuckets++;
  }

  /** Empties `side` into `costs`. */
  private tabulate(side: PackedClauses, costs: Float64Array): void {
    const { clauses, weights, count } = side;
    costs.fill(0, 0, this.scope + 1);
    for (let i = 0; i < count; i++) {
      if (weights[i] === 0) continue;
      const fixed = negativesOf(clauses[i]);
      const free = this.scope & ~variablesOf(clauses[i]);
      for (let rest = free; ; rest = (rest - 1) & free) {
        costs[fixed | rest] += weights[i];
        this.work++;
        if (rest === 0) break;
      }
    }
    side.clear();
  }
}
