/** Max-DPLL (Larrosa, Heras and de Givry). The only lower bound is the empty clause's weight. */
import { DepthFirstSearch, type NodeSolver } from '../../kernels/bnb/depth-first.js';
import { Dominance } from '../../kernels/bnb/dominance.js';
import { BINARY, CLAUSE, ENTRY_WORDS, LISTS_PER_LIT } from '../../kernels/bnb/occurrences.js';
import { BNB_OPTIONS, PAIR_OPTIONS } from '../../kernels/bnb/options.js';
import { PairRules } from '../../kernels/bnb/pair-rules.js';
import { loadSubproblem, type Subproblem } from '../../kernels/bnb/subproblem.js';
import { walkFirst } from '../../kernels/local/first-walk.js';
import type { Search } from '../../shared/engine/engine.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { withDefaults } from '../../shared/engine/options.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { Chains } from './chains.js';
import { Cycles } from './cycles.js';
import type { Context } from './engine.js';

/** Chains and cycles can feed each other small remainders for as long as the weights last. */
const MAX_ROUNDS = 100;

export class MaxDpll implements NodeSolver {
  private readonly dominance: Dominance;
  private readonly neighbourhood: PairRules;
  private readonly chains: Chains;
  private readonly cycles: Cycles;

  constructor(
    private readonly formula: Subproblem,
    private readonly context: Context,
  ) {
    const { options, counters } = context;
    const pairs = withDefaults(PAIR_OPTIONS, {
      almostCommon: options.neighbourhood,
      almostCommonTernary: false,
      complementaryUnits: options.neighbourhood,
    });
    this.dominance = new Dominance(formula, withDefaults(BNB_OPTIONS, options), counters);
    this.neighbourhood = new PairRules(formula, pairs, counters);
    this.chains = new Chains(formula, counters);
    this.cycles = new Cycles(formula, counters);
  }

  /** The paper's Simplify: a rule has its turn only when those before it have nothing to do. */
  bound(upper: number): number {
    const { formula, chains, cycles } = this;
    const { hardening, chain, cycle } = this.context.options;
    cycles.next = formula.firstNew;
    for (let round = 0; ; round++) {
      do this.neighbourhood.apply();
      while (this.dominance.fixVariables(hardening ? upper : Infinity));
      if (formula.cost >= upper) return upper;
      if (round === MAX_ROUNDS) break;
      if (!(chain && chains.sweep(upper)) && !(cycle && cycles.sweep())) break;
    }
    if (hardening) this.hardenBinaries(upper - formula.cost);
    return formula.cost;
  }

  /** The weighted Jeroslow-Wang rule, on both signs. */
  branch(): Lit {
    const { formula } = this;
    const { bounds, features } = this.context;
    const hardWeight = Math.min(bounds.upper - formula.cost, features.totalWeight + 1);
    let best = NO_LIT;
    let bestScore = 0;
    for (let i = 0; i < formula.freeCount; i++) {
      const lit = formula.vars[i] << 1;
      const positive = this.jeroslowScore(lit, hardWeight);
      const negative = this.jeroslowScore(lit ^ 1, hardWeight);
      const score = positive + negative;
      if (score <= bestScore) continue;
      bestScore = score;
      best = positive >= negative ? lit : lit ^ 1;
    }
    return best;
  }

  /** Clauses of four or more literals count alike, so that no score rounds to 0. */
  private jeroslowScore(lit: Lit, hardWeight: number): number {
    const { weights, occurrences } = this.formula;
    const { entries, starts, ends } = occurrences;
    let score = weights[lit];
    for (let kind = 0, share = 0.5; kind < LISTS_PER_LIT; kind++, share /= 2) {
      const list = LISTS_PER_LIT * lit + kind;
      for (let at = starts[list]; at < ends[list]; at += ENTRY_WORDS)
        score += share * Math.min(weights[entries[at + CLAUSE]], hardWeight);
      this.formula.work += 1 + ((ends[list] - starts[list]) >> 2);
    }
    return score;
  }

  private hardenBinaries(gap: number): void {
    const { formula } = this;
    const { vars, weights } = formula;
    const { entries, starts, ends } = formula.occurrences;
    for (let i = 0; i < 2 * formula.freeCount; i++) {
      const list = LISTS_PER_LIT * ((vars[i >> 1] << 1) | (i & 1)) + BINARY;
      for (let at = starts[list]; at < ends[list]; at += ENTRY_WORDS) {
        const clause = entries[at + CLAUSE];
        if (weights[clause] < gap || weights[clause] === Infinity) continue;
        formula.addWeight(clause, Infinity);
        this.context.counters.hardenedBinaries++;
      }
    }
  }
}

export function* search(context: Context): Search {
  yield* walkFirst(context);
  const formula = yield* loadSubproblem(context);
  const tree = new DepthFirstSearch(formula, new MaxDpll(formula, context), context);
  return yield* searchTree(tree, context);
}
