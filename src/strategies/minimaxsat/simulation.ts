/**
 * Simulated unit propagation: soft clauses propagate like hard ones, on a level of the solver's
 * trail that is undone afterwards. The solver propagates the hard clauses, learnt ones included,
 * and the soft ones are read from the subproblem. The two take turns layer by layer, so the search
 * is breadth first and its refutations are shallow.
 */
import { type ClauseId, NO_CLAUSE as NO_SOFT_CLAUSE } from '../../kernels/bnb/clause-store.js';
import {
  BINARY,
  CLAUSE,
  ENTRY_WORDS,
  LISTS_PER_LIT,
  LONG,
  OTHER,
  TERNARY,
  THIRD,
} from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, NO_REASON, type Trail, TRUE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';

export { NO_SOFT_CLAUSE };

export class Simulation {
  /** By variable to which the trail gives no reason: the soft clause that implied it, if any. */
  readonly softReasons: Int32Array;
  /** After a conflict, one of these two is the false clause. */
  hardConflict: ClauseRef = NO_CLAUSE;
  softConflict: ClauseId = NO_SOFT_CLAUSE;

  private readonly trail: Trail;
  private isOpen = false;

  constructor(
    readonly solver: Solver,
    readonly formula: Subproblem,
  ) {
    this.trail = solver.trail;
    this.softReasons = new Int32Array(formula.varCount);
  }

  assume(lit: Lit, reason: ClauseId): void {
    assert(this.trail.values[lit] === UNASSIGNED, 'an assumed literal is free');
    assert(
      this.isOpen || this.trail.size === this.formula.varCount - this.formula.freeCount,
      'a simulation starts where the solver and the subproblem agree',
    );
    if (this.isOpen) this.trail.assign(lit, NO_REASON);
    else this.trail.decide(lit);
    this.isOpen = true;
    this.softReasons[lit >> 1] = reason;
  }

  /** Propagates at most `layers` layers of literals, and says whether a clause became false. */
  findsConflict(layers: number): boolean {
    const { trail } = this;
    this.softConflict = NO_SOFT_CLAUSE;
    for (let layer = 0; layer < layers && trail.head < trail.size; layer++) {
      const { head, size } = trail;
      this.hardConflict = this.solver.propagateLayer();
      if (this.hardConflict !== NO_CLAUSE) return true;
      for (let at = head; at < size; at++) {
        this.softConflict = this.propagateSoft(trail.lits[at] ^ 1);
        if (this.softConflict !== NO_SOFT_CLAUSE) return true;
      }
    }
    return false;
  }

  undo(): void {
    if (this.isOpen) this.trail.undo(this.trail.level - 1);
    this.isOpen = false;
  }

  private propagateSoft(falsified: Lit): ClauseId {
    const { values } = this.trail;
    const { entries, starts, ends } = this.formula.occurrences;
    const lists = LISTS_PER_LIT * falsified;
    const binaryEnd = ends[lists + BINARY];
    const ternaryEnd = ends[lists + TERNARY];
    const words = binaryEnd - starts[lists + BINARY] + ternaryEnd - starts[lists + TERNARY];
    this.formula.work += 4 + (words >> 2);

    for (let at = starts[lists + BINARY]; at < binaryEnd; at += ENTRY_WORDS) {
      const other = entries[at + OTHER];
      if (values[other] === FALSE) return entries[at + CLAUSE];
      if (values[other] === UNASSIGNED) this.assume(other, entries[at + CLAUSE]);
    }
    for (let at = starts[lists + TERNARY]; at < ternaryEnd; at += ENTRY_WORDS) {
      const other = entries[at + OTHER];
      const third = entries[at + THIRD];
      const sum = values[other] + values[third];
      if (sum === 2 * FALSE) return entries[at + CLAUSE];
      if (sum === FALSE) this.assume(values[other] === FALSE ? third : other, entries[at + CLAUSE]);
    }
    for (let at = starts[lists + LONG]; at < ends[lists + LONG]; at += ENTRY_WORDS) {
      if (this.propagateLong(entries[at + CLAUSE])) return entries[at + CLAUSE];
    }
    return NO_SOFT_CLAUSE;
  }

  /** Says whether the clause is false. */
  private propagateLong(clause: ClauseId): boolean {
    const { values } = this.trail;
    const { lits, starts, sizes } = this.formula;
    this.formula.work += 4;
    let free = NO_LIT;
    for (let at = starts[clause]; at < starts[clause] + sizes[clause]; at++) {
      if (values[lits[at]] === FALSE) continue;
      if (values[lits[at]] === TRUE || free !== NO_LIT) return false;
      free = lits[at];
    }
    if (free !== NO_LIT) this.assume(free, clause);
    return free === NO_LIT;
  }
}
