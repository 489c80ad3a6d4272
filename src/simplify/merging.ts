/**
 * Merged soft clauses. Equal ones become one with the sum of their weights. Of two opposite units
 * one is always false, so the smaller weight is a cost that every model pays.
 */
import { mix } from '../shared/base/random.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

const EMPTY = -1;

export function* mergeSoftClauses(store: ClauseStore): Sliced {
  if (!store.softChanged) return;
  store.softChanged = false;
  const { softStart, softEnd, lits, starts, sizes, weights, work } = store;
  const unitOf = new Int32Array(2 * store.varCount).fill(EMPTY);
  const longer = new ClauseSet(store, softEnd - softStart);

  yield* work.range(softStart, softEnd, (clause) => {
    if (!store.isSoft(clause)) return;
    const lit = lits[starts[clause]];
    if (sizes[clause] === 1 && unitOf[lit] === EMPTY) unitOf[lit] = clause;
    const first = sizes[clause] === 1 ? unitOf[lit] : longer.intern(clause);
    if (first === clause) return;
    weights[first] += weights[clause];
    store.remove(clause);
    store.counters.merged++;
  });

  yield* work.range(0, store.varCount, (variable) => {
    const positive = unitOf[2 * variable];
    const negative = unitOf[2 * variable + 1];
    if (positive !== EMPTY && negative !== EMPTY) cancel(store, positive, negative);
  });
}

function cancel(store: ClauseStore, unit: number, opposite: number): void {
  const { weights } = store;
  const paid = weights[unit] < weights[opposite] ? weights[unit] : weights[opposite];
  store.offset += paid;
  if ((weights[unit] -= paid) === 0n) store.remove(unit);
  if ((weights[opposite] -= paid) === 0n) store.remove(opposite);
  store.counters.cancelled++;
}

/** A hash set of clauses, with linear probing, that ignores the order of literals. */
class ClauseSet {
  /** Pairs of a clause and its hash, which spares most looks at the clause. */
  private readonly slots: Int32Array;

  constructor(
    private readonly store: ClauseStore,
    capacity: number,
  ) {
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(2 * capacity + 1))).fill(EMPTY);
  }

  /** The member that equals `clause`, which is added if there is none. */
  intern(clause: number): number {
    const { slots, store } = this;
    const mask = slots.length - 1;
    store.work.ticks += store.sizes[clause];
    const hash = this.hash(clause);
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && this.areEqual(slots[slot], clause)) return slots[slot];
    }
    slots[slot + 1] = hash;
    return (slots[slot] = clause);
  }

  private hash(clause: number): number {
    const { lits, starts, sizes } = this.store;
    let sum = 0;
    for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
      sum = (sum + mix(lits[at] + 1)) | 0;
    }
    return sum;
  }

  private areEqual(one: number, other: number): boolean {
    const { lits, starts, sizes, marks } = this.store;
    if (sizes[one] !== sizes[other]) return false;
    const mark = this.store.markClause(one);
    for (let at = starts[other], end = at + sizes[other]; at < end; at++) {
      if (marks[lits[at]] !== mark) return false;
    }
    return true;
  }
}
