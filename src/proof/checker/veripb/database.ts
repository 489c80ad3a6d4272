/**
 * The numbered constraints of a proof, and unit propagation on them. Deleting one only saves work:
 * what it has propagated stays, and it still counts among the holders of its literals.
 */
import { withCapacity } from '../../../shared/base/arrays.js';
import { InputError } from '../../../shared/base/errors.js';
import type { Lit, Var } from '../../../shared/problem/literals.js';
import { Clauses } from './clauses.js';
import { type Constraint, isClause, negation } from './constraint.js';
import { Rows } from './rows.js';
import { Trail } from './trail.js';

export const NO_HOLDER = 0;
export const MANY_HOLDERS = -1;
/** The number under which a negation is held while it is being refuted. */
const ASSUMED = -1;
const MAX_ID = 2 ** 31 - 1;

export class Database {
  /** Constraints are numbered from 1 up to this. */
  lastId = 0;

  private readonly trail = new Trail();
  private readonly clauses = new Clauses(this.trail);
  private readonly rows = new Rows(this.trail);
  private holders = new Int32Array(0);
  /** Propagation alone gives a conflict. */
  private isRefuted = false;

  newVar(): Var {
    this.clauses.addVariable();
    this.rows.addVariable();
    this.holders = withCapacity(this.holders, 2 * this.trail.varCount + 2);
    return this.trail.newVar();
  }

  add(constraint: Constraint): void {
    if (this.lastId === MAX_ID) throw new InputError(`a proof may have ${MAX_ID} constraints`);
    const id = ++this.lastId;
    const { holders } = this;
    for (const lit of constraint.lits)
      holders[lit] = holders[lit] === NO_HOLDER ? id : MANY_HOLDERS;
    const holds = isClause(constraint)
      ? this.clauses.add(id, constraint.lits)
      : this.rows.add(id, constraint);
    this.isRefuted ||= !holds || !this.propagate();
  }

  get(id: number): Constraint {
    const lits = this.clauses.literalsOf(id);
    if (lits) return { lits, coefs: lits.map(() => 1), degree: 1 };
    return this.rows.get(id) ?? this.missing(id);
  }

  delete(id: number): void {
    if (!this.clauses.delete(id) && !this.rows.delete(id)) this.missing(id);
  }

  /** The one constraint that has ever had `lit`, or else `NO_HOLDER` or `MANY_HOLDERS`. */
  holderOf(lit: Lit): number {
    return this.holders[lit];
  }

  /** Reverse unit propagation: whether the negation of `constraint` propagates to a conflict. */
  propagatesTo(constraint: Constraint): boolean {
    if (this.isRefuted || constraint.degree <= 0) return true;
    const { trail, clauses, rows } = this;
    const rootSize = trail.size;
    const isAssumed = isClause(constraint)
      ? constraint.lits.every((lit) => trail.assign(lit ^ 1))
      : rows.add(ASSUMED, negation(constraint));
    const follows = !isAssumed || !this.propagate();
    clauses.undo(rootSize);
    rows.undo(rootSize);
    trail.undo(rootSize);
    rows.delete(ASSUMED);
    return follows;
  }

  /** Rows are slow, and learnt clauses never need them, so they wait until the clauses are done. */
  private propagate(): boolean {
    const { clauses, rows } = this;
    while (clauses.propagate()) {
      if (rows.isPropagated) return true;
      if (!rows.propagateNext()) break;
    }
    return false;
  }

  private missing(id: number): never {
    const isPast = id >= 1 && id <= this.lastId;
    throw new InputError(`constraint ${id} ${isPast ? 'has been deleted' : 'does not exist'}`);
  }
}
