/** Makes the SAT calls: steers them to the best model, publishes models, and drops stale calls. */
import type { Answer, SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { assert } from '../../shared/base/assert.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Assignment, Lit } from '../../shared/problem/literals.js';
import { withSelectors } from '../../shared/problem/problem.js';
import type { Context } from './engine.js';

export class Caller {
  /** The cost of the model that `guide` last read, and its values with the selectors'. */
  private bestCost = UNBOUNDED;
  private best: Assignment = new Uint8Array(0);

  constructor(
    readonly solver: SatSolver,
    private readonly context: Context,
  ) {}

  /**
   * Like `SatSolver.solve`, but it also ends in `unknown` if the board moves and `isStale` says so.
   * A model is published, and left in the solver.
   */
  *solve(assumptions: readonly Lit[], conflicts: number, isStale: () => boolean): Slices<Answer> {
    const { solver } = this;
    const { bounds, problem } = this.context;
    const call = solver.solve(assumptions, conflicts);
    let step = call.next();
    for (; !step.done; step = call.next()) {
      yield;
      if (bounds.poll() && isStale()) return 'unknown';
    }
    if (step.value !== 'sat') return step.value;
    solver.charge(problem.lits.length >> 2);
    bounds.offerModel(solver.model);
    return 'sat';
  }

  /** From now on, decisions follow the best model (Demirović and Stuckey). */
  guide(): void {
    const { bounds, problem, counters } = this.context;
    const { phases } = this.solver.branching;
    if (bounds.exactUpper < this.bestCost) {
      const model = new Uint8Array(problem.varCount);
      this.bestCost = bounds.readBestModel(model)!.cost;
      this.best = withSelectors(problem, model);
    }
    phases.guideToAll(this.best);
    this.solver.charge(this.best.length >> 2);
    counters.guidedCalls++;
  }

  /** Asserts a literal that every model better than the best one can satisfy. */
  harden(lit: Lit): void {
    const { witness } = this.context.bounds;
    const isOwn = lit >> 1 >= this.context.problem.sharedVarCount;
    assert(
      isOwn || (witness?.admitsClause([lit]) ?? true),
      'a hardened literal admits the witness',
    );
    this.solver.proof?.harden(lit);
    this.solver.addClause([lit]);
  }
}
