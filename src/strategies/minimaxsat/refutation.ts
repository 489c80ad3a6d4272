/**
 * The refutation behind a conflict of the simulation: the false clause, resolved with reasons
 * backwards along the trail. Each premise is used once, so max-resolution can follow the same steps.
 */
import type { ClauseId } from '../../kernels/bnb/clause-store.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { LITS, SIZE } from '../../kernels/cdcl/clauses.js';
import { NO_REASON, type Reason, type Trail } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { withCapacity } from '../../shared/base/arrays.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { NO_SOFT_CLAUSE, type Simulation } from './simulation.js';

export class Refutation {
  /** The least spare weight of a premise; `Infinity` if all are hard. */
  weight = Infinity;
  largestResolvent = 0;

  private readonly formula: Subproblem;
  private readonly trail: Trail;
  /** By premise, the false clause first: its soft clause, if any, and the literal it implied. */
  private readonly softClauses: Int32Array;
  private readonly pivots: Int32Array;
  /** The other literals of each premise, without those that were false before the simulation. */
  private readonly starts: Int32Array;
  private lits = new Int32Array(64);
  private count = 0;

  /** By literal: whether it is in the resolvent. */
  private readonly isOpen: Uint8Array;
  private readonly resolvent: Int32Array;
  private size = 0;
  private readonly scratch: Int32Array;

  constructor(private readonly simulation: Simulation) {
    this.formula = simulation.formula;
    this.trail = simulation.solver.trail;
    const { varCount } = this.formula;
    this.softClauses = new Int32Array(varCount + 1);
    this.pivots = new Int32Array(varCount + 1);
    this.starts = new Int32Array(varCount + 2);
    this.isOpen = new Uint8Array(2 * varCount);
    this.resolvent = new Int32Array(varCount);
    this.scratch = new Int32Array(varCount);
  }

  /** Collects the premises of the current conflict. A probed literal stays in the resolvent. */
  trace(): void {
    const { simulation, isOpen } = this;
    const { lits, reasons } = this.trail;
    this.weight = Infinity;
    this.largestResolvent = this.count = this.size = 0;
    if (simulation.softConflict === NO_SOFT_CLAUSE) this.addHard(simulation.hardConflict, NO_LIT);
    else this.addSoft(simulation.softConflict, NO_LIT);

    for (let at = this.trail.size - 1; this.size > 0; at--) {
      const pivot = lits[at];
      if (isOpen[pivot ^ 1] === 0) continue;
      isOpen[pivot ^ 1] = 0;
      this.size--;
      const softReason = simulation.softReasons[pivot >> 1];
      if (reasons[pivot >> 1] !== NO_REASON) this.addHard(reasons[pivot >> 1], pivot);
      else if (softReason !== NO_SOFT_CLAUSE) this.addSoft(softReason, pivot);
      this.largestResolvent = Math.max(this.largestResolvent, this.size);
    }
    this.formula.work += 8 * this.count;
  }

  /** Adds `weight` to the lower bound of this node, at the expense of the premises. */
  subtract(): void {
    const { formula, softClauses, weight } = this;
    for (let i = 0; i < this.count; i++) {
      if (softClauses[i] !== NO_SOFT_CLAUSE) formula.addSpare(softClauses[i], -weight);
    }
    formula.addSpare(formula.empty, weight);
  }

  /**
   * Replaces `weight` of the premises by the last resolvent and the compensation clauses, for the
   * subtree. Those that hold a hard clause are left out.
   */
  resolve(): void {
    const { formula, softClauses, starts, lits, resolvent, weight } = this;
    assert(weight > 0 && weight < Infinity, 'a resolved refutation has a soft premise');
    let resolventIsHard = true;
    for (let i = 0; i < this.count; i++) {
      const pivot = this.pivots[i];
      const isSoft = softClauses[i] !== NO_SOFT_CLAUSE;
      if (i > 0) {
        resolvent[resolvent.indexOf(pivot ^ 1)] = resolvent[--this.size];
        if (isSoft) this.compensate(pivot, lits, starts[i], starts[i + 1], resolvent, 0, this.size);
        if (!resolventIsHard)
          this.compensate(pivot ^ 1, resolvent, 0, this.size, lits, starts[i], starts[i + 1]);
      }
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        if (!holds(resolvent, this.size, lits[at])) resolvent[this.size++] = lits[at];
      }
      if (isSoft) formula.addWeight(softClauses[i], -weight);
      resolventIsHard &&= !isSoft;
    }
    formula.addWeight(formula.create(resolvent, 0, this.size), weight);
  }

  /** Adds `pivot ∨ A ∨ ¬B` as clauses, where A is a range of `own` and B one of `other`. */
  private compensate(
    pivot: Lit,
    own: Int32Array,
    ownStart: number,
    ownEnd: number,
    other: Int32Array,
    otherStart: number,
    otherEnd: number,
  ): void {
    const { formula, scratch } = this;
    let size = 0;
    scratch[size++] = pivot;
    for (let at = ownStart; at < ownEnd; at++) scratch[size++] = own[at];
    for (let at = otherStart; at < otherEnd; at++) {
      if (holds(scratch, size, other[at])) continue;
      scratch[size] = other[at] ^ 1;
      formula.addWeight(formula.create(scratch, 0, size + 1), this.weight);
      scratch[size++] = other[at];
    }
  }

  private addSoft(clause: ClauseId, pivot: Lit): void {
    const { lits, starts, sizes, spare } = this.formula;
    this.weight = Math.min(this.weight, spare[clause]);
    this.beginPremise(clause, pivot);
    const end = starts[clause] + sizes[clause];
    for (let at = starts[clause]; at < end; at++) if (lits[at] !== pivot) this.addLiteral(lits[at]);
  }

  private addHard(reason: Reason, pivot: Lit): void {
    this.beginPremise(NO_SOFT_CLAUSE, pivot);
    if (reason < 0) return this.addLiteral(~reason);
    const { arena } = this.simulation.solver.clauses;
    const { levels, level } = this.trail;
    for (let at = reason + LITS; at < reason + LITS + arena[reason + SIZE]; at++) {
      if (arena[at] !== pivot && levels[arena[at] >> 1] === level) this.addLiteral(arena[at]);
    }
  }

  private beginPremise(softClause: ClauseId, pivot: Lit): void {
    const premise = this.count++;
    this.softClauses[premise] = softClause;
    this.pivots[premise] = pivot;
    this.starts[premise + 1] = this.starts[premise];
  }

  private addLiteral(lit: Lit): void {
    const at = this.starts[this.count]++;
    if (at === this.lits.length) this.lits = withCapacity(this.lits, at + 1);
    this.lits[at] = lit;
    this.size += 1 - this.isOpen[lit];
    this.isOpen[lit] = 1;
  }
}

function holds(lits: Int32Array, size: number, lit: Lit): boolean {
  for (let at = 0; at < size; at++) if (lits[at] === lit) return true;
  return false;
}
