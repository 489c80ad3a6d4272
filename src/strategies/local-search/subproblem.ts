/** What is left of the problem once all but a region's variables are held, solved with cores. */
import { addSelector, addWeight } from '../../kernels/cdcl/load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { CORE_COUNTERS, CORE_OPTIONS } from '../../kernels/cores/options.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import type { CoreBounds, Slices } from '../../kernels/cores/setup.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';
import { zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { type Assignment, isTrue, type Lit, type Var } from '../../shared/problem/literals.js';
import type { Region } from './region.js';
import type { Solution } from './solution.js';

const OPTIONS = withDefaults(
  { ...CDCL_OPTIONS, ...CORE_OPTIONS },
  { shuffleSofts: true, recencyOrder: false, targetPhases: false },
);

/** Its variables are the places of the region's free ones. */
export class Subproblem implements CoreBounds {
  /** At first one more than the solution costs here, so that an equally good model counts. */
  exactUpper = 1n;
  /** The part of `work` that went into the search, as against setting it up. */
  searchWork = 0;
  private best: Assignment | undefined;
  private readonly solver: SatSolver;
  private readonly counters = zeroCounters({ ...CDCL_COUNTERS, ...CORE_COUNTERS });
  private readonly softs: { lits: Lit[]; weight: bigint }[] = [];
  /** The clause that is being added. */
  private readonly rest: Lit[] = [];

  constructor(
    private readonly landscape: Landscape,
    private readonly region: Region,
    private readonly solution: Solution,
  ) {
    this.solver = new SatSolver(region.free.size, { options: OPTIONS, counters: this.counters });
  }

  get work(): number {
    return this.solver.work;
  }

  /** Moves the solution to the best model that it finds, and says whether that is the optimum. */
  *solve(workBudget: number, random: Random): Slices<boolean> {
    const { solver, counters, solution } = this;
    yield* this.load();
    const weights = new Map<Lit, bigint>();
    let offset = 0n;
    for (const { lits, weight } of this.softs) {
      const lit = lits.length > 1 ? addSelector(solver, lits, false) : lits[0];
      offset += addWeight(weights, lit, weight);
    }
    const setup = { options: OPTIONS, counters, random, bounds: this };
    const search = new CoreSearch(solver, { weights, offset, clauseOf: () => [] }, setup);
    const workBefore = solver.work;
    const isSolved = yield* search.run(workBudget);
    this.searchWork = solver.work - workBefore;

    const { best } = this;
    const { items, size } = this.region.free;
    assert(best !== undefined || !isSolved, 'the solution is a model of its subproblem');
    for (let place = 0; best && place < size; place++) {
      if (best[place] !== solution.model[items[place]]) solution.flip(items[place]);
    }
    return isSolved;
  }

  offerModel(model: Assignment): void {
    let cost = 0n;
    for (const { lits, weight } of this.softs) {
      if (!lits.some((lit) => isTrue(model, lit))) cost += weight;
    }
    if (cost >= this.exactUpper) return;
    this.exactUpper = cost;
    this.best = model.slice();
  }

  raiseLower(): void {
    // A bound on a subproblem says nothing of the problem.
  }

  private *load(): Slices {
    const { solver } = this;
    const { free } = this.region;
    const { model } = this.solution;
    const { starts, clauses } = this.landscape.occurrences;
    for (let place = 0; place < free.size; place++) {
      const variable = free.items[place];
      const [start, end] = [starts[2 * variable], starts[2 * variable + 2]];
      solver.branching.phases.save(2 * place + 1 - model[variable]);
      for (let at = start; at < end; at++) this.add(clauses[at], variable);
      solver.charge(10 + 2 * (end - start));
      if (solver.endsSlice()) yield;
    }
  }

  /** Adds what is left of a clause, if `variable` is its first free one. */
  private add(clause: number, variable: Var): void {
    const { rest } = this;
    const { free } = this.region;
    const { model, falsified } = this.solution;
    const { starts, lits, hardCount, exactWeights } = this.landscape.problem;
    let size = 0;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      const lit = lits[at];
      if (!free.has(lit >> 1)) {
        if (isTrue(model, lit)) return;
      } else if (size > 0 || lit >> 1 === variable) {
        rest[size++] = 2 * free.placeOf(lit >> 1) + (lit & 1);
      } else {
        return;
      }
    }
    if (clause < hardCount) return this.solver.addClause(rest, 0, size);
    if (falsified.has(clause)) {
      if (this.isGivenUp(clause)) return;
      this.exactUpper += exactWeights[clause];
    }
    this.softs.push({ lits: rest.slice(0, size), weight: exactWeights[clause] });
  }

  /** No anchor holds a false soft clause, so with `softs` those that were not reached are left out. */
  private isGivenUp(clause: number): boolean {
    const { shape, reached } = this.region;
    const { starts, lits } = this.landscape.problem;
    const own = lits.subarray(starts[clause], starts[clause + 1]);
    return shape.anchors === 'softs' && !own.some((lit) => reached.has(lit >> 1));
  }
}
