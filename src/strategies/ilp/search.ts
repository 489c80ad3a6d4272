/**
 * A call into HiGHS cannot be paused, only ended, and the next one starts a new tree. So each call
 * gets several times the budget of the last, which keeps the lost work to a fraction.
 */
import type { Highs } from 'highs';
import { Completer } from '../../kernels/cdcl/completion.js';
import { Formulation } from '../../kernels/lp/formulation.js';
import { NOMINAL_BLOCKING_SLICE_SECONDS, type Search } from '../../shared/engine/engine.js';
import { BoardLink } from './board-link.js';
import { callHighs } from './call.js';
import type { Context } from './engine.js';
import { coefficientLimit, MAX_COST } from './trust.js';

const BUDGET_GROWTH = 4;
/** Calls that look for models on rows past the limit, before those give way to their clauses. */
const UNTRUSTED_CALLS = 2;

export function* search(context: Context, highs: Highs): Search {
  const { problem, features, options, bounds } = context;
  const untrusted = { ...context, exact: true };
  const limit = coefficientLimit(features.maxWeight);
  if (options.linearRows && problem.rows?.coefficients.some((size) => size > limit)) {
    yield* solve(new Formulation(context), untrusted, highs, UNTRUSTED_CALLS);
    if (bounds.isStopped) return 'gave-up';
  }
  const formulation = new Formulation(context, limit);
  const isTrusted = formulation.model.costs.every((cost) => Math.abs(cost) <= MAX_COST);
  return yield* solve(formulation, isTrusted ? context : untrusted, highs, Infinity);
}

function* solve(formulation: Formulation, context: Context, highs: Highs, calls: number): Search {
  const { problem, options, counters, bounds, deterministic } = context;
  const isPartial = formulation.varCount < problem.varCount;
  const completer = isPartial ? yield* Completer.of(problem) : undefined;
  const link = new BoardLink(context, formulation, completer);
  const program = formulation.model.toHighs();
  // HiGHS takes a program without variables for a mistake.
  if (program.numCols === 0) {
    link.offerSolution([]);
    return 'exhausted';
  }

  for (let turn = 0; !link.isSettled; turn++) {
    const budget = options.firstBudget * BUDGET_GROWTH ** turn;
    // Two lean calls, and from then on every other one with all that HiGHS has.
    const isLean = options.leanCalls && (turn === 0 || turn % 2 === 1);
    if (isLean) counters.leanCalls++;
    const result = callHighs(highs, context, link, { program, budget, isLean });
    if (link.isDiscredited) return 'gave-up';
    if (link.isSettled) break;
    if (!result.wasCutShort || bounds.isStopped || turn + 1 === calls) return 'gave-up';
    // Without a clock the scheduler counts slices, so a long call is paid for with empty ones.
    const slices = deterministic ? result.nominalSeconds / NOMINAL_BLOCKING_SLICE_SECONDS : 1;
    for (let paid = 0; paid < slices; paid++) yield;
  }
  return 'exhausted';
}
