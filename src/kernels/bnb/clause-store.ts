/**
 * Weighted clauses whose weights change and change back.
 *
 * Every clause has two weights. `weights` holds for the current subtree and is restored by
 * `popLevel`. `spare` is what a lower bound has not yet used at this node, and `restoreSpare` sets
 * it back to `weights`. A hard clause weighs `Infinity`, whatever is taken from it.
 *
 * The unit clause of literal `lit` is clause number `lit`, and the empty clause is number `empty`.
 * They always exist, at weight 0 if need be. Any longer clause is in the occurrence lists exactly
 * while its spare weight is positive.
 */
import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { BINARY, LISTS_PER_LIT, LONG, Occurrences, TERNARY } from './occurrences.js';

export type ClauseId = number;
export const NO_CLAUSE = -1;

const FIRST_LOG_CAPACITY = 1 << 12;
/** What listing or unlisting one literal adds to `work`. */
const LISTING_WORK = 2;

export class ClauseStore {
  readonly empty: ClauseId;
  readonly occurrences: Occurrences;
  clauseCount: number;
  /** The part of `lits` that is in use. */
  slotCount: number;
  /** Clauses from this one on were created since the last `pushLevel` or `popLevel`. */
  firstNew: ClauseId;
  /** Steps of a few nanoseconds each. Users of the store add theirs, and the search resets it. */
  work = 0;

  /** By clause. Creating a clause may replace these arrays, and `lits` too. */
  weights: Float64Array;
  spare: Float64Array;
  starts: Int32Array;
  sizes: Int32Array;
  lits: Int32Array;

  /** Pairs of a clause and its old weight. The complement of a clause says that it was shortened. */
  private trailClauses = new Int32Array(FIRST_LOG_CAPACITY);
  private trailWeights = new Float64Array(FIRST_LOG_CAPACITY);
  private trailSize = 0;
  /** The clauses whose spare weight may differ from their weight. */
  private borrowed = new Int32Array(FIRST_LOG_CAPACITY);
  private borrowedCount = 0;
  /** The trail size, clause count and slot count at each open level. */
  private readonly checkpoints: number[] = [];

  /** The counts are those expected of clauses with two or more literals, and can be exceeded. */
  constructor(
    readonly varCount: number,
    clauseCount: number,
    literalCount: number,
  ) {
    this.empty = this.slotCount = 2 * varCount;
    this.firstNew = this.clauseCount = this.empty + 1;
    const clauseCapacity = this.clauseCount + clauseCount + FIRST_LOG_CAPACITY;
    this.weights = new Float64Array(clauseCapacity);
    this.spare = new Float64Array(clauseCapacity);
    this.starts = new Int32Array(clauseCapacity);
    this.sizes = new Int32Array(clauseCapacity);
    this.lits = new Int32Array(this.slotCount + literalCount + 3 * FIRST_LOG_CAPACITY);
    this.occurrences = new Occurrences(varCount, this.lits.length);
    for (let lit = 0; lit < this.empty; lit++) this.starts[lit] = this.lits[lit] = lit;
    this.sizes.fill(1, 0, this.empty);
  }

  /** The weight that every completion of this node pays. */
  get cost(): number {
    return this.weights[this.empty];
  }

  /** The cost, plus what was credited to the empty clause for this node only. */
  get lowerBound(): number {
    return this.spare[this.empty];
  }

  /** Whether every spare weight equals its weight. */
  get isSettled(): boolean {
    return this.borrowedCount === 0;
  }

  /** The clause of `size` literals at `lits[start]`; a new one, of weight 0, if there are several. */
  create(lits: Int32Array, start: number, size: number): ClauseId {
    if (size < 2) return size === 0 ? this.empty : lits[start];
    const clause = this.allocate(size);
    const first = this.starts[clause];
    for (let i = 0; i < size; i++) this.lits[first + i] = lits[start + i];
    return clause;
  }

  createBinary(a: Lit, b: Lit): ClauseId {
    assert(a >> 1 !== b >> 1, 'a clause holds no variable twice');
    const clause = this.allocate(2);
    const first = this.starts[clause];
    this.lits[first] = a;
    this.lits[first + 1] = b;
    return clause;
  }

  createTernary(a: Lit, b: Lit, c: Lit): ClauseId {
    const clause = this.allocate(3);
    const first = this.starts[clause];
    this.lits[first] = a;
    this.lits[first + 1] = b;
    this.lits[first + 2] = c;
    return clause;
  }

  /** Adds `change` to both weights, for the subtree. */
  addWeight(clause: ClauseId, change: number): void {
    const weight = this.weights[clause];
    if (weight === Infinity) return;
    assert(weight + change >= 0, 'no weight is negative');
    this.record(clause, weight);
    this.weights[clause] = weight + change;
    this.setSpare(clause, this.spare[clause] + change);
  }

  /** Adds `change` to the spare weight, until `restoreSpare`. */
  addSpare(clause: ClauseId, change: number): void {
    const spare = this.spare[clause];
    if (spare === Infinity) return;
    if (this.borrowedCount === this.borrowed.length)
      this.borrowed = withCapacity(this.borrowed, this.borrowedCount + 1);
    this.borrowed[this.borrowedCount++] = clause;
    this.setSpare(clause, spare + change);
  }

