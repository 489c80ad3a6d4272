/** Runs the core-guided search of `kernels/cores` on a problem, against the board. */
import { loadHardClauses, loadSoftClauses } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import type { Search } from '../../shared/engine/engine.js';
import type { Context } from './engine.js';
import { vary } from './replicas.js';

export function* search(given: Context): Search {
  const context = vary(given);
  const { problem } = context;
  const solver = new SatSolver(problem.sharedVarCount, context);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  yield* new CoreSearch(solver, softs, context).run();
  return 'exhausted';
}
