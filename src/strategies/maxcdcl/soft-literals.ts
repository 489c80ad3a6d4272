/** Loads a problem so that its cost is a constant plus the weights of falsified literals. */
import { findAtMostOnes, mergeAtMostOne } from '../../kernels/cdcl/at-most-one.js';
import {
  addSelector,
  loadHardClauses,
  loadSoftClauses,
  type SoftLiterals,
} from '../../kernels/cdcl/load.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './options.js';

export function* loadProblem(
  solver: Solver,
  { problem, options, counters, random }: Context,
): Generator<void, SoftLiterals, void> {
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, true);
  const { weights } = softs;
  let { offset } = softs;
  if (options.atMostOne) {
    for (const group of yield* findAtMostOnes(solver, weights, random)) {
      const anyOf = (lits: readonly Lit[]): Lit => addSelector(solver, lits, true);
      offset += mergeAtMostOne(weights, group, anyOf, solver.proof);
      counters.atMostOnes++;
    }
  }
  for (const lit of weights.keys()) {
    solver.branching.phases.save(lit);
    solver.freeze(lit >> 1);
  }
  solver.allowsElimination = true;
  return { ...softs, offset };
}
