/**
 * The lower bound of a case: disjoint cores, found by unit propagation and failed literals.
 *
 * Compensation clauses pile up if every core is resolved, and the proof is incomplete if any are
 * ignored. So a core is resolved at once only if that does not make the formula grow, and then the
 * cases below inherit its gain. The others are only set aside. They are resolved if together they
 * close the case, when their compensation clauses no longer matter.
 */
import { type Lit, negate, NO_LIT } from '../../shared/problem/literals.js';
import type { Steps } from '../../shared/base/turns.js';
import type { ClauseId } from '../checker/ledger.js';
import { lighter, type Weight } from '../checker/weights.js';
import { NONE } from '../propagation.js';
import type { BranchingOptions } from './options.js';
import type { Residue } from './residue.js';

/** A falsified clause, and then the reasons to resolve it with. */
type Chain = readonly number[];

interface Core {
  readonly weight: Weight;
  /** For a literal that fails both ways: the chains when it is true and when it is false. */
  readonly fork: { readonly lit: Lit; readonly sides: readonly [Chain, Chain] } | undefined;
  /** After a fork, this has only reasons. */
  readonly chain: Chain;
}

const WORK_PER_TURN = 200_000;

export class CoreFinder {
  private setAside: Core[] = [];
  private promised = 0n;
  private turnEnd = WORK_PER_TURN;

  constructor(
    private readonly residue: Residue,
    private readonly options: BranchingOptions,
  ) {}

  /** Whether the cores found would close the case. */
  get suffice(): boolean {
    const { bound, upperBound } = this.residue.proof;
    return bound + this.promised >= upperBound;
  }

  *search(): Steps {
    const { residue } = this;
    this.setAside = [];
    this.promised = 0n;
    while (!this.suffice && this.takeUnitCore()) if (this.endsTurn()) yield;
    if (!this.options.failedLiterals) return;
    // Probing needs a trail that has seen all the compensation clauses.
    do residue.undo(0);
    while (!this.suffice && this.takeUnitCore());
    for (let lit = 0; lit < residue.isTrue.length && !this.suffice; lit += 2) {
      while (!this.suffice && this.takeFailedLiteral(lit));
      if (this.endsTurn()) yield;
    }
  }

  resolveSetAside(): void {
    for (const core of this.setAside) this.resolve(core);
    this.setAside = [];
    this.promised = 0n;
  }

  private endsTurn(): boolean {
    if (this.residue.work < this.turnEnd) return false;
    this.turnEnd = this.residue.work + WORK_PER_TURN;
    return true;
  }

  private takeUnitCore(): boolean {
    const { residue } = this;
    const conflict = residue.propagateUnits();
    if (conflict === NONE) return false;
    const chain = [conflict, ...residue.explain([conflict])];
    residue.undo(residue.earliest);
    const core = { weight: this.claim(chain), fork: undefined, chain };
    if (!this.options.inheritedCores || this.growthBy(chain) > 0) {
      this.promise(core);
    } else {
      const first = residue.proof.clauses.length;
      this.resolve(core);
      residue.admitFrom(first);
      residue.proof.count('inheritedCores');
    }
    return true;
  }

  /** Pre and post: the unit clauses are propagated without a conflict. */
  private takeFailedLiteral(lit: Lit): boolean {
    const { residue } = this;
    if (residue.isTrue[lit] === 1 || residue.isTrue[negate(lit)] === 1) return false;
    const whenTrue = this.probe(lit);
    const whenFalse = whenTrue && this.probe(negate(lit));
    if (!whenTrue || !whenFalse) return false;
    const above = [...new Set([...whenTrue, ...whenFalse])];
    const chain = residue.explain(above);
    residue.undo(residue.earliest);
    const weight = this.claim([...above, ...chain]);
    this.promise({ weight, fork: { lit, sides: [whenTrue, whenFalse] }, chain });
    residue.propagateUnits();
    residue.proof.count('failedLiterals');
    return true;
  }

  private probe(lit: Lit): Chain | undefined {
    const { residue } = this;
    const floor = residue.trailSize;
    residue.assign(lit);
    const conflict = residue.propagate();
    const chain = conflict === NONE ? undefined : [conflict, ...residue.explain([conflict], floor)];
    residue.undo(floor);
    return chain;
  }

  private claim(clauses: readonly number[]): Weight {
    const { residue } = this;
    const weight = clauses.reduce<Weight>((least, c) => lighter(least, residue.spare[c]), 'hard');
    for (const clause of clauses) residue.claim(clause, weight);
    return weight;
  }

  private promise(core: Core): void {
    this.setAside.push(core);
    this.promised += core.weight === 'hard' ? this.residue.proof.ceiling : core.weight;
  }

  /** The compensation clauses that resolving `chain` makes, less the soft clauses that it uses. */
  private growthBy(chain: Chain): number {
    const { lits, starts, spare } = this.residue;
    const resolvent = new Set<Lit>();
    let isSoft = false;
    let growth = 0;
    for (const clause of chain) {
      let pivot = NO_LIT;
      const width = resolvent.size;
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        if (resolvent.has(negate(lits[at]))) pivot = negate(lits[at]);
        else resolvent.add(lits[at]);
      }
      if (isSoft) growth += resolvent.size - width;
      if (spare[clause] !== 'hard') {
        growth += resolvent.size - (starts[clause + 1] - starts[clause]) - 1;
        isSoft = true;
      }
      resolvent.delete(pivot);
    }
    return growth;
  }

  private resolve({ weight, fork, chain }: Core): void {
    const { ids, proof } = this.residue;
    const premises = chain.map((clause) => ids[clause]);
    if (fork) premises.unshift(this.resolveFork(weight, fork.lit, fork.sides));
    proof.collect(this.resolveAll(weight, premises));
  }

  /** A soft clause that both sides need is split between them. */
  private resolveFork(weight: Weight, lit: Lit, sides: readonly [Chain, Chain]): ClauseId {
    const { ids, spare, proof } = this.residue;
    const [whenTrue, whenFalse] = sides.map((side) => side.map((clause) => ids[clause]));
    sides[0].forEach((clause, index) => {
      const twin = spare[clause] === 'hard' ? -1 : sides[1].indexOf(clause);
      if (twin < 0) return;
      whenFalse[twin] = proof.split(weight, ids[clause], lit);
      whenTrue[index] = whenFalse[twin] + 1;
    });
    return proof.cut(weight, this.resolveAll(weight, whenTrue), this.resolveAll(weight, whenFalse));
  }

  private resolveAll(weight: Weight, premises: readonly ClauseId[]): ClauseId {
    return premises.reduce((resolvent, id) => this.residue.proof.cut(weight, resolvent, id));
  }
}
