/**
 * A core-guided search that lives from one solve to the next. Its SAT solver only ever gets hard
 * clauses and definitions, so all that it learns stays true whatever is added, reweighted or
 * assumed later. A core is such a fact too, and does not depend on weights: each solve pays for the
 * old cores again at the present weights, with their old totalizers, before it looks for new ones.
 */
import { Totalizer } from '../encodings/totalizer.js';
import { addSelector } from '../kernels/cdcl/load.js';
import { SatSolver } from '../kernels/cdcl/sat-solver.js';
import type { Incumbent } from '../portfolio/incumbent.js';
import { zeroCounters } from '../shared/engine/engine.js';
import { InternalError } from '../shared/base/errors.js';
import { type Formula, HARD } from '../shared/problem/formula.js';
import { type Lit, negate, positive, type Var } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import { type Context, coreGuided } from '../strategies/core-guided/engine.js';
import { type Core, Objective } from '../strategies/core-guided/objective.js';
import { Stratum } from '../strategies/core-guided/stratum.js';

/** What results call this search. */
export const RESIDENT = 'incremental';

/** While the assumptions `conditions` hold, one of the soft literals `lits` is false. */
interface KeptCore {
  readonly lits: readonly Lit[];
  readonly conditions: readonly Lit[];
  lastUse: number;
}

/** A core that has not fitted for this many solves is forgotten. */
const CORE_LIFETIME = 16;
/** Old totalizers cannot be taken out. Past this much growth, a new search is the cheaper one. */
const TOLERATED_GROWTH = 4;
const TOLERATED_VARIABLES = 5000;
/** The work after which a call without conflicts is taken to be satisfiable. */
const PATIENCE = 1000;
const LOADING_WORK = 10;

export class ResidentSearch {
  /** Those of the latest solve. */
  counters = { keptCores: 0, cores: 0 };

  private readonly solver: SatSolver;
  private readonly variables = new Map<Var, Var>();
  /** By clause that has been loaded: the literal that implies it, if it is soft. */
  private readonly softLits: (Lit | undefined)[] = [];
  private readonly totalizers = new Map<string, Totalizer>();
  private cores: KeptCore[] = [];
  private solveCount = 0;
  private sizeAtFirstProof: number | undefined;

  constructor(private readonly options: Context['options']) {
    this.solver = new SatSolver(0, { options, counters: zeroCounters(coreGuided.counters) });
  }

  get isCluttered(): boolean {
    const needed = (this.sizeAtFirstProof ?? 0) + this.variables.size + this.softLits.length;
    return this.solver.varCount > TOLERATED_VARIABLES + TOLERATED_GROWTH * needed;
  }

  /**
   * Runs until `incumbent` is settled, and may be dropped at any yield. Pre: the formula starts with
   * the clauses of earlier calls, and its last `assumptionCount` are hard units for this call only.
   */
  *solve(formula: Formula, assumptionCount: number, incumbent: Incumbent): Steps {
    const { solver } = this;
    this.counters = { keptCores: 0, cores: 0 };
    const clauseCount = formula.clauseCount - assumptionCount;
    yield* this.load(formula, clauseCount);
    const assumed = new Set(this.translate(formula.lits.subarray(formula.starts[clauseCount])));
    const objective = this.objectiveFor(formula);
    yield* this.payKeptCores(objective, assumed);

    const stratum = new Stratum(objective, this.options);
    const pending: Core[] = [];
    stratum.returnToTop();
    stratum.refill();
    for (;;) {
      incumbent.takeLowerBound(objective.lower, RESIDENT);
      if (incumbent.isSettled) break;
      solver.charge(2 * stratum.assumptions.length);
      if ((yield* solver.solve([...assumed, ...stratum.assumptions])) === 'unsat') {
        const core = yield* this.keepCore(objective, assumed);
        if (core.lits.length === 0) return incumbent.takeRefutation(RESIDENT);
        pending.push(objective.pay(core.lits));
        stratum.dropSpent();
        continue;
      }
      incumbent.takeModel(formula, this.modelOf(formula), HARD, RESIDENT);
      if (pending.length === 0 && !incumbent.isSettled && !stratum.descend(solver.model)) {
        throw new InternalError('a model of all soft literals costs more than the lower bound');
      }
      for (const core of pending.splice(0)) relax(objective, core);
      stratum.refill();
    }
    this.sizeAtFirstProof ??= solver.varCount;
  }

