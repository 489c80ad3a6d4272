/**
 * The second pass of a lookahead (Li, Li, Coll, Habet and Manyà). Once the assumptions have
 * falsified a core's whole weight, losing any other of its members costs extra, so these are
 * unlocked: they may be assumed, and falsifying one is a conflict. The new core absorbs the cores
 * that it relied on. docs/engines/maxcdcl.md has the argument for its weight.
 */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { withCapacity } from '../../shared/arrays.js';
import { type Lit, NO_LIT } from '../../shared/literals.js';
import type { Ledger } from './ledger.js';
import { END_OF_LIST, Memberships } from './memberships.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';
import type { Tracer } from './tracer.js';

const LOCKED = 2 ** 30;

export class Unlocking {
  private readonly memberships: Memberships;
  /** The soft literals that were free and had weight left when the pass began. */
  private readonly unspent: Int32Array;
  private unspentCount = 0;

  /** By core: how much of its weight the assumptions have not yet falsified. */
  private deficits = new Float64Array(0);
  /** By core: the level of the assumption that brought its deficit to 0, or `LOCKED`. */
  private unlockLevels = new Int32Array(0);
  private unlocked = new Int32Array(0);
  private unlockedCount = 0;
  /** The cores that the open one absorbs. */
  private absorbed = new Int32Array(0);
  private absorbedCount = 0;
  private isAbsorbed = new Uint8Array(0);

  /** The trail before this index is counted in the deficits. */
  private scanned = 0;
  /** By literal: whether it is falsified and counted in the deficits, as a round number. */
  private readonly countedIn: Float64Array;
  private round = 0;
  /** The levels up to this one assume only literals with remaining weight. */
  private plainLevel = 0;

