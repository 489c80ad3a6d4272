/** Loads a problem so that its cost is a constant plus the weights of falsified literals. */
import { findAtMostOnes } from '../../kernels/cdcl/at-most-one.js';
import {
  addSelector,
  loadHardClauses,
  loadSoftClauses,
  type SoftLiterals,
} from '../../kernels/cdcl/load.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import type { Lit } from '../../shared/literals.js';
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
      offset += mergeGroup(solver, weights, group);
      counters.atMostOnes++;
    }
  }
  for (const lit of weights.keys()) solver.branching.phases.save(lit);
  return { ...softs, offset };
}

/**
 * At most one literal of `group` holds, so all the weights but the heaviest are a constant, which
 * it returns. What remains is, at each drop in weight, a soft literal for "one of those before the
 * drop holds" that weighs as much as the drop. Pre: the heaviest literals come first.
 */
function mergeGroup(solver: Solver, weights: Map<Lit, bigint>, group: Lit[]): bigint {
  const groupWeights = [...group.map((lit) => weights.get(lit)!), 0n];
  let heavier: Lit[] = [];
  for (const [index, lit] of group.entries()) {
    weights.delete(lit);
    heavier.push(lit);
    const drop = groupWeights[index] - groupWeights[index + 1];
    if (drop === 0n) continue;
    if (index > 0) heavier = [addSelector(solver, heavier, true)];
    weights.set(heavier[0], drop);
  }
  return groupWeights.slice(1).reduce((sum, weight) => sum + weight);
}
