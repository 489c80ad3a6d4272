/**
 * The clauses in the terms of a static order: the variable at depth d has the literals 2d and
 * 2d + 1, and each clause is sorted. So it is known beforehand which assignment can make a clause
 * binary, and on which two literals.
 */
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { indexOccurrences, inSlices, type Occurrences } from '../../kernels/local/occurrences.js';
import { assert } from '../../shared/base/assert.js';
import type { Clauses } from '../../shared/problem/formula.js';

export interface OrderedClauses extends Clauses {
  /** By depth: the variable of the problem. */
  readonly order: Int32Array;
  readonly weights: Float64Array;
  /** The clauses of three or more literals, each under its third literal from the end. */
  readonly triggers: Occurrences;
}

export function* orderClauses(
  source: Subproblem,
  order: Int32Array,
): Generator<void, OrderedClauses, void> {
  assert(source.cost === 0, 'no empty clause is left out');
  const { varCount } = source;
  const depths = new Int32Array(varCount);
  order.forEach((variable, depth) => (depths[variable] = depth));

  const weights = new Float64Array(source.clauseCount);
  const starts = new Int32Array(source.clauseCount + 1);
  const lits = new Int32Array(source.slotCount);
  const triggerStarts = new Int32Array(source.clauseCount + 1);
  const triggerLits = new Int32Array(source.clauseCount);
  let clauseCount = 0;
  const copy = (original: number): void => {
    const clause = clauseCount++;
    const size = source.sizes[original];
    const end = (starts[clause + 1] = starts[clause] + size);
    for (let i = 0; i < size; i++) {
      const lit = source.lits[source.starts[original] + i];
      lits[starts[clause] + i] = (depths[lit >> 1] << 1) | (lit & 1);
    }
    lits.subarray(starts[clause], end).sort();
    weights[clause] = source.weights[original];
    triggerStarts[clause + 1] = triggerStarts[clause];
    if (size > 2) triggerLits[triggerStarts[clause + 1]++] = lits[end - 3];
  };
  yield* inSlices(0, source.clauseCount, (from, to) => {
    for (let original = from; original < to; original++) {
      if (source.weights[original] > 0) copy(original);
    }
  });

  const shape = { varCount, clauseCount };
  const triggers = yield* indexOccurrences({ ...shape, starts: triggerStarts, lits: triggerLits });
  return { ...shape, order, starts, lits, weights, triggers };
}
