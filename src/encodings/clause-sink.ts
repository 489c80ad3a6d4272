import type { Lit, Var } from '../shared/problem/literals.js';

/** Where an encoding puts its variables and clauses. */
export interface ClauseSink {
  newVar(): Var;
  /** The caller may reuse `lits` afterwards. */
  addClause(lits: ArrayLike<Lit>): void;
}
