/**
 * Clauses over a scope of at most `MAX_WIDTH` variables, each in one integer. Bit i is the positive
 * literal of the scope's variable i, and bit `MAX_WIDTH + i` the negative one, so `|` is disjunction.
 */
import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import { mix } from '../../shared/base/random.js';
import { MAX_WIDTH } from './engine.js';

export type Packed = number;

const POSITIVES = (1 << MAX_WIDTH) - 1;
const FIRST_CAPACITY = 64;

export const packLiteral = (index: number, isNegative: number): Packed =>
  1 << (index + MAX_WIDTH * isNegative);

export const negateLiterals = (clause: Packed): Packed =>
  (clause >> MAX_WIDTH) | ((clause & POSITIVES) << MAX_WIDTH);

export const variablesOf = (clause: Packed): number => (clause | (clause >> MAX_WIDTH)) & POSITIVES;

/** The variables that are true wherever the clause is false. */
export const negativesOf = (clause: Packed): number => clause >> MAX_WIDTH;

/** The clause over all of `scope`, a mask, that only the assignment `row` falsifies. */
export const clauseAgainst = (row: number, scope: number): Packed =>
  (scope & ~row) | (row << MAX_WIDTH);

export function sizeOf(clause: Packed): number {
  let size = 0;
  for (let rest = clause; rest !== 0; rest &= rest - 1) size++;
  return size;
}

/** Weighted clauses in the order of their arrival, with equal ones merged. */
export class PackedClauses {
  count = 0;
  /** `add` may replace both arrays. A weight may be lowered in place, and 0 means absent. */
  clauses = new Int32Array(FIRST_CAPACITY);
  weights = new Float64Array(FIRST_CAPACITY);

  /** An open hash table of positions, counted from 1. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);

  add(clause: Packed, weight: number): void {
    assert((clause & negateLiterals(clause)) === 0, 'no clause is a tautology');
    const slot = this.slotOf(clause);
    if (this.slots[slot] !== 0) {
      this.weights[this.slots[slot] - 1] += weight;
      return;
    }
    this.clauses[this.count] = clause;
    this.weights[this.count] = weight;
    this.slots[slot] = ++this.count;
    if (this.count === this.clauses.length) this.grow();
  }

  /** The latest first, so that no probe sequence is cut before it has been followed. */
  clear(): void {
    while (this.count > 0) this.slots[this.slotOf(this.clauses[--this.count])] = 0;
  }

  private slotOf(clause: Packed): number {
    const { slots, clauses } = this;
    const mask = slots.length - 1;
    let slot = mix(clause) & mask;
    while (slots[slot] !== 0 && clauses[slots[slot] - 1] !== clause) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    this.clauses = withCapacity(this.clauses, 2 * this.count);
    this.weights = withCapacity(this.weights, 2 * this.count);
    this.slots = new Int32Array(4 * this.count);
    for (let i = 0; i < this.count; i++) this.slots[this.slotOf(this.clauses[i])] = i + 1;
  }
}
