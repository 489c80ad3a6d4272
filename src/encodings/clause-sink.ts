import type { ProofLog } from '../shared/engine/proof-log.js';
import type { Lit, Var } from '../shared/problem/literals.js';

/** Where an encoding puts its variables and clauses. */
export interface ClauseSink {
  /** The encodings that can be certified justify their clauses here. */
  readonly proof?: ProofLog | undefined;
  newVar(): Var;
  /** The caller may reuse `lits` afterwards. */
  addClause(lits: ArrayLike<Lit>): void;
}
