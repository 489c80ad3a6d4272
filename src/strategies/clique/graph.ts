import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { add, wordsFor } from './bitsets.js';

/**
 * A vertex is a soft literal, and two vertices conflict if a hard clause forbids the pair. The best
 * model makes true a heaviest set without conflicts: a clique of the complement.
 */
export interface Graph {
  readonly size: number;
  /** The length of one vertex set. */
  readonly words: number;
  readonly literals: readonly Lit[];
  readonly weights: Float64Array;
  /** The set at `vertex * words` holds the vertices in conflict with `vertex`, never itself. */
  readonly conflicts: Int32Array;
}

const CLAUSES_PER_SLICE = 1 << 17;

export function softLiterals({ lits, starts, hardCount }: Problem): Lit[] {
  return [...new Set(lits.subarray(starts[hardCount]))];
}

/** `literals` holds the soft literals of a packing problem, in the order wanted. */
export function* buildGraph(
  problem: Problem,
  literals: readonly Lit[],
): Generator<void, Graph, void> {
  const { varCount, hardCount, clauseCount, starts, lits } = problem;
  assert(
    starts[clauseCount] === hardCount + clauseCount,
    'conflicts are pairs, and vertices units',
  );
  const size = literals.length;
  const words = wordsFor(size);
  const vertexOf = new Int32Array(varCount);
  literals.forEach((lit, vertex) => (vertexOf[lit >> 1] = vertex));

  const weights = new Float64Array(size);
  for (let clause = hardCount; clause < clauseCount; clause++) {
    weights[vertexOf[lits[starts[clause]] >> 1]] += problem.weights[clause];
  }

  const conflicts = new Int32Array(size * words);
  const addConflicts = (from: number, to: number): void => {
    for (let clause = from; clause < to; clause++) {
      const one = vertexOf[lits[2 * clause] >> 1];
      const other = vertexOf[lits[2 * clause + 1] >> 1];
      add(conflicts, one * words, other);
      add(conflicts, other * words, one);
    }
  };
  for (let from = 0; from < hardCount; from += CLAUSES_PER_SLICE) {
    if (from > 0) yield;
    addConflicts(from, Math.min(hardCount, from + CLAUSES_PER_SLICE));
  }
  return { size, words, literals, weights, conflicts };
}