  /** By literal: its share in the open core. */
  private readonly shares: Float64Array;
  private readonly members: Int32Array;
  /** By position among the tracer's assumptions. */
  private readonly lentWeights: Float64Array;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly ledger: Ledger,
    private readonly tracer: Tracer,
    private readonly context: Context,
  ) {
    const { lits, varCapacity } = objective;
    this.memberships = new Memberships(varCapacity);
    this.unspent = new Int32Array(lits.length);
    this.countedIn = new Float64Array(2 * varCapacity);
    this.shares = new Float64Array(2 * varCapacity);
    this.members = new Int32Array(lits.length);
    this.lentWeights = new Float64Array(lits.length + 1);
  }

  /** Pre: the first pass has left its assumptions on the trail, without a conflict. */
  run(gap: number, workLimit: number): void {
    const { solver, ledger, memberships } = this;
    if (solver.work > workLimit) return;
    this.listUnspent();
    for (let core = 0; core < ledger.cores.count; core++) memberships.add(ledger.cores, core);
    this.plainLevel = solver.trail.level;
    while (this.findCore() && ledger.total < gap && solver.work <= workLimit) {
      memberships.add(ledger.cores, ledger.cores.count - 1);
    }
    memberships.clear(ledger.cores);
  }

  private listUnspent(): void {
    const { unspent } = this;
    const { remaining } = this.ledger;
    const { lits, size, level, levelEnds } = this.solver.trail;
    const { nodeLevel } = this.tracer;
    let count = 0;
    for (let at = level > nodeLevel ? levelEnds[nodeLevel] : size; at < size; at++) {
      if (remaining[lits[at]] > 0) unspent[count++] = lits[at];
    }
    this.unspentCount = count;
  }

  /** Assumes the literals with remaining weight, then the unlocked ones, up to a conflict. */
  private findCore(): boolean {
    const { trail } = this.solver;
    const { values } = trail;
    const { remaining, cores } = this.ledger;
    if (this.unspentCount === 0) return false;
    this.relock();
    if (this.settle(NO_CLAUSE)) return true;

    for (let i = 0; i < this.unspentCount; i++) {
      const lit = this.unspent[i];
      if (values[lit] !== UNASSIGNED || remaining[lit] === 0) continue;
      this.plainLevel = trail.level + 1;
      if (this.assume(lit)) return true;
    }
    for (let i = 0; i < this.unlockedCount; i++) {
      const core = this.unlocked[i];
      for (let at = cores.memberStarts[core]; at < cores.memberStarts[core + 1]; at++) {
        const lit = cores.members[at];
        if (values[lit] === UNASSIGNED && this.assume(lit)) return true;
      }
    }
    return false;
  }

  private relock(): void {
    const { count, weights } = this.ledger.cores;
    const { trail } = this.solver;
    const { nodeLevel } = this.tracer;
    if (count > this.deficits.length) {
      this.deficits = withCapacity(this.deficits, count);
      this.unlockLevels = withCapacity(this.unlockLevels, count);
      this.unlocked = withCapacity(this.unlocked, count);
      this.absorbed = withCapacity(this.absorbed, count);
      this.isAbsorbed = withCapacity(this.isAbsorbed, count);
    }
    const { deficits, unlockLevels } = this;
    for (let core = 0; core < count; core++) {
      deficits[core] = weights[core];
      unlockLevels[core] = LOCKED;
    }
    this.unlockedCount = 0;
    this.round++;
    this.scanned = trail.level > nodeLevel ? trail.levelEnds[nodeLevel] : trail.size;
    this.solver.charge((count + this.unspentCount + trail.size - this.scanned) >> 1);
  }

  private assume(lit: Lit): boolean {
    const { solver } = this;
    const { trail } = solver;
    trail.decide(lit);
    while (trail.head < trail.size) if (this.settle(solver.propagateLayer())) return true;
    return false;
  }

  /** Counts the newly falsified members, and says whether they or `conflict` made a core. */
  private settle(conflict: ClauseRef): boolean {
    const { lits, size } = this.solver.trail;
    const { remaining } = this.ledger;
    const { firsts } = this.memberships;
    for (let at = this.scanned; at < size; at++) {
      const lit = lits[at] ^ 1;
      if (firsts[lit] === END_OF_LIST && remaining[lit] === 0) continue;
      if (remaining[lit] > 0 || this.overflows(lit)) return this.recordCore(lit, NO_CLAUSE);
      this.count(lit);
    }
    this.scanned = size;
    return conflict !== NO_CLAUSE && this.recordCore(NO_LIT, conflict);
  }

  /** Whether falsifying `lit` costs one of its cores more than that core's weight. */
  private overflows(lit: Lit): boolean {
    const { firsts, nexts, owners } = this.memberships;
    const { weights, shares } = this.ledger.cores;
    for (let at = firsts[lit]; at !== END_OF_LIST; at = nexts[at]) {
      if (weights[owners[at]] > 0 && shares[at] > this.deficits[owners[at]]) return true;
    }
    return false;
  }

  private count(lit: Lit): void {
    const { deficits } = this;
    const { firsts, nexts, owners } = this.memberships;
    const { weights, shares } = this.ledger.cores;
    this.countedIn[lit] = this.round;
    for (let at = firsts[lit]; at !== END_OF_LIST; at = nexts[at]) {
      const core = owners[at];
      if (weights[core] === 0 || (deficits[core] -= shares[at]) > 0) continue;
      this.unlockLevels[core] = this.solver.trail.levels[lit >> 1];
      this.unlocked[this.unlockedCount++] = core;
    }
  }

  private recordCore(falsified: Lit, conflict: ClauseRef): true {
    const { tracer, ledger } = this;
    const { trail } = this.solver;
    this.absorbedCount = 0;
    if (falsified === NO_LIT) {
      tracer.meetClause(conflict);
    } else {
      tracer.meet(falsified);
      this.absorbLenders(falsified, LOCKED + 1);
    }
    // Absorbing a core brings in the assumptions that unlocked it, which may be on loan too.
    let level = this.plainLevel;
    tracer.follow(ledger.cores);
    for (let i = 0; i < tracer.assumptionCount; i++) {
      const lit = tracer.assumptions[i];
      level = Math.min(level, trail.levels[lit >> 1] - 1);
      if (ledger.remaining[lit] > 0) continue;
      this.absorbLenders(lit, trail.levels[lit >> 1]);
      tracer.follow(ledger.cores);
    }
    this.merge(falsified);
    tracer.finish();
    trail.undo(level);
    this.plainLevel = level;
    this.context.counters.unlockedCores++;
    return true;
  }

  /** What a membership adds to the cost of losing its literal, given the levels below `level`. */
  private loan(membership: number, level: number): number {
    const core = this.memberships.owners[membership];
    const { weights, shares } = this.ledger.cores;
    if (weights[core] === 0 || this.unlockLevels[core] >= level) return 0;
    return Math.max(0, shares[membership] - this.deficits[core]);
  }

  private absorbLenders(lit: Lit, level: number): void {
    const { firsts, nexts, owners } = this.memberships;
    const { members, memberStarts } = this.ledger.cores;
    for (let at = firsts[lit]; at !== END_OF_LIST; at = nexts[at]) {
      const core = owners[at];
      if (this.isAbsorbed[core] === 1 || this.loan(at, level) === 0) continue;
      this.isAbsorbed[core] = 1;
      this.absorbed[this.absorbedCount++] = core;
      for (let other = memberStarts[core]; other < memberStarts[core + 1]; other++) {
        if (this.countedIn[members[other]] === this.round) this.tracer.meet(members[other]);
      }
    }
  }

  private lentWeight(lit: Lit, level: number): number {
    const { firsts, nexts, owners } = this.memberships;
    let weight = 0;
    for (let at = firsts[lit]; at !== END_OF_LIST; at = nexts[at]) {
      if (this.isAbsorbed[owners[at]] === 1) weight += this.loan(at, level);
    }
    return weight;
  }

  /** Closes the open core over the absorbed ones, the traced assumptions and `falsified`. */
  private merge(falsified: Lit): void {
    const { ledger, shares, members, lentWeights, tracer } = this;
    const { cores, remaining } = ledger;
    const { levels } = this.solver.trail;
    const { assumptions, assumptionCount } = tracer;
    assumptions[assumptionCount] = falsified;
    const suspectCount = assumptionCount + (falsified === NO_LIT ? 0 : 1);

    let gain = Infinity;
    for (let i = 0; i < suspectCount; i++) {
      const lit = assumptions[i];
      lentWeights[i] = this.lentWeight(lit, lit === falsified ? LOCKED + 1 : levels[lit >> 1]);
      gain = Math.min(gain, remaining[lit] + lentWeights[i]);
    }
    let memberCount = 0;
    for (let i = 0; i < suspectCount; i++) {
      if (lentWeights[i] >= gain) continue;
      const lit = assumptions[i];
      members[memberCount++] = lit;
      remaining[lit] -= shares[lit] = gain - lentWeights[i];
    }

    let weight = gain;
    for (let i = 0; i < this.absorbedCount; i++) {
      const core = this.absorbed[i];
      for (let at = cores.memberStarts[core]; at < cores.memberStarts[core + 1]; at++) {
        const lit = cores.members[at];
        if (shares[lit] === 0) members[memberCount++] = lit;
        shares[lit] += cores.shares[at];
      }
      for (let at = cores.reasonStarts[core]; at < cores.reasonStarts[core + 1]; at++) {
        tracer.meet(cores.reasons[at]);
      }
      weight += cores.weights[core];
      cores.weights[core] = this.isAbsorbed[core] = 0;
    }
    tracer.follow(cores);
    for (let i = 0; i < memberCount; i++) {
      cores.addMember(members[i], shares[members[i]]);
      shares[members[i]] = 0;
    }
    ledger.close(weight, gain);
    this.solver.charge(memberCount);
  }
}
