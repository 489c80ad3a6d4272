/** Runs the core-guided search of `kernels/cores` on a problem, against the board. */
import { CoreSearch } from '../../kernels/cores/search.js';
import type { CoreBounds } from '../../kernels/cores/setup.js';
import { followOr, loadSolver } from '../../kernels/cores/teamwork.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Search } from '../../shared/engine/engine.js';
import type { Problem } from '../../shared/problem/problem.js';
import { toNormalForm } from '../../simplify/normal-form.js';
import type { Context } from './engine.js';
import { searchFuMalik } from './fu-malik.js';
import { PartBounds } from './part-bounds.js';
import { PartTable } from './part-table.js';
import { findParts, formulaOf, type Part } from './parts.js';
import { vary } from './replicas.js';

export function* search(context: Context): Search {
  const { problem, options, bounds } = context;
  if (options.relaxation === 'fu-malik') return yield* searchFuMalik(vary(context));
  const parts = yield* findParts(problem, options.partSize);
  if (parts.length > 0) return yield* minimiseApart(parts, context);
  return yield* followOr((own) => minimise(problem, bounds, vary(own)), context);
}

function* minimise(problem: Problem, bounds: CoreBounds, context: Context): Search {
  const { solver, softs } = yield* loadSolver(problem, context);
  yield* new CoreSearch(solver, softs, { ...context, bounds }).run();
  return 'exhausted';
}

/**
 * Each SAT call goes through all the variables, so a small solver for each part saves work that is
 * quadratic in their number. And a part's own gap between the bounds hardens far more. The members
 * of a team take the free parts in turn, and then race on those that are still open.
 */
function* minimiseApart(parts: readonly Part[], context: Context): Search {
  const { problem, counters, team } = context;
  const table = team && new PartTable(team.memory);
  const bounds = new PartBounds(context.bounds, problem.varCount, parts, table);
  const numbers = new Int32Array(problem.varCount);
  for (const isRacing of [false, true]) {
    const varied = isRacing ? vary(context) : context;
    // A part has its own numbers for the variables, so it cannot trade clauses.
    const own = { ...varied, exchange: undefined, team: undefined };
    for (const part of bounds.open) {
      if (table && !table.take(part) && !isRacing) continue;
      const form = (yield* toNormalForm(yield* formulaOf(problem, parts[part], numbers)))!;
      bounds.begin(part, form);
      const steps = minimise(form.problem, bounds, own);
      while (!table?.isSolved(part) && !steps.next().done) yield;
      if (!table?.isSolved(part)) {
        counters.parts++;
        if (bounds.exactUpper === UNBOUNDED) return 'exhausted';
        bounds.finish();
      }
      bounds.update();
      yield;
    }
  }
  return 'exhausted';
}
