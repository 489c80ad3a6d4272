/**
 * CDCL whose first decisions satisfy soft literals in a given order. If it gets through, the model
 * is the lexicographic best for that order, and the kernel has mended all that the hard clauses
 * needed on the way, however many flips apart that is.
 */
import { NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import { loadHardClauses, loadSoftClauses } from '../../kernels/cdcl/load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import type { Answer } from '../../kernels/cdcl/sat-solver.js';
import { SLICE_WORK, Solver } from '../../kernels/cdcl/solver.js';
import { TRUE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { type Assignment, type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

export class GreedySolver {
  /** After `sat`: the values of the problem's variables. */
  readonly model: Assignment;
  readonly kernel: Solver;
  private order: Int32Array = new Int32Array(0);
  /** By level: the literals of `order` before this index are decided there. */
  private readonly decidedAt: Int32Array;
  private sliceEnd = SLICE_WORK;

  constructor(private readonly context: Context) {
    const { varCount, sharedVarCount } = context.problem;
    // Each restart would make all the ordered decisions again, so they should be rare.
    const options = withDefaults(CDCL_OPTIONS, { mode: 'stable' });
    const counters = zeroCounters(CDCL_COUNTERS);
    const { memoryBudget } = context;
    this.kernel = new Solver(sharedVarCount, { options, counters, memoryBudget });
    this.model = new Uint8Array(varCount);
    this.decidedAt = new Int32Array(sharedVarCount + 1);
  }

  *load(): Slices {
    const { kernel } = this;
    const { problem } = this.context;
    yield* loadHardClauses(kernel, problem);
    yield* loadSoftClauses(kernel, problem, false);
    for (const lit of problem.objectiveLits) kernel.branching.phases.save(lit);
  }

  *solve(order: Int32Array, conflictBudget: number): Slices<Answer> {
    const { kernel } = this;
    const { conflicts } = kernel;
    kernel.backtrack(0);
    // The caller's passes over the problem, to judge the last model and to make this order.
    kernel.charge(this.model.length + order.length + 50);
    this.order = order;
    this.decidedAt[0] = 0;
    let answer: Answer | undefined;
    while (!(answer = this.advance(conflicts + conflictBudget))) {
      this.sliceEnd = kernel.work + SLICE_WORK;
      yield;
    }
    this.context.counters.conflicts += kernel.conflicts - conflicts;
    return answer;
  }

  /** Undefined if the slice ends first. */
  private advance(conflictLimit: number): Answer | undefined {
    const { kernel, decidedAt } = this;
    const { trail } = kernel;
    while (!kernel.inconsistent) {
      if (kernel.work >= this.sliceEnd) return undefined;
      const conflict = kernel.propagate();
      if (conflict !== NO_CLAUSE) {
        kernel.learnFrom(conflict);
      } else if (kernel.conflicts >= conflictLimit) {
        return 'unknown';
      } else if (!kernel.maintain()) {
        if (trail.size === kernel.varCount) return this.readModel();
        const lit = this.nextInOrder();
        kernel.decide(lit === NO_LIT ? kernel.branching.pick() : lit);
        decidedAt[trail.level] = decidedAt[trail.level - 1];
      }
    }
    return 'unsat';
  }

  private nextInOrder(): Lit {
    const { order, decidedAt } = this;
    const { values, level } = this.kernel.trail;
    let next = decidedAt[level];
    while (next < order.length && values[order[next]] !== UNASSIGNED) next++;
    decidedAt[level] = next;
    return next < order.length ? order[next] : NO_LIT;
  }

  private readModel(): Answer {
    const { model } = this;
    const { values } = this.kernel.trail;
    for (let v = 0; v < model.length; v++) model[v] = values[v << 1] === TRUE ? 1 : 0;
    return 'sat';
  }
}
