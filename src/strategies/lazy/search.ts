/** Lazy (Alsinet, Manyà and Planes): a static order makes each node very cheap. */
import { DepthFirstSearch } from '../../kernels/bnb/depth-first.js';
import { PAIR_COUNTERS, PAIR_OPTIONS } from '../../kernels/bnb/options.js';
import { PairRules } from '../../kernels/bnb/pair-rules.js';
import { loadSubproblem } from '../../kernels/bnb/subproblem.js';
import { walkFirst } from '../../kernels/local/first-walk.js';
import { type Search, zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { LazyBound } from './bound.js';
import type { Context } from './engine.js';
import { LazyFormula } from './lazy-formula.js';
import { inputOrder, momsOrder } from './order.js';
import { orderClauses } from './ordered-clauses.js';

export function* search(context: Context): Search {
  yield* walkFirst(context);
  const formula = yield* loadLazyFormula(context);
  const tree = new DepthFirstSearch(formula, new LazyBound(formula, context), context);
  return yield* searchTree(tree, context);
}

export function* loadLazyFormula(context: Context): Generator<void, LazyFormula, void> {
  const { problem, options, counters } = context;
  const order = options.moms ? yield* momsOrder(problem) : inputOrder(problem);
  counters.reordered = order.filter((variable, depth) => variable !== depth).length;

  const source = yield* loadSubproblem(context);
  const pairs = withDefaults(PAIR_OPTIONS, {
    almostCommon: options.almostCommon,
    almostCommonTernary: false,
    complementaryUnits: false,
  });
  const pairCounters = zeroCounters(PAIR_COUNTERS);
  new PairRules(source, pairs, pairCounters).apply();
  counters.almostCommon = pairCounters.rule1;
  return new LazyFormula(yield* orderClauses(source, order), context);
}
