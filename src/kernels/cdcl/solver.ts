/**
 * The steps of conflict-driven clause learning. `SatSolver` runs them in the usual loop; an engine
 * with a loop of its own calls them in this order:
 *
 *     conflict = propagate();  if there is one, learnFrom(conflict);
 *     else if (!maintain()) decide(branching.pick())
 *
 * and stops once `inconsistent` is set.
 */
import { assert } from '../../shared/base/assert.js';
import type { ClauseExchange } from '../../shared/board/clause-exchange.js';
import type { ProofLog } from '../../shared/engine/proof-log.js';
import type { Assignment, Lit, Var } from '../../shared/problem/literals.js';
import { Analyzer } from './analyze.js';
import { Branching } from './branching.js';
import { type ClauseRef, Clauses, learntFlags, NO_CLAUSE } from './clauses.js';
import { Eliminated } from './eliminated.js';
import { Intake } from './intake.js';
import { logLearning } from './logging.js';
import { Machine } from './machine.js';
import { Maintenance } from './maintenance.js';
import type { CdclCounters, CdclOptions } from './options.js';
import { Propagator } from './propagate.js';
import { Sharing } from './sharing.js';
import { Trail, TRUE } from './trail.js';

/** An engine's context is one, if its tables include the kernel's. */
export interface SolverSetup {
  readonly options: CdclOptions;
  readonly counters: CdclCounters;
  readonly exchange?: ClauseExchange | undefined;
  readonly memoryBudget?: number;
  readonly proof?: ProofLog | undefined;
}

/** The `work` that takes about 2 ms. */
export const SLICE_WORK = 60_000;
/** What a conflict's analysis costs for each variable it meets, in units of `work`. */
const ANALYSIS_WORK = 2;
/** What it costs to pick a variable, and later to put it back. */
const DECISION_WORK = 4;

export class Solver {
  readonly trail: Trail;
  readonly clauses: Clauses;
  readonly analyzer: Analyzer;
  readonly branching: Branching;
  readonly sharing: Sharing;
  /** Gets what is learnt. Whoever adds a clause that is not the problem's must justify it there. */
  readonly proof: ProofLog | undefined;
  readonly maintenance: Maintenance;
  readonly eliminated: Eliminated;
  /**
   * Whether `maintain` may eliminate variables. A loop that allows it must freeze those that it
   * assigns itself, and find models through `isComplete` and `readModel`.
   */
  allowsElimination = false;
  varCount = 0;
  /** This solver's own count; several may add to one table of counters. */
  conflicts = 0;
  /** The LBD of the clause that the last conflict taught. */
  lastLbd = 0;
  /** The clauses have no model. Nothing but `addClause` and `newVar` may be called after that. */
  inconsistent = false;
  /**
   * Hears of each clause that is learnt, the empty one included. Each follows by unit propagation
   * from the clauses added or reported before it. `lits` is valid only during the call.
   */
  onLearnt: ((lits: Int32Array) => void) | undefined = undefined;
  /**
   * Hears of learnt clauses that the solver has no more use for, each as it was reported. The
   * literals of level 0 may have rested on them.
   */
  onForgotten: ((lits: Int32Array) => void) | undefined = undefined;

  protected readonly options: CdclOptions;
  protected readonly counters: CdclCounters;
  protected readonly propagator: Propagator;
  protected sliceEnd = SLICE_WORK;
  private readonly machine = new Machine((size) =>
    this.onLearnt?.(this.analyzer.learnt.subarray(0, size)),
  );
  private readonly intake = new Intake(this);
  private capacity = 0;

  /** Starts with the problem's `varCount` variables. Only clauses over those are shared. */
  constructor(varCount: number, setup: SolverSetup) {
    const { machine } = this;
    const trail = (this.trail = new Trail(machine));
    this.clauses = new Clauses(machine);
    const { options, counters, exchange, memoryBudget = Infinity } = setup;
    this.options = options;
    this.counters = counters;
    this.propagator = new Propagator(machine, trail, counters);
    this.analyzer = new Analyzer(machine, trail, options, counters);
    this.branching = new Branching(machine, this, options);
    this.sharing = new Sharing(exchange, varCount, options, counters);
    this.eliminated = new Eliminated(machine, this, counters);
    this.maintenance = new Maintenance(machine, this, options, counters, memoryBudget);
    this.proof = setup.proof;
    if (this.proof) logLearning(this, this.proof);
    this.reserveVariables(varCount);
    while (this.varCount < varCount) this.newVar();
  }

  /** A deterministic clock; see `SLICE_WORK`. */
  get work(): number {
    return this.propagator.work;
  }

  /** Counts work done outside the kernel. */
  charge(work: number): void {
    this.propagator.work += work;
  }

  /**
   * Whether it is time to yield. If so, the next slice begins. A step that ran over leaves the next
   * ones short, so that slices stay a fair measure of time.
   */
  endsSlice(): boolean {
    if (this.work < this.sliceEnd) return false;
    this.sliceEnd += SLICE_WORK;
    return true;
  }

  newVar(): Var {
    if (this.varCount === this.capacity) this.reserveVariables(Math.ceil(1.5 * this.capacity) + 16);
    this.branching.addVariable(this.varCount);
    return this.varCount++;
  }

  /** Makes room for `count` variables in all, which spares the steps of growing there. */
  reserveVariables(count: number): void {
    if (count <= this.capacity) return;
    this.machine.routines.reserveVariables(count);
    this.capacity = count;
    this.branching.phases.reserveVariables(count);
    this.intake.reserveVariables(count);
  }

