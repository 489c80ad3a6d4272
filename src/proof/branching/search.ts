/** Branch and bound as a proof: cases are split until the cores of each reach the best cost. */
import { type Lit, negate, NO_LIT } from '../../shared/problem/literals.js';
import { withDefaults } from '../../shared/engine/options.js';
import type { Steps } from '../../shared/base/turns.js';
import type { ClauseId } from '../checker/ledger.js';
import { covers } from '../checker/weights.js';
import type { Derivation } from '../derivation.js';
import { CoreFinder } from './cores.js';
import { BRANCHING_OPTIONS, type BranchingOptions } from './options.js';
import { Residue } from './residue.js';

/** What a clause adds to the scores of its literals, by its length; longer ones count as the last. */
const URGENCY = [0, 4, 4, 1];

export class BranchingProver {
  /** Once set, no case is split any more, and each ends with the bound that its cores give. */
  isWindingUp = false;
  /** The bound when the first case was split, which all the cases inherit. */
  rootBound: bigint | undefined;

  private readonly residue: Residue;
  private readonly cores: CoreFinder;
  private readonly scores: Float64Array;
  /** What a hard clause weighs in the choice of a variable. */
  private readonly hardScore: number;

  constructor(
    private readonly proof: Derivation,
    private readonly options: BranchingOptions = withDefaults(BRANCHING_OPTIONS),
  ) {
    this.residue = new Residue(proof);
    this.cores = new CoreFinder(this.residue, options);
    this.scores = new Float64Array(proof.holds.length);
    const softCount = proof.weights.filter((weight) => weight !== 'hard').length;
    this.hardScore = Number(proof.ceiling) / (1 + softCount);
  }

  *run(): Steps {
    const { proof, residue, cores, options } = this;
    /** For each branch whose second case is to come, the clauses that were live at it. */
    const pending: ClauseId[][] = [];
    let ids = proof.clauses.map((_, id) => id);
    for (;;) {
      yield;
      residue.load(ids);
      if (options.neighbours && !proof.isClosed) residue.resolveNeighbours();
      const goesOn = !proof.isClosed && !this.isWindingUp;
      if (options.forcedUnits && goesOn && this.forceHeavyUnits()) {
        ids = residue.liveIds();
        continue;
      }
      yield* cores.search();
      const lit = cores.suffice || this.isWindingUp ? NO_LIT : this.chooseLiteral();
      if (lit !== NO_LIT) {
        this.rootBound ??= proof.bound;
        pending.push((ids = residue.liveIds()));
        proof.branch(lit);
        continue;
      }
      // No clause is left, so every assignment in this case costs exactly the bound.
      if (!cores.suffice && !this.isWindingUp) proof.offerModel(this.modelOfCase());
      cores.resolveSetAside();
      if (pending.length === 0) return;
      ids = pending.pop()!;
      proof.nextCase();
    }
  }

  /** Makes true each unit clause that is too heavy to falsify. Says whether there was one. */
  private forceHeavyUnits(): boolean {
    const { proof, residue } = this;
    const gap = proof.upperBound - proof.bound;
    const { steps } = proof;
    for (const unit of residue.units) {
      const lit = residue.lits[residue.starts[unit]];
      const hasValue = proof.holds[lit] === 1 || proof.holds[negate(lit)] === 1;
      if (hasValue || !covers(residue.spare[unit], gap)) continue;
      proof.branch(negate(lit));
      proof.collect(residue.ids[unit]);
      proof.nextCase();
      proof.count('forcedUnits');
    }
    return proof.steps > steps;
  }

  /** The variable that weighs most on both sides, with its better side first. */
  private chooseLiteral(): Lit {
    const { scores, proof } = this;
    const { clauseCount, starts, lits, ids } = this.residue;
    scores.fill(0);
    for (let clause = 0; clause < clauseCount; clause++) {
      const weight = proof.weights[ids[clause]];
      const urgency = URGENCY[Math.min(starts[clause + 1] - starts[clause], URGENCY.length - 1)];
      const score = urgency * (weight === 'hard' ? this.hardScore : Number(weight));
      for (let at = starts[clause]; at < starts[clause + 1]; at++) scores[lits[at]] += score;
    }
    let best = NO_LIT;
    let bestScore = 0;
    for (let lit = 0; lit < scores.length; lit += 2) {
      const score = scores[lit] * scores[lit + 1] + scores[lit] + scores[lit + 1];
      if (score <= bestScore) continue;
      best = scores[lit] >= scores[lit + 1] ? lit : lit + 1;
      bestScore = score;
    }
    return best;
  }

  private modelOfCase(): Uint8Array {
    return this.proof.holds.filter((_, lit) => lit % 2 === 0);
  }
}
