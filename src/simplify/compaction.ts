import { sharedArray } from '../shared/base/arrays.js';
import { HARD } from '../shared/problem/formula.js';
import { type NormalForm, withSmallestWeights } from './normal-form.js';
import type { Origins } from './renumbering.js';
import type { ClauseStore } from './store.js';
import type { Sliced } from './work.js';

export interface Compacted extends NormalForm {
  readonly origins: Origins;
}

/** The live clauses as a problem. Clauses and variables keep their order. */
export function* compact(store: ClauseStore, renumber: boolean): Sliced<Compacted> {
  const { sizes, isHard, work } = store;
  const isUsed = new Uint8Array(store.varCount).fill(renumber ? 0 : 1);
  let clauseCount = 0;
  let literalCount = 0;
  yield* work.range(0, store.clauseCount, (clause) => {
    const start = store.starts[clause];
    for (let at = start + sizes[clause] - 1; at >= start; at--) isUsed[store.lits[at] >> 1] = 1;
    if (sizes[clause] > 0) clauseCount++;
    literalCount += sizes[clause];
  });

  const origins = new Int32Array(store.varCount);
  const numbers = new Int32Array(store.varCount);
  let varCount = 0;
  yield* work.range(0, store.varCount, (variable) => {
    numbers[variable] = varCount;
    if (isUsed[variable]) origins[varCount++] = variable;
  });
  store.counters.dropped += store.varCount - varCount;

  const starts = sharedArray(Int32Array, clauseCount + 1);
  const lits = sharedArray(Int32Array, literalCount);
  const exactWeights = sharedArray(BigUint64Array, clauseCount).fill(HARD);
  let copied = 0;
  const copy = (clause: number): void => {
    let next = starts[copied];
    for (let at = store.starts[clause], end = at + sizes[clause]; at < end; at++) {
      const lit = store.lits[at];
      lits[next++] = (numbers[lit >> 1] << 1) | (lit & 1);
    }
    starts[++copied] = next;
  };
  yield* work.range(0, store.clauseCount, (clause) => {
    if (sizes[clause] > 0 && isHard[clause]) copy(clause);
  });
  const hardCount = copied;
  yield* work.range(store.softStart, store.softEnd, (clause) => {
    if (!store.isSoft(clause)) return;
    exactWeights[copied] = store.weights[clause];
    copy(clause);
  });

  const clauses = { varCount, clauseCount, hardCount, starts, lits, exactWeights };
  const { problem, scale } = yield* withSmallestWeights(clauses, work);
  const kept = origins.subarray(0, varCount);
  const rows = store.rows && (yield* store.rows.renumbered(kept, store.varCount));
  return { problem: { ...problem, rows }, scale, offset: store.offset, origins: kept };
}