  /** Keeps a variable from being eliminated, and brings its clauses back if it has been. */
  freeze(variable: Var): void {
    this.eliminated.freeze(variable);
  }

  /** Adds a clause for good, at any level. It backtracks only as far as it must to watch it. */
  addClause(lits: ArrayLike<Lit>, start = 0, end = lits.length): void {
    const { eliminated } = this;
    for (let at = start; eliminated.count > 0 && at < end; at++) {
      if (eliminated.has(lits[at] >> 1)) eliminated.freeze(lits[at] >> 1);
    }
    this.storeClause(lits, start, end);
  }

  /** Like `addClause`, for one that the solver had before. Pre: it has no eliminated variable. */
  storeClause(lits: ArrayLike<Lit>, start: number, end: number): void {
    if (this.intake.read(lits, start, end)) this.intake.store(0);
  }

  /** Adds a clause that may be forgotten: at once, if it has an eliminated variable. */
  addLearnt(lits: Int32Array, size: number, lbd: number, flags = 0): void {
    if (this.eliminated.occursIn(lits, 0, size)) return;
    if (this.intake.read(lits, 0, size)) this.intake.store(learntFlags(lbd) | flags);
  }

  /** Returns a falsified clause, or `NO_CLAUSE`. */
  propagate(): ClauseRef {
    return this.propagator.propagate();
  }

  /** Propagates only the literals now on the trail, so the caller can look at what they imply. */
  propagateLayer(): ClauseRef {
    return this.propagator.propagate(this.trail.size);
  }

  decide(lit: Lit): void {
    assert(!this.eliminated.has(lit >> 1), 'the search decides no eliminated variable');
    this.counters.decisions++;
    this.charge(DECISION_WORK);
    this.trail.decide(lit);
  }

  backtrack(level: number): void {
    const { trail, analyzer } = this;
    if (level >= trail.level) return;
    this.branching.release(level);
    analyzer.assumptionLevels = Math.min(analyzer.assumptionLevels, level);
  }

  /** Whether every variable that is not eliminated has a value. */
  isComplete(): boolean {
    return this.trail.size + this.eliminated.count === this.varCount;
  }

  /** Fills `model`, which must have room for all variables, from a complete and propagated trail. */
  readModel(model: Assignment): void {
    const { varCount } = this;
    const { values } = this.trail;
    assert(this.clauses.areSatisfied(varCount), 'a model satisfies all clauses');
    for (let variable = 0; variable < varCount; variable++) {
      model[variable] = values[variable << 1] === TRUE ? 1 : 0;
    }
    this.charge(varCount >> 2);
    this.eliminated.extend(model);
  }

  /** Goes to level 0 and propagates it. Says whether the solver is still consistent. */
  returnToRoot(): boolean {
    this.backtrack(0);
    if (!this.inconsistent && this.propagate() !== NO_CLAUSE) this.refute();
    return !this.inconsistent;
  }

  /**
   * Learns a clause from a falsified one, jumps back and asserts it; or sets `inconsistent`.
   * The conflict may be a temporary clause, and may lie wholly below the current level.
   */
  learnFrom(conflict: ClauseRef): void {
    const { trail, analyzer, branching, counters } = this;
    this.conflicts++;
    counters.conflicts++;
    this.backtrack(analyzer.levelOf(conflict));
    if (trail.level === 0) return this.refute();
    if (branching.stable && this.options.targetPhases && branching.phases.updateTarget(trail)) {
      counters.targetUpdates++;
    }

    analyzer.deriveAsserting(conflict);
    if (branching.stable && this.options.bumpReasons) analyzer.meetReasons();
    const { learnt, learntSize, metCount } = analyzer;
    const lbd = analyzer.learntLbd();
    branching.bumpMet(metCount);
    this.charge(ANALYSIS_WORK * metCount);
    this.lastLbd = lbd;
    this.maintenance.restarts.noteConflict(lbd, branching.stable);
    this.report(learnt, learntSize, lbd);
    const level = learntSize === 1 ? 0 : this.assertionLevel(trail.levels[learnt[1] >> 1]);
    this.backtrack(this.jumpTarget(level));
    trail.assignAt(level, learnt[0], this.clauses.add(learnt, learntSize, learntFlags(lbd)));
  }

  /**
   * Does one step of whatever is due on a propagated trail: vivifying, reducing, simplifying,
   * changing mode or restarting. If it says that it did, the caller must propagate before it
   * decides, and hold no clause reference.
   */
  maintain(): boolean {
    return this.maintenance.step();
  }

  /** Tells the hook and the other threads of a clause that follows from the others. */
  report(lits: Int32Array, size: number, lbd: number): void {
    this.onLearnt?.(lits.subarray(0, size));
    this.sharing.offer(lits, size, lbd);
  }

  /** Takes note that unit propagation refutes the clauses. */
  refute(): void {
    if (this.inconsistent) return;
    this.inconsistent = true;
    this.onLearnt?.(new Int32Array(0));
  }

  /** Where to backtrack to in order to assert a literal at `level`. */
  protected jumpTarget(level: number): number {
    return level;
  }

  /**
   * A jump into the assumptions would only have to make them all again, so it stops above them.
   * The literal is then asserted later than it could be. That can cost a propagation after a
   * deeper backtrack, but hides no conflict, since the literal is watched.
   */
  private assertionLevel(assertingLevel: number): number {
    const { assumptionLevels } = this.analyzer;
    const stopsEarly = assertingLevel < assumptionLevels && assumptionLevels < this.trail.level;
    if (!stopsEarly || !this.options.keepTrail) return assertingLevel;
    this.counters.keptLevels += assumptionLevels - assertingLevel;
    return assumptionLevels;
  }
}
