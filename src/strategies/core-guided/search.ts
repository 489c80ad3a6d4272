/** Runs the core-guided search of `kernels/cores` on a problem, against the board. */
import { loadHardClauses, loadSoftClauses } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import type { CoreBounds, Slices } from '../../kernels/cores/setup.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Search } from '../../shared/engine/engine.js';
import type { Problem } from '../../shared/problem/problem.js';
import { toNormalForm } from '../../simplify/normal-form.js';
import type { Context } from './engine.js';
import { searchFuMalik } from './fu-malik.js';
import { PartBounds } from './part-bounds.js';
import { findParts, formulaOf, type Part } from './parts.js';
import { vary } from './replicas.js';

export function* search(given: Context): Search {
  const context = vary(given);
  if (context.options.relaxation === 'fu-malik') return yield* searchFuMalik(context);
  const parts = yield* findParts(context.problem, context.options.partSize);
  if (parts.length > 0) yield* minimiseApart(parts, context);
  else yield* minimise(context.problem, context.bounds, context);
  return 'exhausted';
}

function* minimise(problem: Problem, bounds: CoreBounds, context: Context): Slices {
  const solver = new SatSolver(problem.sharedVarCount, context);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  yield* new CoreSearch(solver, softs, { ...context, bounds }).run();
}

/**
 * Each SAT call goes through all the variables, so a small solver for each part saves work that is
 * quadratic in their number. And a part's own gap between the bounds hardens far more.
 */
function* minimiseApart(parts: readonly Part[], context: Context): Slices {
  const { problem, counters } = context;
  const bounds = new PartBounds(context.bounds, problem.varCount, parts.length);
  const numbers = new Int32Array(problem.varCount);
  for (const part of parts) {
    const form = (yield* toNormalForm(yield* formulaOf(problem, part, numbers)))!;
    bounds.begin(form, part.origins);
    counters.parts++;
    // A part has its own numbers for the variables, so it cannot trade clauses.
    yield* minimise(form.problem, bounds, { ...context, exchange: undefined });
    if (bounds.exactUpper === UNBOUNDED) return;
    bounds.finish();
    yield;
  }
}
