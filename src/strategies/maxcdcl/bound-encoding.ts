/**
 * Adds "the cost is below the upper bound" as clauses, when few enough do. They propagate no more
 * than hardening does, but their variables count falsified literals, and a clause learnt over
 * counts covers at once the many symmetric ways to reach a cost.
 */
import { encodeSum, planSum, type Term } from '../../encodings/weighted-totalizer.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';

export class BoundEncoding {
  /** The outputs that are still allowed, by the cost that they stand for. */
  private outputs: Term[] | undefined = undefined;
  private upper = Infinity;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly context: Context,
  ) {}

  /** Encodes the bound, or tightens the encoding, if the bound has moved. It may backtrack. */
  update(): void {
    const { solver } = this;
    const { bounds, options } = this.context;
    if (bounds.upper === this.upper || solver.conflicts < options.encodingDelay) return;
    const upper = (this.upper = bounds.upper);
    this.outputs ??= this.encode();
    for (const { lit, weight } of this.outputs ?? []) {
      solver.freeze(lit >> 1);
      if (weight >= upper) solver.addClause([lit ^ 1]);
    }
  }

  private encode(): Term[] | undefined {
    const { solver, upper } = this;
    const { lits, weights, offset } = this.objective;
    const { options, counters } = this.context;
    if (lits.length > options.encodingClauses) return undefined;
    const terms: Term[] = [];
    let paid = offset;
    for (const lit of lits) {
      const value = solver.trail.rootValue(lit);
      if (value === FALSE) paid += weights[lit];
      if (value === UNASSIGNED) terms.push({ lit: lit ^ 1, weight: weights[lit] });
    }
    if (terms.length === 0 || paid >= upper) return undefined;
    const plan = planSum(terms, upper - paid, options.encodingClauses);
    if (!plan) return undefined;
    counters.boundClauses += plan.clauseCount;
    solver.backtrack(0);
    return encodeSum(solver, plan).map(({ lit, weight }) => ({ lit, weight: paid + weight }));
  }
}
