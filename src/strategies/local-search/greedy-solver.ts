/**
 * CDCL whose first decisions satisfy soft clauses in a given order. If it gets through, the model
 * is the lexicographic best for that order, and the kernel has mended all that the hard clauses
 * needed on the way, however many flips apart that is.
 */
import { NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import { addSelector, loadHardClauses } from '../../kernels/cdcl/load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import { SLICE_WORK, Solver } from '../../kernels/cdcl/solver.js';
import { TRUE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { zeroCounters } from '../../shared/engine/engine.js';
import { type Assignment, type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { withDefaults } from '../../shared/engine/options.js';
import type { Context } from './engine.js';

export type Progress = 'model' | 'unsatisfiable' | 'out-of-conflicts' | 'paused';

export class GreedySolver {
  /** After `model`: the values of the problem's variables. */
  readonly model: Assignment;
  private readonly solver: Solver;
  /** By soft clause, counted from 0: a literal that implies it. */
  private readonly selectors: Int32Array;
  private order: Int32Array = new Int32Array(0);
  /** By level: the clauses of `order` before this index are decided there. */
  private readonly decidedAt: Int32Array;
  private sliceEnd = SLICE_WORK;
  private conflictLimit = Infinity;

  constructor(private readonly context: Context) {
    const { varCount, clauseCount, hardCount } = context.problem;
    // Each restart would make all the ordered decisions again, so they should be rare.
    const options = withDefaults(CDCL_OPTIONS, { mode: 'stable' });
    const { memoryBudget } = context;
    this.solver = new Solver(varCount, {
      options,
      counters: zeroCounters(CDCL_COUNTERS),
      memoryBudget,
    });
    this.model = new Uint8Array(varCount);
    this.selectors = new Int32Array(clauseCount - hardCount);
    this.decidedAt = new Int32Array(varCount + this.selectors.length + 1);
  }

  get conflicts(): number {
    return this.solver.conflicts;
  }

  *load(): Generator<void, void, void> {
    const { solver, selectors } = this;
    const { problem } = this.context;
    const { hardCount, starts, lits } = problem;
    yield* loadHardClauses(solver, problem);
    for (let soft = 0; soft < selectors.length; soft++) {
      const clause = lits.subarray(starts[hardCount + soft], starts[hardCount + soft + 1]);
      selectors[soft] = clause.length === 1 ? clause[0] : addSelector(solver, clause, false);
      solver.branching.phases.save(selectors[soft]);
      solver.charge(10);
      if (this.endsSlice()) yield;
    }
  }

  /** Other decisions follow `model` from now on. */
  guideTo(model: Assignment): void {
    this.solver.branching.phases.guideToAll(model);
  }

  /** Starts a search that tries the soft clauses of `order` first. */
  begin(order: Int32Array, conflictBudget: number): void {
    this.solver.backtrack(0);
    // The caller's passes over the problem, to judge the last model and to make this order.
    this.solver.charge(this.model.length + this.selectors.length + 50);
    this.order = order;
    this.decidedAt[0] = 0;
    this.conflictLimit = this.solver.conflicts + conflictBudget;
  }

  /** Goes on with the search. `paused` ends a slice. */
  advance(): Progress {
    const { solver, decidedAt } = this;
    const { trail } = solver;
    while (!solver.inconsistent) {
      if (this.endsSlice()) return 'paused';
      const conflict = solver.propagate();
      if (conflict !== NO_CLAUSE) {
        solver.learnFrom(conflict);
      } else if (solver.conflicts >= this.conflictLimit) {
        return 'out-of-conflicts';
      } else if (!solver.maintain()) {
        if (trail.size === solver.varCount) return this.readModel();
        const lit = this.nextInOrder();
        solver.decide(lit === NO_LIT ? solver.branching.pick() : lit);
        decidedAt[trail.level] = decidedAt[trail.level - 1];
      }
    }
    return 'unsatisfiable';
  }

  private endsSlice(): boolean {
    if (this.solver.work < this.sliceEnd) return false;
    this.sliceEnd = this.solver.work + SLICE_WORK;
    return true;
  }

  private nextInOrder(): Lit {
    const { order, selectors, decidedAt } = this;
    const { values, level } = this.solver.trail;
    let next = decidedAt[level];
    while (next < order.length && values[selectors[order[next]]] !== UNASSIGNED) next++;
    decidedAt[level] = next;
    return next < order.length ? selectors[order[next]] : NO_LIT;
  }

  private readModel(): Progress {
    const { model } = this;
    const { values } = this.solver.trail;
    for (let v = 0; v < model.length; v++) model[v] = values[v << 1] === TRUE ? 1 : 0;
    return 'model';
  }
}
