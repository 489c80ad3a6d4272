/** The linear relaxation, which stays in HiGHS with its basis while rows and bounds change. */
import type { Highs, Model } from 'highs';
import { LinearModel, matrixOf, type Row } from '../../kernels/lp/linear-model.js';
import type { Lit } from '../../shared/problem/literals.js';
import { type DualBound, dualBound, type Fixings, FREE } from './dual-bound.js';
import type { Context } from './engine.js';
import type { Slices } from './oracle.js';

/** A value this near a whole number counts as that. */
export const TOLERANCE = 1e-6;
/** A cut has to cut off the solution by this much. */
export const MIN_VIOLATION = 0.02;

/** Costs are scaled down to this, which suits the tolerances of HiGHS. */
const MAX_COST = 2 ** 20;
/** A call takes this many iterations at first. It has to grow, since a restart can undo progress. */
const FIRST_ITERATIONS = 200;
const ITERATION_GROWTH = 1.2;
const WORK_PER_SLICE = 40_000;
/** An iteration costs about its rows and columns. A call costs some iterations, and this. */
const CALL_WORK = 3000;
const CALL_ITERATIONS = 4;
/** Solves in a row that a row may be slack, and the share of all rows that may be past that. */
const MAX_AGE = 4;
const OLD_SHARE = 0.2;

/** A search that is dropped unfinished runs no `finally`, and would leave its model in the heap. */
const abandoned = new FinalizationRegistry<Model>((model) => model.dispose());

export class Relaxation {
  /** By column, from the last solve. They guide the search and prove nothing. */
  values: Float64Array;
  /** Proved for the fixings of the last solve. */
  bound: DualBound;
  /** HiGHS took the last solve to its optimum. */
  isSolved = false;
  work = 0;

  private rows: Row[] = [];
  private readonly solver: Model;
  private readonly scale: number;
  /** As HiGHS has them. */
  private readonly fixings: Fixings;
  private ages: number[] = [];
  private paidWork = 0;

