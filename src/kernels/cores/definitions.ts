/** Makes the variables that a reformulation adds. No definition rules out a model. */
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { SharedCounts, Totalizer } from '../../encodings/totalizer.js';
import type { ProofLog } from '../../shared/engine/proof-log.js';
import { type Lit, positive, type Var } from '../../shared/problem/literals.js';
import type { Solver } from '../cdcl/solver.js';
import type { Audit } from './audit.js';

export class Definitions implements ClauseSink {
  readonly proof: ProofLog | undefined;
  private readonly counts: SharedCounts | undefined;

  constructor(
    private readonly solver: Solver,
    shareCounts: boolean,
    private readonly audit?: Audit,
  ) {
    this.proof = solver.proof;
    this.counts = shareCounts ? new SharedCounts() : undefined;
  }

  /** How many subtrees the totalizers have taken from earlier ones. */
  get sharedCount(): number {
    return this.counts?.reusedCount ?? 0;
  }

  totalizerOver(inputs: Int32Array): Totalizer {
    return new Totalizer(this, inputs, this.counts);
  }

  /** A literal that implies each of `clauses`. */
  allOf(clauses: readonly (readonly Lit[])[]): Lit {
    const selector = positive(this.newVar());
    for (const clause of clauses) this.addClause([...clause, selector ^ 1]);
    return selector;
  }

  /** Any of them may be assumed, or named by the clauses of a higher count. */
  newVar(): Var {
    const variable = this.solver.newVar();
    this.solver.freeze(variable);
    return variable;
  }

  addClause(lits: ArrayLike<Lit>): void {
    this.audit?.define(Array.from(lits));
    this.solver.addClause(lits);
  }
}

/** Answers the same request with the same variables, so what was learnt about them still counts. */
export class LastingDefinitions extends Definitions {
  private readonly selectors = new Map<string, Lit>();

  constructor(solver: Solver) {
    super(solver, true);
  }

  override allOf(clauses: readonly (readonly Lit[])[]): Lit {
    const key = clauses.join(';');
    const selector = this.selectors.get(key) ?? super.allOf(clauses);
    this.selectors.set(key, selector);
    return selector;
  }
}
