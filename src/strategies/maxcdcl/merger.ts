/**
 * Builds a core that rests on unlocked ones, and absorbs them. One of its suspects, the traced
 * assumptions and the falsified literal, is the first to be false in any model. Losing that one
 * costs its remaining weight plus its loans from cores that were already paid for, so the least of
 * these sums is a gain over the absorbed cores.
 */
import type { Trail } from '../../kernels/cdcl/trail.js';
import { withCapacity } from '../../shared/base/arrays.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Ledger } from './ledger.js';
import { END_OF_LIST, type Locks, NOW } from './locks.js';
import type { Objective } from './objective.js';
import type { Tracer } from './tracer.js';

export class Merger {
  private absorbed = new Int32Array(0);
  private absorbedCount = 0;
  private isAbsorbed = new Uint8Array(0);

  /** The members of the new core, and by literal their shares. */
  private readonly members: Int32Array;
  private memberCount = 0;
  private readonly shares: Float64Array;
  /** By suspect: its loans from the absorbed cores. */
  private readonly loans: Float64Array;

  constructor(
    private readonly trail: Trail,
    { lits, varCapacity }: Objective,
    private readonly ledger: Ledger,
    private readonly tracer: Tracer,
    private readonly locks: Locks,
  ) {
    this.members = new Int32Array(lits.length);
    this.shares = new Float64Array(2 * varCapacity);
    this.loans = new Float64Array(lits.length);
  }

  /** Pre: the tracer has met `falsified`, or else a falsified clause and this is `NO_LIT`. */
  merge(falsified: Lit): void {
    const { ledger, tracer, members, shares } = this;
    const { cores } = ledger;
    if (cores.count > this.absorbed.length) {
      this.absorbed = withCapacity(this.absorbed, cores.count);
      this.isAbsorbed = withCapacity(this.isAbsorbed, cores.count);
    }
    this.absorbedCount = this.memberCount = 0;
    this.trace(falsified);

    const gain = this.chargeSuspects(falsified);
    let weight = gain;
    for (let i = 0; i < this.absorbedCount; i++) weight += this.dissolve(this.absorbed[i]);
    tracer.follow(cores);
    for (let i = 0; i < this.memberCount; i++) {
      cores.addMember(members[i], shares[members[i]]);
      shares[members[i]] = 0;
    }
    ledger.close(weight, gain);
  }

  /** A lender brings in the assumptions that unlocked it, which may be on loan in their turn. */
  private trace(falsified: Lit): void {
    const { tracer } = this;
    const { cores, remaining } = this.ledger;
    if (falsified !== NO_LIT) this.absorbLenders(falsified, NOW);
    tracer.follow(cores);
    for (let i = 0; i < tracer.assumptionCount; i++) {
      const lit = tracer.assumptions[i];
      if (remaining[lit] > 0) continue;
      this.absorbLenders(lit, this.trail.levels[lit >> 1]);
      tracer.follow(cores);
    }
  }

  private absorbLenders(lit: Lit, level: number): void {
    const { locks } = this;
    const { cores } = this.ledger;
    const { members, memberStarts } = cores;
    for (let at = locks.firsts[lit]; at !== END_OF_LIST; at = locks.nexts[at]) {
      const core = locks.owners[at];
      if (this.isAbsorbed[core] === 1 || locks.loan(cores, at, level) === 0) continue;
      this.isAbsorbed[core] = 1;
      this.absorbed[this.absorbedCount++] = core;
      for (let other = memberStarts[core]; other < memberStarts[core + 1]; other++) {
        if (locks.isCounted(members[other])) this.tracer.meet(members[other]);
      }
    }
  }

  /** Returns the gain. Each suspect pays what its loans lack of that from its remaining weight. */
  private chargeSuspects(falsified: Lit): number {
    const { loans, shares } = this;
    const { remaining } = this.ledger;
    const suspectCount = this.tracer.listSuspects(falsified);
    const suspects = this.tracer.assumptions;
    let gain = Infinity;
    for (let i = 0; i < suspectCount; i++) {
      const lit = suspects[i];
      loans[i] = this.loansTo(lit, lit === falsified ? NOW : this.trail.levels[lit >> 1]);
      gain = Math.min(gain, remaining[lit] + loans[i]);
    }
    for (let i = 0; i < suspectCount; i++) {
      if (loans[i] >= gain) continue;
      const lit = suspects[i];
      this.members[this.memberCount++] = lit;
      shares[lit] = gain - loans[i];
      remaining[lit] -= shares[lit];
    }
    return gain;
  }

  private loansTo(lit: Lit, level: number): number {
    const { locks } = this;
    let sum = 0;
    for (let at = locks.firsts[lit]; at !== END_OF_LIST; at = locks.nexts[at]) {
      if (this.isAbsorbed[locks.owners[at]] === 1) sum += locks.loan(this.ledger.cores, at, level);
    }
    return sum;
  }

  /** Moves a core's members and reasons to the new one, and returns the weight that it had. */
  private dissolve(core: number): number {
    const { shares } = this;
    const { cores } = this.ledger;
    for (let at = cores.memberStarts[core]; at < cores.memberStarts[core + 1]; at++) {
      const lit = cores.members[at];
      if (shares[lit] === 0) this.members[this.memberCount++] = lit;
      shares[lit] += cores.shares[at];
    }
    for (let at = cores.reasonStarts[core]; at < cores.reasonStarts[core + 1]; at++) {
      this.tracer.meet(cores.reasons[at]);
    }
    const weight = cores.weights[core];
    cores.weights[core] = 0;
    this.isAbsorbed[core] = 0;
    return weight;
  }
}
