/**
 * Subsumption and self-subsuming resolution (Eén and Biere). A clause that contains a hard clause
 * is true in every model, and one that contains it but for one flipped literal has the same value
 * without that literal. Both hold for soft clauses too, but only a hard clause may subsume.
 */
import { type Lit, NO_LIT } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

/** Longer clauses seldom subsume, and would be scanned once for each of their literals. */
const MAX_SIZE = 64;
/** Clauses of three or more literals find far less for their work than binary ones. */
const LONG_SHARE = 0.25;

export function* subsume(store: ClauseStore): Sliced {
  if (!store.hasHard) return;
  const { work } = store;
  yield* work.range(0, 2 * store.varCount, (lit) => subsumeByBinaries(store, lit), work.budget());
  const subsumeByLong = (clause: number): void => {
    const size = store.sizes[clause];
    if (size > 2 && size <= MAX_SIZE && store.isHard[clause]) subsumeBy(store, clause);
  };
  yield* work.range(0, store.clauseCount, subsumeByLong, work.budget(LONG_SHARE));
}

/** Uses all binary hard clauses of `lit` at once; one by one they would take quadratic time. */
function subsumeByBinaries(store: ClauseStore, lit: Lit): void {
  const { sizes, isHard, marks, occurrences, work } = store;
  const { clauses, starts, ends } = occurrences;
  const mark = store.newMark();
  let binaries = 0;
  for (let at = starts[lit]; at < ends[lit]; at++) {
    const clause = clauses[at];
    if (sizes[clause] !== 2 || !isHard[clause]) continue;
    const partner = store.partner(clause, lit);
    if (marks[partner] === mark) removeSubsumed(store, clause);
    else if (marks[partner ^ 1] === mark) strengthen(store, clause, partner);
    else marks[partner] = mark;
    binaries++;
  }
  work.ticks += occurrences.count(lit);
  if (binaries === 0 || binaries === occurrences.count(lit)) return;

  for (let at = starts[lit]; at < ends[lit]; at++) {
    const clause = clauses[at];
    const size = sizes[clause];
    if (size <= MAX_SIZE && size > (isHard[clause] ? 2 : 1)) reduceByPartners(store, clause, mark);
  }
}

/** Pre: each marked literal forms a hard clause with one and the same literal of `clause`. */
function reduceByPartners(store: ClauseStore, clause: number, mark: number): void {
  const { lits, marks } = store;
  const start = store.starts[clause];
  store.work.ticks += store.sizes[clause];
  for (let at = start + store.sizes[clause] - 1; at >= start; at--) {
    if (marks[lits[at]] === mark) return removeSubsumed(store, clause);
    if (marks[lits[at] ^ 1] === mark) strengthen(store, clause, lits[at]);
  }
}

/** Tries `subsumer` on the clauses of its rarest variable. */
function subsumeBy(store: ClauseStore, subsumer: number): void {
  const { sizes, occurrences, work } = store;
  const { clauses, starts, ends } = occurrences;
  const size = sizes[subsumer];
  const mark = store.markClause(subsumer);
  const rarest = rarestLiteral(store, subsumer);
  for (let sign = 0; sign < 2; sign++) {
    const lit = rarest ^ sign;
    work.ticks += occurrences.count(lit);
    // Backwards, since strengthening may take the clause out of this very list.
    for (let at = ends[lit] - 1; at >= starts[lit]; at--) {
      const clause = clauses[at];
      if (clause === subsumer || sizes[clause] < size || sizes[clause] > MAX_SIZE) continue;
      reduceByMarked(store, clause, mark, size);
    }
  }
}

function rarestLiteral({ lits, starts, sizes, occurrences }: ClauseStore, clause: number): Lit {
  let rarest = NO_LIT;
  let fewest = 0;
  for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
    const count = occurrences.count(lits[at]) + occurrences.count(lits[at] ^ 1);
    if (rarest !== NO_LIT && count >= fewest) continue;
    rarest = lits[at];
    fewest = count;
  }
  return rarest;
}

/** Pre: the marked literals are a hard clause of `size` literals, other than `clause`. */
function reduceByMarked(store: ClauseStore, clause: number, mark: number, size: number): void {
  const { lits, marks, starts, sizes, work } = store;
  let spare = sizes[clause] - size;
  let flipped = NO_LIT;
  for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
    work.ticks++;
    if (marks[lits[at]] === mark) continue;
    if (flipped === NO_LIT && marks[lits[at] ^ 1] === mark) flipped = lits[at];
    else if (spare-- === 0) return;
  }
  if (flipped === NO_LIT) removeSubsumed(store, clause);
  else strengthen(store, clause, flipped);
}

function removeSubsumed(store: ClauseStore, clause: number): void {
  store.remove(clause);
  store.counters.subsumed++;
}

function strengthen(store: ClauseStore, clause: number, lit: Lit): void {
  store.strengthen(clause, lit);
  store.counters.strengthened++;
}
