/** MiniMaxSat (Heras, Larrosa and Oliveras): clause learning on hard clauses, bounds on soft ones. */
import { loadSubproblem } from '../../kernels/bnb/subproblem.js';
import { loadHardClauses } from '../../kernels/cdcl/load.js';
import { CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import { Solver } from '../../kernels/cdcl/solver.js';
import { walkFirst } from '../../kernels/local/first-walk.js';
import { inSlices } from '../../kernels/local/occurrences.js';
import type { Search } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { chooseHeuristic } from './branching.js';
import type { Context } from './engine.js';
import { Tree } from './tree.js';

/** Plain VSIDS, and no upkeep that backtracks: that would forget which branches are closed. */
const SOLVER_OPTIONS = withDefaults(CDCL_OPTIONS, {
  mode: 'stable',
  restarts: false,
  targetPhases: false,
  vivifyEffort: 0,
  equivalences: false,
  subsume: false,
});

export function* search(context: Context): Search {
  const { problem, options, counters, bounds, memoryBudget } = context;
  const { varCount, hardCount, clauseCount, starts, lits, weights } = problem;
  yield* walkFirst(context);
  const top = options.heavyClauses ? bounds.upper : Infinity;

  const solver = new Solver(varCount, {
    options: SOLVER_OPTIONS,
    counters,
    memoryBudget,
  });
  yield* loadHardClauses(solver, problem);
  yield* inSlices(hardCount, clauseCount, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      if (weights[clause] < top) continue;
      solver.addClause(lits, starts[clause], starts[clause + 1]);
      counters.heavyClauses++;
    }
  });
  const formula = yield* loadSubproblem(context, (clause) => weights[clause] < top);

  const tree = new Tree(solver, formula, chooseHeuristic(solver, formula, top, context), context);
  while (options.probing && !tree.probe()) yield;
  return yield* searchTree(tree, context);
}