  /** It starts with the objective of `model`, and none of its rows. */
  constructor(
    private readonly highs: Highs,
    private readonly model: LinearModel,
    private readonly context: Context,
  ) {
    const heaviest = model.costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), MAX_COST);
    this.scale = 2 ** Math.ceil(Math.log2(heaviest / MAX_COST));
    this.fixings = new Int8Array(model.varCount).fill(FREE);
    this.values = new Float64Array(model.varCount);
    this.bound = dualBound(model, [], [], this.fixings);
    this.solver = highs.createModel();
    abandoned.register(this, this.solver, this);
    this.solver.options.set({ output_flag: false, presolve: 'off', solver: 'simplex' });
    this.solver.passModel({
      ...new LinearModel(model.varCount).toHighs(),
      colCost: model.costs.map((cost) => cost / this.scale),
      offset: model.offset / this.scale,
      integrality: undefined,
    });
  }

  dispose(): void {
    abandoned.unregister(this);
    this.solver.dispose();
  }

  /** The value of a literal over the columns. */
  valueOf(lit: Lit): number {
    return lit & 1 ? 1 - this.values[lit >> 1] : this.values[lit >> 1];
  }

  addRows(rows: readonly Row[]): void {
    if (rows.length === 0) return;
    this.solver.addRows({
      lower: Float64Array.from(rows, (row) => row.lower),
      upper: Float64Array.from(rows, (row) => row.upper),
      matrix: matrixOf(rows, this.model.varCount),
    });
    this.rows = this.rows.concat(rows);
    this.ages = this.ages.concat(rows.map(() => 0));
  }

  /** Takes out the rows that have long been slack, once they are many, and returns them. */
  removeSlackRows(): Row[] {
    const { rows, ages } = this;
    const isOld = ages.map((age) => age > MAX_AGE);
    const old = rows.filter((_, i) => isOld[i]);
    if (old.length <= OLD_SHARE * rows.length) return [];
    this.solver.deleteRows({ kind: 'mask', mask: isOld });
    this.rows = rows.filter((_, i) => !isOld[i]);
    this.ages = ages.filter((_, i) => !isOld[i]);
    return old;
  }

  /** It may stop early once the bound is past `cutoff`. */
  *solve(fixings: Fixings, cutoff: number): Slices {
    const { modelStatus } = this.highs.constants;
    this.context.counters.relaxations++;
    this.moveTo(fixings);
    let target = cutoff;
    for (let iterations = FIRST_ITERATIONS; ; iterations *= ITERATION_GROWTH) {
      const status = this.run(Math.ceil(iterations), target);
      this.isSolved = status === modelStatus.optimal;
      if (status !== modelStatus.iterationLimit) this.read(status === modelStatus.infeasible);
      yield* this.pause();
      if (status === modelStatus.iterationLimit) continue;
      if (status !== modelStatus.objectiveBound || this.bound.value > cutoff) return;
      if (target === Infinity) return;
      target = Infinity;
    }
  }

  /** About where the bound would go if `lit` were true too. It proves nothing. */
  *estimate(fixings: Fixings, lit: Lit, cutoff: number, iterations: number): Slices<number> {
    const { modelStatus } = this.highs.constants;
    fixings[lit >> 1] = (lit & 1) ^ 1;
    this.moveTo(fixings);
    fixings[lit >> 1] = FREE;
    const status = this.run(iterations, cutoff);
    yield* this.pause();
    const isClosed = status === modelStatus.infeasible || status === modelStatus.objectiveBound;
    return isClosed ? Infinity : this.scale * this.solver.getObjectiveValue();
  }

  private *pause(): Slices {
    for (; this.paidWork + WORK_PER_SLICE <= this.work; this.paidWork += WORK_PER_SLICE) yield;
  }

  private run(iterations: number, cutoff: number): number {
    const { solver } = this;
    solver.options.set({
      simplex_iteration_limit: iterations,
      objective_bound: Math.min((cutoff + 0.01) / this.scale, Number.MAX_VALUE),
    });
    // Unlike `run`, this reports numerical trouble and does not throw. The search then branches.
    const hasFailed = solver.raw.run().status === this.highs.constants.status.error;
    const status = solver.getModelStatus();
    if (hasFailed) solver.clearSolver();
    const done = Math.max(0, Number(solver.raw.getInfoValue('simplex_iteration_count').value ?? 0));
    this.context.counters.iterations += done;
    this.work += CALL_WORK + (CALL_ITERATIONS + done) * (this.rows.length + this.fixings.length);
    return status;
  }

  private moveTo(fixings: Fixings): void {
    const indices: number[] = [];
    for (let column = 0; column < fixings.length; column++) {
      if (fixings[column] !== this.fixings[column]) indices.push(column);
    }
    if (indices.length === 0) return;
    this.fixings.set(fixings);
    this.solver.changeColsBounds(
      { kind: 'set', indices },
      indices.map((column) => Number(fixings[column] === 1)),
      indices.map((column) => Number(fixings[column] !== 0)),
    );
  }

  private read(isInfeasible: boolean): void {
    const { model, rows, fixings, ages, scale } = this;
    const { colValue, rowValue, rowDual } = this.solver.getSolution();
    if (colValue.length === fixings.length) this.values = colValue;
    for (let i = 0; i < rows.length; i++) {
      const slack = Math.min(rowValue[i] - rows[i].lower, rows[i].upper - rowValue[i]);
      ages[i] = slack > TOLERANCE ? ages[i] + 1 : 0;
      rowDual[i] *= scale;
    }
    this.bound = dualBound(model, rows, rowDual, fixings);
    if (isInfeasible && this.isRefuted()) this.bound = { ...this.bound, value: Infinity };
  }

  /** Farkas's lemma: multipliers by which even the objective 0 is above 0 leave no solution. */
  private isRefuted(): boolean {
    const ray = this.solver.getDualRay()?.values;
    const nothing = { costs: this.model.costs.map(() => 0), offset: 0 };
    return ray !== undefined && dualBound(nothing, this.rows, ray, this.fixings).value > 0;
  }
}