  /** Drops a clause, hard or soft, for the subtree. */
  remove(clause: ClauseId): void {
    assert(this.isSettled, 'no spare weight is out while a clause is removed');
    this.record(clause, this.weights[clause]);
    this.weights[clause] = 0;
    this.setSpare(clause, 0);
  }

  restoreSpare(): void {
    const { borrowed, weights } = this;
    for (let i = this.borrowedCount - 1; i >= 0; i--)
      this.setSpare(borrowed[i], weights[borrowed[i]]);
    this.borrowedCount = 0;
  }

  pushLevel(): void {
    this.checkpoints.push(this.trailSize, this.clauseCount, this.slotCount);
    this.firstNew = this.clauseCount;
  }

  /** Undoes everything since the matching `pushLevel`. */
  popLevel(): void {
    assert(this.isSettled, 'no spare weight is out while a level is undone');
    assert(this.checkpoints.length > 0, 'a level is open');
    const { checkpoints, trailClauses, trailWeights, weights } = this;
    this.slotCount = checkpoints.pop()!;
    this.firstNew = this.clauseCount = checkpoints.pop()!;
    const trailSize = checkpoints.pop()!;
    for (let i = this.trailSize - 1; i >= trailSize; i--) {
      const clause = trailClauses[i];
      if (clause < 0) {
        this.unlist(~clause);
        this.sizes[~clause]++;
        this.list(~clause);
      } else {
        weights[clause] = trailWeights[i];
        this.setSpare(clause, trailWeights[i]);
      }
    }
    this.trailSize = trailSize;
  }

  /** Takes `lit` out of a listed clause in place, for the subtree. */
  protected shorten(clause: ClauseId, lit: Lit): void {
    assert(this.sizes[clause] > 2, 'a shortened clause keeps two literals');
    const { lits } = this;
    this.record(~clause, 0);
    this.unlist(clause);
    const last = this.starts[clause] + --this.sizes[clause];
    lits[lits.indexOf(lit, this.starts[clause])] = lits[last];
    lits[last] = lit;
    this.list(clause);
  }

  private setSpare(clause: ClauseId, spare: number): void {
    assert(spare >= 0, 'no weight is used twice');
    const old = this.spare[clause];
    this.spare[clause] = spare;
    if (clause <= this.empty) return;
    if (old === 0) {
      if (spare > 0) this.list(clause);
    } else if (spare === 0) {
      this.unlist(clause);
    }
  }

  private list(clause: ClauseId): void {
    const { lits, occurrences } = this;
    const slot = this.starts[clause];
    const size = this.sizes[clause];
    const a = lits[slot];
    const b = lits[slot + 1];
    this.work += LISTING_WORK * size;
    if (size === 2) {
      occurrences.add(LISTS_PER_LIT * a + BINARY, slot, clause, b, NO_LIT);
      occurrences.add(LISTS_PER_LIT * b + BINARY, slot + 1, clause, a, NO_LIT);
    } else if (size === 3) {
      const c = lits[slot + 2];
      occurrences.add(LISTS_PER_LIT * a + TERNARY, slot, clause, b, c);
      occurrences.add(LISTS_PER_LIT * b + TERNARY, slot + 1, clause, a, c);
      occurrences.add(LISTS_PER_LIT * c + TERNARY, slot + 2, clause, a, b);
    } else {
      for (let at = slot; at < slot + size; at++)
        occurrences.add(LISTS_PER_LIT * lits[at] + LONG, at, clause, NO_LIT, NO_LIT);
    }
  }

  private unlist(clause: ClauseId): void {
    const { lits, occurrences } = this;
    const slot = this.starts[clause];
    const size = this.sizes[clause];
    const kind = Math.min(size - 2, LONG);
    this.work += LISTING_WORK * size;
    for (let at = slot; at < slot + size; at++)
      occurrences.remove(LISTS_PER_LIT * lits[at] + kind, at);
  }

  private record(clause: ClauseId, weight: number): void {
    const at = this.trailSize++;
    if (at === this.trailClauses.length) {
      this.trailClauses = withCapacity(this.trailClauses, at + 1);
      this.trailWeights = withCapacity(this.trailWeights, at + 1);
    }
    this.trailClauses[at] = clause;
    this.trailWeights[at] = weight;
  }

  private allocate(size: number): ClauseId {
    const clause = this.clauseCount++;
    const start = this.slotCount;
    this.slotCount += size;
    if (clause === this.sizes.length || this.slotCount > this.lits.length) this.grow();
    this.starts[clause] = start;
    this.sizes[clause] = size;
    return clause;
  }

  private grow(): void {
    this.weights = withCapacity(this.weights, this.clauseCount);
    this.spare = withCapacity(this.spare, this.clauseCount);
    this.starts = withCapacity(this.starts, this.clauseCount);
    this.sizes = withCapacity(this.sizes, this.clauseCount);
    this.lits = withCapacity(this.lits, this.slotCount);
    this.occurrences.reserveSlots(this.lits.length);
  }
}
