/** Publishes the models that the search comes across. */
import type { SoftLiterals } from '../../kernels/cdcl/load.js';
import type { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { type Assignment, isTrue } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

export class Incumbent {
  /** The soft clauses as they were loaded. Doubles suffice to pick models. */
  private readonly lits: Int32Array;
  private readonly weights: Float64Array;
  private readonly offset: number;

  constructor(
    private readonly solver: SatSolver,
    { weights, offset }: SoftLiterals,
    private readonly context: Context,
  ) {
    this.lits = Int32Array.from(weights.keys());
    this.weights = Float64Array.from(weights.values(), Number);
    this.offset = Number(offset);
  }

  /** Offers the solver's model, and says whether it is the new best. */
  offer(): boolean {
    const { bounds, problem } = this.context;
    this.solver.charge(problem.starts[problem.clauseCount] >> 3);
    return bounds.offerModel(this.solver.model);
  }

  /** Like `offer`, but spares the exact evaluation if the soft literals promise no gain. */
  offerIfPromising(): boolean {
    return this.estimate(this.solver.model) < this.context.bounds.upper && this.offer();
  }

  private estimate(model: Assignment): number {
    const { lits, weights } = this;
    let cost = this.offset;
    for (let i = 0; i < lits.length; i++) if (!isTrue(model, lits[i])) cost += weights[i];
    return cost;
  }
}
