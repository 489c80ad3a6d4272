/**
 * A core-guided search that lives from one solve to the next. Its SAT solver only ever gets hard
 * clauses and definitions, so all that it learns stays true whatever is added, reweighted or
 * assumed later. So do its cores, which a library keeps.
 */
import { addSelector, addWeight, type LoadedSofts } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { CoreLibrary } from '../../kernels/cores/library.js';
import { CORE_COUNTERS } from '../../kernels/cores/options.js';
import { CoreSearch } from '../../kernels/cores/search.js';
import type { CoreBounds, Slices } from '../../kernels/cores/setup.js';
import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import { type Counters, zeroCounters } from '../../shared/engine/engine.js';
import type { Findings, Resident } from '../../shared/engine/resident.js';
import { type Formula, HARD } from '../../shared/problem/formula.js';
import { type Assignment, type Lit, positive, type Var } from '../../shared/problem/literals.js';
import { type Context, coreGuided } from './engine.js';

type Options = Context['options'];

/** These add clauses that hold only for the weights and bounds of one solve. */
const WITHOUT_PASSING_FACTS = { harden: false, readOnceSteps: 0 } satisfies Partial<Options>;
/** Old totalizers cannot be taken out. Past this much growth, a new search is the cheaper one. */
const TOLERATED_GROWTH = 4;
const TOLERATED_VARIABLES = 5000;
const LOADING_WORK = 10;

export const createResident = (options: Options, random: Random): Resident =>
  new ResidentSearch({ ...options, ...WITHOUT_PASSING_FACTS }, random);

class ResidentSearch implements Resident {
  failedAssumptions: readonly Lit[] = [];

  private readonly solver: SatSolver;
  private readonly library: CoreLibrary;
  private readonly variables = new Map<Var, Var>();
  /** By clause that has been loaded: the literal that implies it, if it is soft. */
  private readonly softLits: (Lit | undefined)[] = [];
  private coreCounters = zeroCounters(CORE_COUNTERS);
  /** The latest search, if it ended with an optimum. */
  private proved: CoreSearch | undefined;
  private sizeAtFirstProof: number | undefined;

  constructor(
    private readonly options: Options,
    private readonly random: Random,
  ) {
    this.solver = new SatSolver(0, { options, counters: zeroCounters(coreGuided.counters) });
    this.library = new CoreLibrary(this.solver);
  }

  get counters(): Counters {
    return { keptCores: this.library.reusedCount, ...this.coreCounters };
  }

  get isCluttered(): boolean {
    const needed = (this.sizeAtFirstProof ?? 0) + this.variables.size + this.softLits.length;
    return this.solver.varCount > TOLERATED_VARIABLES + TOLERATED_GROWTH * needed;
  }

  *solve(formula: Formula, assumptionCount: number, findings: Findings, followsOn = false): Slices {
    assert(!followsOn || this.proved, 'the last call has proved an optimum');
    const inherited = followsOn ? this.proved!.conditionsOfOptimum() : [];
    this.proved = undefined;
    const { solver, options, random, library } = this;
    const counters = (this.coreCounters = zeroCounters(CORE_COUNTERS));
    this.failedAssumptions = [];
    const clauseCount = formula.clauseCount - assumptionCount;
    yield* this.load(formula, clauseCount);

    const { starts, lits } = formula;
    const assumptions = lits.subarray(starts[clauseCount], starts[formula.clauseCount]);
    const conditions = [...this.translate(assumptions), ...inherited];
    const bounds = this.boundsFor(formula, findings);
    const setup = { options, counters, random, bounds, conditions, library };
    const search = new CoreSearch(solver, this.softsOf(formula), setup);
    yield* search.run();
    if (search.failedConditions) {
      const failed = new Set(search.failedConditions);
      this.failedAssumptions = [...assumptions].filter((_, at) => failed.delete(conditions[at]));
      findings.refute();
    } else {
      this.proved = search;
      this.sizeAtFirstProof ??= solver.varCount;
    }
  }

  private *load({ starts, lits, weights }: Formula, clauseCount: number): Slices {
    const { solver, softLits } = this;
    for (let index = softLits.length; index < clauseCount; index++) {
      const clause = this.translate(lits.subarray(starts[index], starts[index + 1]));
      if (weights[index] === HARD) {
        solver.addClause(clause);
        softLits.push(undefined);
      } else {
        softLits.push(clause.length === 1 ? clause[0] : addSelector(solver, clause, false));
      }
      solver.charge(LOADING_WORK);
      if (solver.endsSlice()) yield;
    }
  }

  /** The user's variables keep coming, so they take turns with the solver's own. */
  private translate(lits: Int32Array): Lit[] {
    return Array.from(lits, (lit) => {
      const own = this.variables.get(lit >> 1) ?? this.solver.newVar();
      this.variables.set(lit >> 1, own);
      return positive(own) ^ (lit & 1);
    });
  }

  private softsOf(formula: Formula): LoadedSofts {
    const weights = new Map<Lit, bigint>();
    let offset = 0n;
    this.softLits.forEach((lit, index) => {
      if (lit !== undefined) offset += addWeight(weights, lit, formula.weights[index]);
    });
    return { weights, offset, clauseOf: () => [] };
  }

  private boundsFor({ varCount }: Formula, findings: Findings): CoreBounds {
    return {
      get exactUpper() {
        return findings.upper ?? UNBOUNDED;
      },
      raiseLower: (bound) => findings.raiseLower(bound),
      offerModel: (values: Assignment) => {
        const model = new Uint8Array(varCount);
        for (const [given, own] of this.variables) model[given] = values[own];
        findings.offerModel(model);
      },
    };
  }
}
