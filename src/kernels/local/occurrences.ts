import type { Clauses } from '../../shared/problem/formula.js';

/** Literal `lit` is in `clauses[starts[lit]]` up to, but without, `clauses[starts[lit + 1]]`. */
export interface Occurrences {
  readonly starts: Int32Array;
  readonly clauses: Int32Array;
}

const CLAUSES_PER_SLICE = 1 << 14;

/** Calls `visit` on consecutive ranges that cover [start, end), and yields between them. */
export function* inSlices(
  start: number,
  end: number,
  visit: (from: number, to: number) => void,
): Generator<void, void, void> {
  for (let from = start; from < end; from += CLAUSES_PER_SLICE) {
    if (from > start) yield;
    visit(from, Math.min(end, from + CLAUSES_PER_SLICE));
  }
}

export function* indexOccurrences(formula: Clauses): Generator<void, Occurrences, void> {
  const { varCount, clauseCount, starts: clauseStarts, lits } = formula;
  const starts = new Int32Array(2 * varCount + 1);
  const clauses = new Int32Array(clauseStarts[clauseCount]);
  yield* inSlices(0, clauseCount, (from, to) => {
    for (let at = clauseStarts[from]; at < clauseStarts[to]; at++) starts[lits[at]]++;
  });
  // Each entry first marks the end of its list, and moves to the start as the list is filled.
  for (let lit = 1; lit < starts.length; lit++) starts[lit] += starts[lit - 1];
  yield* inSlices(0, clauseCount, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      const end = clauseStarts[clause + 1];
      for (let at = clauseStarts[clause]; at < end; at++) clauses[--starts[lits[at]]] = clause;
    }
  });
  return { starts, clauses };
}
