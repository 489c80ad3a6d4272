/** The branch and bound of Abramé and Habet's AHMAXSAT. Its lower bound is in `assembly/`. */
import { DepthFirstSearch, type NodeSolver } from '../../kernels/bnb/depth-first.js';
import { Dominance } from '../../kernels/bnb/dominance.js';
import { PairRules } from '../../kernels/bnb/pair-rules.js';
import { loadSubproblem, type Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Search } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import type { Context } from './engine.js';
import { Estimator } from './estimator.js';

class Ahmaxsat implements NodeSolver {
  private readonly pairs: PairRules;
  private readonly dominance: Dominance;
  private readonly estimator: Estimator;
  private readonly counters: Context['counters'];

  constructor(
    private readonly formula: Subproblem,
    { options, counters, features }: Context,
  ) {
    this.counters = counters;
    this.estimator = new Estimator(formula, { options, features });
    this.pairs = new PairRules(formula, options, counters);
    this.dominance = new Dominance(formula, options, counters);
  }

  /** Extends the assignment and estimates in turn, until the estimate fixes nothing more. */
  bound(upper: number): number {
    const { formula, estimator } = this;
    for (;;) {
      this.pairs.apply();
      this.dominance.fixVariables(upper);
      if (formula.cost >= upper) return formula.cost;
      const bound = estimator.estimate(upper);
      if (bound >= upper || !estimator.assignForced()) return bound;
    }
  }

  afterSlice(): void {
    this.estimator.report(this.counters);
  }

  branch(): Lit {
    return this.estimator.branch();
  }
}

export function* search(context: Context): Search {
  const formula = yield* loadSubproblem(context);
  const tree = new DepthFirstSearch(formula, new Ahmaxsat(formula, context), context);
  return yield* searchTree(tree, context);
}
