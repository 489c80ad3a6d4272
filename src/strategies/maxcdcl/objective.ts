import type { Trail } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';

/** The soft literals, and what the trail has falsified of them. */
export class Objective {
  /** By literal; 0 unless it is soft. */
  readonly weights: Float64Array;
  /** Heaviest first. */
  readonly lits: Int32Array;

  /** In trail order, as of the last `update`. */
  readonly falsified: Int32Array;
  falsifiedCount = 0;
  /** The literals before this index of `lits` are assigned. Hardening moves it on. */
  settledCount = 0;

  /** By count of falsified literals: their weight, with the offset. */
  private readonly costs: Float64Array;
  private level = 0;
  private scanned = 0;
  /** By level: the three counts as they were when the search went deeper. */
  private readonly scannedAt: Int32Array;
  private readonly falsifiedAt: Int32Array;
  private readonly settledAt: Int32Array;

  /** The solver may come to have up to `varCapacity` variables. */
  constructor(
    softWeights: ReadonlyMap<Lit, bigint>,
    readonly offset: number,
    readonly varCapacity: number,
  ) {
    const weights = (this.weights = new Float64Array(2 * varCapacity));
    for (const [lit, weight] of softWeights) weights[lit] = Number(weight);
    this.lits = Int32Array.from([...softWeights.keys()].sort((a, b) => weights[b] - weights[a]));
    this.falsified = new Int32Array(softWeights.size);
    this.costs = new Float64Array(softWeights.size + 1).fill(offset);
    this.scannedAt = new Int32Array(varCapacity + 1);
    this.falsifiedAt = new Int32Array(varCapacity + 1);
    this.settledAt = new Int32Array(varCapacity + 1);
  }

  /** What every model that extends the trail pays at least. */
  get cost(): number {
    return this.costs[this.falsifiedCount];
  }

  /** Catches up with the trail. */
  update({ lits, size, level }: Trail): void {
    if (level < this.level) {
      this.level = level;
      this.scanned = this.scannedAt[level];
      this.falsifiedCount = this.falsifiedAt[level];
      this.settledCount = this.settledAt[level];
    }
    assert(level === this.level, 'each decision is noted before it is made');
    const { weights, falsified, costs } = this;
    let count = this.falsifiedCount;
    for (let at = this.scanned; at < size; at++) {
      const lit = lits[at] ^ 1;
      if (weights[lit] === 0) continue;
      costs[count + 1] = costs[count] + weights[lit];
      falsified[count++] = lit;
    }
    this.falsifiedCount = count;
    this.scanned = size;
  }

  /** To be called between an `update` and the next decision. */
  noteDecision(): void {
    const level = this.level++;
    this.scannedAt[level] = this.scanned;
    this.falsifiedAt[level] = this.falsifiedCount;
    this.settledAt[level] = this.settledCount;
  }
}
