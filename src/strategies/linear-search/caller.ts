/** Makes the SAT calls: steers them to the best model, publishes models, and drops stale calls. */
import type { Answer, SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Assignment, Lit } from '../../shared/problem/literals.js';
import { withSelectors } from '../../shared/problem/problem.js';
import type { Context } from './engine.js';

export class Caller {
  /** The best model as of `bestCost`, over the solver's variables if the solver found it. */
  private best: Assignment = new Uint8Array(0);
  private bestCost = UNBOUNDED;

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
    if (bounds.offerModel(solver.model)) this.remember(solver.model.slice());
    return 'sat';
  }

  /** From now on, decisions follow the best model (Demirović and Stuckey). */
  guide(): void {
    const { bounds, problem, counters } = this.context;
    const { phases } = this.solver.branching;
    if (bounds.exactUpper < this.bestCost) {
      const model = new Uint8Array(problem.varCount);
      bounds.readBestModel(model);
      this.remember(withSelectors(problem, model));
    }
    phases.clearGuide();
    phases.guideToAll(this.best.subarray(0, problem.sharedVarCount));
    this.solver.charge(this.best.length >> 2);
    counters.guidedCalls++;
  }

  private remember(model: Assignment): void {
    this.best = model;
    this.bestCost = this.context.bounds.exactUpper;
  }
}
