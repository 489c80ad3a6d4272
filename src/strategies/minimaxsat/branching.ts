/** The two branching heuristics. The choice between them is made once. */
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Context } from './engine.js';

/** The literal to try first, or `NO_LIT` if every variable is assigned. */
export type Heuristic = () => Lit;

/** Clauses that weigh `top` or more count as hard. */
export function chooseHeuristic(
  solver: Solver,
  formula: Subproblem,
  top: number,
  context: Context,
): Heuristic {
  const { problem, features, options, bounds, counters } = context;
  const { branching } = options;
  if (branching === 'vsids' || (branching === 'auto' && hasHardClash(problem, top))) {
    return () => {
      const lit = solver.branching.pick();
      if (lit === NO_LIT) return lit;
      counters.vsidsDecisions++;
      return formula.weights[lit ^ 1] > formula.weights[lit] ? lit ^ 1 : lit;
    };
  }

  const order = new Int32Array(problem.varCount).map((_, variable) => variable << 1);
  if (branching !== 'none')
    sortByJeroslow(order, problem, Math.min(bounds.upper, features.totalWeight + 1));
  return () => {
    const { values } = solver.trail;
    for (let i = 0; i < order.length; i++) if (values[order[i]] === UNASSIGNED) return order[i];
    return NO_LIT;
  };
}

/** Whether some variable has both signs in the clauses that the search takes as hard. */
function hasHardClash(
  { varCount, clauseCount, starts, lits, weights }: Problem,
  top: number,
): boolean {
  const occurs = new Uint8Array(2 * varCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    if (weights[clause] < top) continue;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (occurs[lits[at] ^ 1] === 1) return true;
      occurs[lits[at]] = 1;
    }
  }
  return false;
}

/** Gives each literal of `order` its better sign, and puts the highest weighted score first. */
function sortByJeroslow(order: Int32Array, problem: Problem, hardWeight: number): void {
  const { varCount, clauseCount, starts, lits, weights } = problem;
  const scores = new Float64Array(2 * varCount);
  for (let clause = 0; clause < clauseCount; clause++) {
    const size = starts[clause + 1] - starts[clause];
    const score = Math.min(weights[clause], hardWeight) * 2 ** -size;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) scores[lits[at]] += score;
  }
  order.forEach((lit, i) => (order[i] = scores[lit] >= scores[lit ^ 1] ? lit : lit ^ 1));
  order.sort((a, b) => scores[b] - scores[a]);
}