  private *load({ starts, lits, weights }: Formula, clauseCount: number): Steps {
    const { solver, softLits } = this;
    for (let index = softLits.length; index < clauseCount; index++) {
      const clause = this.translate(lits.subarray(starts[index], starts[index + 1]));
      if (weights[index] === HARD) {
        solver.addClause(clause);
        softLits.push(undefined);
      } else {
        const lit = clause.length === 1 ? clause[0] : addSelector(solver, clause, false);
        solver.branching.phases.save(lit);
        softLits.push(lit);
      }
      solver.charge(LOADING_WORK);
      if (solver.endsSlice()) yield;
    }
  }

  /** The user's variables keep coming, so they take turns with the solver's own. */
  private translate(lits: Int32Array): Lit[] {
    return Array.from(lits, (lit) => {
      if (!this.variables.has(lit >> 1)) this.variables.set(lit >> 1, this.solver.newVar());
      return positive(this.variables.get(lit >> 1)!) ^ (lit & 1);
    });
  }

  private modelOf({ varCount }: Formula): Uint8Array {
    const model = new Uint8Array(varCount);
    for (const [given, own] of this.variables) model[given] = this.solver.model[own];
    return model;
  }

  private objectiveFor(formula: Formula): Objective {
    const weights = new Map<Lit, bigint>();
    this.softLits.forEach((lit, index) => {
      if (lit === undefined || formula.weights[index] === 0n) return;
      weights.set(lit, (weights.get(lit) ?? 0n) + formula.weights[index]);
    });
    const objective = new Objective(this.solver, { weights, offset: 0n }, (inputs) => {
      const key = inputs.join();
      if (!this.totalizers.has(key)) this.totalizers.set(key, new Totalizer(this.solver, inputs));
      return this.totalizers.get(key)!;
    });
    objective.settleFixed();
    return objective;
  }

  private *payKeptCores(objective: Objective, assumed: ReadonlySet<Lit>): Steps {
    const now = ++this.solveCount;
    this.cores = this.cores.filter((core) => now - core.lastUse <= CORE_LIFETIME);
    for (const core of this.cores) {
      if (!core.conditions.every((lit) => assumed.has(lit))) continue;
      if (core.lits.some((lit) => objective.weightOf(lit) === 0n)) continue;
      relax(objective, objective.pay(core.lits));
      core.lastUse = now;
      this.counters.keptCores++;
      this.solver.charge(LOADING_WORK * core.lits.length);
      if (this.solver.endsSlice()) yield;
    }
  }

  /** Shrinks the solver's core, lightest literals first. Without soft ones, there is no model. */
  private *keepCore(objective: Objective, assumed: ReadonlySet<Lit>): Steps<KeptCore> {
    const { solver } = this;
    const softOf = (lits: readonly Lit[]): Lit[] => lits.filter((lit) => !assumed.has(lit));
    let { core } = solver;
    for (const candidate of softOf(core).sort(objective.heaviestFirst).reverse()) {
      const others = softOf(core).filter((lit) => lit !== candidate);
      solver.charge(2 * core.length);
      if (others.length === 0 || !core.includes(candidate)) continue;
      const { probeConflicts } = this.options;
      const answer = yield* solver.probe([...assumed, ...others], probeConflicts, PATIENCE);
      if (answer === 'unsat') core = solver.core;
    }
    const conditions = core.filter((lit) => assumed.has(lit));
    const kept = { lits: softOf(core), conditions, lastUse: this.solveCount };
    solver.addClause(core.map(negate));
    if (kept.lits.length > 0) this.cores.push(kept);
    this.counters.cores++;
    return kept;
  }
}

function relax(objective: Objective, core: Core): void {
  for (const lit of core.lits) objective.extend(lit);
  if (core.lits.length > 1) objective.relax(core);
}
