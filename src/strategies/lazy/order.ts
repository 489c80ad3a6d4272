import { inSlices } from '../../kernels/local/occurrences.js';
import type { Problem } from '../../shared/problem/problem.js';

/**
 * The variables by weighted MOMS: the heaviest in the shortest clauses first, and ties by their
 * weight in all. Unit clauses are left out, since a few would decide the whole order.
 */
export function* momsOrder(problem: Problem): Generator<void, Int32Array, void> {
  const { varCount, clauseCount, starts, lits, weights } = problem;
  const hardWeight = Number(problem.totalWeight) + 1;
  const sizeOf = (clause: number): number => starts[clause + 1] - starts[clause];
  let shortest = Infinity;
  for (let clause = 0; clause < clauseCount; clause++) {
    if (sizeOf(clause) > 1) shortest = Math.min(shortest, sizeOf(clause));
  }

  const inShortest = new Float64Array(varCount);
  const inAll = new Float64Array(varCount);
  yield* inSlices(0, clauseCount, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      const weight = Math.min(weights[clause], hardWeight);
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        inAll[lits[at] >> 1] += weight;
        if (sizeOf(clause) === shortest) inShortest[lits[at] >> 1] += weight;
      }
    }
  });
  return inputOrder(problem).sort((a, b) => inShortest[b] - inShortest[a] || inAll[b] - inAll[a]);
}

export const inputOrder = ({ varCount }: Problem): Int32Array =>
  new Int32Array(varCount).map((_, variable) => variable);
