/** MaxSatz (Li, Manyà and Planes): what happens at one node, and the search that drives it. */
import { DepthFirstSearch, type NodeSolver } from '../../kernels/bnb/depth-first.js';
import { Dominance } from '../../kernels/bnb/dominance.js';
import { PairRules } from '../../kernels/bnb/pair-rules.js';
import { loadSubproblem, type Subproblem } from '../../kernels/bnb/subproblem.js';
import type { EngineContext, Search } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { Lookahead } from './lookahead.js';
import type { COUNTERS, MaxsatzCounters, MaxsatzOptions, OPTIONS } from './options.js';

type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** In mean soft weights: the gap from which a subtree is large enough to repay another pass. */
const WIDE_GAP = 6;
/** Each round is linear in the formula, and a node cannot be interrupted. */
const MAX_ROUNDS = 24;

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
    this.lookahead = new Lookahead(formula, options, meanWeight);
    this.wideGap = WIDE_GAP * meanWeight;
  }

  /** Bounds the node again for as long as the last bound changed it enough. */
  bound(upper: number, isRoot: boolean): number {
    const { formula, lookahead, options } = this;
    let best = 0;
    let extraPasses = 0;
    for (let round = 1; ; round++) {
      this.simplify(upper);
      const { cost } = formula;
      if (cost >= upper) return upper;
      const bound = lookahead.bound(upper, this.wantsAllTriangles(isRoot, extraPasses));
      if (bound >= upper) return upper;
      best = Math.max(best, bound);
      lookahead.commit();
      if (round === MAX_ROUNDS) break;

      const gap = upper - bound;
      if (options.forcing && lookahead.assignForced()) continue;
      if (formula.cost === cost || gap <= this.wideGap || extraPasses === options.extraPasses)
        break;
      extraPasses++;
      this.counters.extraPasses++;
    }
    this.pairRules.apply();
    return Math.max(best, formula.cost);
  }

  afterSlice(): void {
    this.lookahead.report(this.counters);
  }

  branch(): Lit {
    return this.lookahead.chooseBranch();
  }

  private simplify(upper: number): void {
    let rounds = 0;
    do this.pairRules.apply();
    while (++rounds < MAX_ROUNDS && this.dominance.fixVariables(upper));
  }

  private wantsAllTriangles(isRoot: boolean, extraPasses: number): boolean {
    switch (this.options.allTriangles) {
      case 'never':
        return false;
      case 'root':
        return isRoot;
      case 'wide':
        return isRoot || extraPasses > 0;
      case 'always':
        return true;
    }
  }
}

export function* search(context: Context): Search {
  const formula = yield* loadSubproblem(context);
  const tree = new DepthFirstSearch(formula, new Maxsatz(formula, context), context);
  return yield* searchTree(tree, context);
}
