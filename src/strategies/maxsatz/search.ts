/** MaxSatz (Li, Manyà and Planes): what happens at one node, and the search that drives it. */
import { DepthFirstSearch, type NodeSolver } from '../../kernels/bnb/depth-first.js';
import { Dominance } from '../../kernels/bnb/dominance.js';
import { PairRules } from '../../kernels/bnb/pair-rules.js';
import { loadSubproblem, type Subproblem } from '../../kernels/bnb/subproblem.js';
import type { EngineContext, Search } from '../../shared/engine.js';
import { isTrue, type Lit } from '../../shared/literals.js';
import { searchTree } from '../../shared/tree-search.js';
import { Lookahead } from './lookahead.js';
import type { COUNTERS, MaxsatzCounters, MaxsatzOptions, OPTIONS } from './options.js';

type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** In mean soft weights: what a hard clause counts for in branching. */
const HARD_WEIGHT = 3;
/** In mean soft weights: the gap from which a subtree is large enough to repay another pass. */
const WIDE_GAP = 6;

class Maxsatz implements NodeSolver {
  private readonly pairRules: PairRules;
  private readonly dominance: Dominance;
  private readonly lookahead: Lookahead;
  private readonly options: MaxsatzOptions;
  private readonly counters: MaxsatzCounters;
  private readonly wideGap: number;

  constructor(
    private readonly formula: Subproblem,
    { options, counters, features }: Context,
  ) {
    const meanWeight = features.softCount > 0 ? features.totalWeight / features.softCount : 1;
    this.options = options;
    this.counters = counters;
    this.pairRules = new PairRules(formula, options, counters);
    this.dominance = new Dominance(formula, options, counters);
    this.lookahead = new Lookahead(formula, options, counters, HARD_WEIGHT * meanWeight);
    this.wideGap = WIDE_GAP * meanWeight;
  }

  bound(upper: number, isRoot: boolean): number {
    const { formula, lookahead, options } = this;
    const allTriangles =
      options.allTriangles === 'always' || (options.allTriangles === 'root' && isRoot);
    let bound = 0;
    for (let passes = 0; ;) {
      do this.pairRules.apply();
      while (this.dominance.fixVariables(upper));
      const { cost } = formula;
      if (cost >= upper) return upper;

      const found = lookahead.bound(upper, allTriangles);
      if (found >= upper) return upper;
      bound = Math.max(bound, found);
      lookahead.commit();

      const forced = options.forcing ? lookahead.forcedLiterals(upper - found) : undefined;
      if (forced && forced.length > 0) {
        if (!this.assignAll(forced)) return upper;
      } else if (
        formula.cost > cost &&
        upper - found > this.wideGap &&
        passes++ < options.extraPasses
      ) {
        this.counters.extraPasses++;
      } else {
        this.pairRules.apply();
        return bound;
      }
    }
  }

  afterSlice(): void {
    this.lookahead.report();
  }

  branch(): Lit {
    return this.lookahead.chooseBranch();
  }

  /** False if hard clauses have made one of the literals false. */
  private assignAll(lits: Int32Array): boolean {
    const { formula } = this;
    this.counters.forcedLiterals += lits.length;
    for (const lit of lits) {
      if (formula.isFree(lit)) formula.assign(lit);
      else if (!isTrue(formula.model, lit)) return false;
    }
    return true;
  }
}

export function* search(context: Context): Search {
  const formula = yield* loadSubproblem(context.problem);
  const tree = new DepthFirstSearch(formula, new Maxsatz(formula, context), context);
  return yield* searchTree(tree, context);
}
