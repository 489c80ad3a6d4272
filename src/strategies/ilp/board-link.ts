/** All that passes between HiGHS and the board. Nothing from floating point gets by unchecked. */
import type { Completer } from '../../kernels/cdcl/completion.js';
import type { Formulation } from '../../kernels/lp/formulation.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { costOf } from '../../shared/problem/problem.js';
import type { Context } from './engine.js';

/** A bound may be too high by this much and still round up to a true one. */
const BOUND_MARGIN = 0.25;

export class BoardLink {
  /** HiGHS has contradicted a checked model, so none of its claims counts from then on. */
  isDiscredited = false;

  private readonly assignment: Assignment;
  /** The cost of the best model that the current call knows. */
  private knownCost = Infinity;

  constructor(
    private readonly context: Context,
    private readonly formulation: Formulation,
    /** Fills in the variables that the program leaves out, if there are any. */
    private readonly completer?: Completer,
  ) {
    this.assignment = new Uint8Array(context.problem.varCount);
  }

  /** The best model is proved optimal, or there is proved to be none. */
  get isSettled(): boolean {
    const { bounds } = this.context;
    bounds.poll();
    return bounds.lower >= bounds.upper;
  }

  /** A new call knows no model. Returns the solution to start it from, if there is one. */
  beginCall(): Float64Array | undefined {
    this.knownCost = Infinity;
    return this.betterSolution();
  }

  /** The board's model as a solution, if it is better than any that this call knows. */
  betterSolution(): Float64Array | undefined {
    const { bounds, options, counters } = this.context;
    bounds.poll();
    if (!options.importModels || bounds.upper >= this.knownCost) return undefined;
    this.knownCost = Number(bounds.readBestModel(this.assignment)!.cost);
    counters.imports++;
    return this.formulation.extend(this.assignment);
  }

  offerSolution(values: ArrayLike<number>): void {
    const { problem, bounds, counters } = this.context;
    const rounded = new Uint8Array(this.formulation.varCount).map((_, v) => Math.round(values[v]));
    const assignment = this.completer ? this.completer.complete(rounded) : rounded;
    const cost = assignment && costOf(problem, assignment);
    if (!assignment || cost === undefined) {
      counters.rejected++;
      return;
    }
    this.knownCost = Math.min(this.knownCost, Number(cost));
    if (bounds.offerModel(assignment)) counters.models++;
  }

  /** `Infinity` claims that there is no model. An exact run takes no claim. */
  claimBound(dualBound: number): void {
    const { bounds, exact } = this.context;
    if (exact) return;
    const bound = Math.ceil(dualBound - BOUND_MARGIN);
    bounds.poll();
    // HiGHS is given no cutoff, so its bound holds for every model, the board's among them.
    if (bound > bounds.upper) this.isDiscredited = true;
    if (!this.isDiscredited && bound > bounds.lower) bounds.raiseLower(bound);
  }
}
