import { assert } from '../shared/base/assert.js';
import type { Lit } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import { Substitution } from './substitution.js';
import type { Sliced } from './work.js';

/** Unit propagation by counting false literals. The store must not change while it is in use. */
export class Propagator {
  readonly trail: Lit[] = [];
  /** By literal. */
  readonly isTrue: Uint8Array;
  inConflict = false;
  /** By clause, over the trail up to `head`. */
  private readonly falseCounts: Int32Array;
  private head = 0;

  /** Only the clauses that are flagged in `binds` propagate. */
  constructor(
    private readonly store: ClauseStore,
    private readonly binds: Uint8Array,
  ) {
    this.isTrue = new Uint8Array(2 * store.varCount);
    this.falseCounts = new Int32Array(store.clauseCount);
  }

  assign(lit: Lit): void {
    assert(!this.isTrue[lit] && !this.isTrue[lit ^ 1], 'a variable is assigned once');
    this.isTrue[lit] = 1;
    this.trail.push(lit);
  }

  /** Makes `clause` true. Pre: at most one of its literals is not false. */
  force(clause: number): void {
    const { lits, starts, sizes } = this.store;
    for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
      if (this.isTrue[lits[at] ^ 1]) continue;
      if (!this.isTrue[lits[at]]) this.assign(lits[at]);
      return;
    }
    this.inConflict = true;
  }

  /** Propagates one literal of the trail, and says whether there was one. */
  step(): boolean {
    if (this.head === this.trail.length) return false;
    const { binds, falseCounts } = this;
    const { occurrences, sizes, work } = this.store;
    const { clauses, starts, ends } = occurrences;
    const falsified = this.trail[this.head++] ^ 1;
    for (let at = starts[falsified]; at < ends[falsified]; at++) {
      const clause = clauses[at];
      if (++falseCounts[clause] === sizes[clause] - 1 && binds[clause]) this.force(clause);
    }
    work.ticks += occurrences.count(falsified);
    return true;
  }

  /** Shortens the trail to `length`, at which there was no conflict. */
  undo(length: number): void {
    const { clauses, starts, ends } = this.store.occurrences;
    for (; this.head > length; this.head--) {
      const falsified = this.trail[this.head - 1] ^ 1;
      for (let at = starts[falsified]; at < ends[falsified]; at++) this.falseCounts[clauses[at]]--;
    }
    for (const lit of this.trail.splice(length)) this.isTrue[lit] = 0;
    this.inConflict = false;
  }
}

/** Fixes every literal that the hard units imply. */
export function* propagateUnits(store: ClauseStore): Sliced {
  const { work, sizes } = store;
  if (store.units.length === 0) return;
  const propagator = new Propagator(store, store.isHard);
  yield* work.each(store.units.splice(0), (clause) => {
    if (sizes[clause] === 1) propagator.force(clause);
  });
  yield* work.repeat(() => propagator.step());
  if (propagator.inConflict) {
    store.refuted = true;
    return;
  }
  const substitution = new Substitution(store);
  yield* work.each(propagator.trail, (lit) => substitution.makeTrue(lit));
  yield* substitution.apply();
  store.counters.units += propagator.trail.length;
}
