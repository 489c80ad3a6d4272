/**
 * The steps of conflict-driven clause learning. `SatSolver` runs them in the usual loop; an engine
 * with a loop of its own calls them in this order:
 *
 *     conflict = propagate();  if there is one, learnFrom(conflict);
 *     else if (!maintain()) decide(branching.pick())
 *
 * and stops once `inconsistent` is set.
 */
import { withCapacity } from '../../shared/base/arrays.js';
import type { ClauseExchange } from '../../shared/board/clause-exchange.js';
import type { ProofLog } from '../../shared/engine/proof-log.js';
import type { Lit, Var } from '../../shared/problem/literals.js';
import { Analyzer } from './analyze.js';
import { Branching } from './branching.js';
import { type ClauseRef, Clauses, learntFlags, NO_CLAUSE } from './clauses.js';
import { logLearning } from './logging.js';
import { Machine } from './machine.js';
import type { CdclCounters, CdclOptions } from './options.js';
import { Propagator } from './propagate.js';
import { Reducer } from './reduce.js';
import { ModeSchedule, RestartSchedule } from './restart.js';
import { Sharing } from './sharing.js';
import { FALSE, NO_REASON, type Reason, Trail, TRUE } from './trail.js';
import { Vivifier } from './vivify.js';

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
  /** Hears of learnt clauses that the solver has no more use for, each as it was reported. */
  onForgotten: ((lits: Int32Array) => void) | undefined = undefined;

  protected readonly options: CdclOptions;
  protected readonly counters: CdclCounters;
  protected readonly propagator: Propagator;
  private readonly machine = new Machine();
  private readonly restarts = new RestartSchedule();
  private readonly modes: ModeSchedule;
  private readonly reducer: Reducer;
  private readonly vivifier: Vivifier;
  private capacity = 0;
  private frozen = new Uint8Array(0);
  /** The clause being added, and by literal whether it is in there. */
  private pending = new Int32Array(0);
  private isPending = new Uint8Array(0);

  /** Starts with the problem's `varCount` variables. Only clauses over those are shared. */
  constructor(varCount: number, setup: SolverSetup) {
    const { machine } = this;
    const trail = (this.trail = new Trail(machine));
    const clauses = (this.clauses = new Clauses(machine));
    const { options, counters, exchange, memoryBudget = Infinity } = setup;
    this.options = options;
    this.counters = counters;
    this.propagator = new Propagator(machine, trail, counters);
    this.analyzer = new Analyzer(machine, trail, options, counters);
    this.branching = new Branching(machine, trail, options);
    this.sharing = new Sharing(exchange, varCount, options, counters);
    this.modes = new ModeSchedule(options);
    this.reducer = new Reducer(trail, clauses, options, counters, memoryBudget);
    this.vivifier = new Vivifier(this, options, counters);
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

  newVar(): Var {
    if (this.varCount === this.capacity) this.reserveVariables(Math.ceil(1.5 * this.capacity) + 16);
    this.branching.addVariable();
    return this.varCount++;
  }

  /** Makes room for `count` variables in all, which spares the steps of growing there. */
  reserveVariables(count: number): void {
    if (count <= this.capacity) return;
    this.machine.routines.reserveVariables(count);
    this.capacity = count;
    this.branching.phases.reserveVariables(count);
    this.frozen = withCapacity(this.frozen, count);
    this.pending = withCapacity(this.pending, count);
    this.isPending = withCapacity(this.isPending, 2 * count);
  }

  /** Keeps a variable from being eliminated. It suits those that later clauses or calls will name. */
  freeze(variable: Var): void {
    this.frozen[variable] = 1;
  }

  /** Adds a clause for good, at any level. It backtracks only as far as it must to watch it. */
  addClause(lits: ArrayLike<Lit>, start = 0, end = lits.length): void {
    this.add(lits, start, end, 0);
  }

  /** Like `addClause`, for a clause that may be forgotten. */
  addLearnt(lits: Int32Array, size: number, lbd: number, flags = 0): void {
    this.add(lits, 0, size, learntFlags(lbd) | flags);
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
    this.counters.decisions++;
    this.charge(DECISION_WORK);
    this.trail.decide(lit);
  }

  backtrack(level: number): void {
    const { trail, analyzer } = this;
    if (level >= trail.level) return;
    this.branching.release(level);
    trail.undo(level);
    analyzer.assumptionLevels = Math.min(analyzer.assumptionLevels, level);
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
    const { learnt, learntSize, metCount } = analyzer;
    const lbd = analyzer.learntLbd();
    branching.bumpMet(metCount);
    this.charge(ANALYSIS_WORK * metCount);
    this.lastLbd = lbd;
    this.restarts.noteConflict(lbd);
    this.report(learnt, learntSize, lbd);
    this.backtrack(learntSize === 1 ? 0 : this.jumpLevel(trail.levels[learnt[1] >> 1]));
    trail.assign(learnt[0], this.store(learnt, learntSize, learntFlags(lbd)));
  }

  /**
   * Does one step of whatever is due: vivifying, reducing, changing mode or restarting. If it says
   * that it did, the caller must propagate before it decides, and hold no clause reference.
   * Pre: the trail is propagated.
   */
  maintain(): boolean {
    const { branching, conflicts, vivifier } = this;
    if (vivifier.hasWork()) {
      this.backtrack(0);
      vivifier.vivifyNext();
    } else if (this.reducer.reduceIfDue(conflicts, this.varCount)) {
      vivifier.plan();
    } else if (this.modes.isDue(conflicts, this.work)) {
      this.counters.modeSwitches++;
      this.modes.noteSwitch(this.work);
      this.backtrack(this.analyzer.assumptionLevels);
      branching.switchMode();
    } else if (this.restarts.isDue(branching.stable)) {
      this.restart();
    } else {
      return false;
    }
    return true;
  }

  /** Tells the hook and the other threads of a clause that follows from the others. */
  report(lits: Int32Array, size: number, lbd: number): void {
    this.onLearnt?.(lits.subarray(0, size));
    this.sharing.offer(lits, size, lbd);
  }

  private restart(): void {
    const { branching } = this;
    this.restarts.noteRestart(branching.stable);
    if (this.options.restarts) {
      this.counters.restarts++;
      this.backtrack(branching.reusableLevel(this.analyzer.assumptionLevels));
      branching.phases.releaseTarget();
    }
    this.sharing.trade(this);
  }

  /**
   * A jump into the assumptions would only have to make them all again, so it stops above them.
   * The literal is then asserted later than it could be. That can cost a propagation after a
   * deeper backtrack, but hides no conflict, since the literal is watched.
   */
  private jumpLevel(assertingLevel: number): number {
    const { assumptionLevels } = this.analyzer;
    const stopsEarly = assertingLevel < assumptionLevels && assumptionLevels < this.trail.level;
    if (!stopsEarly || !this.options.keepTrail) return assertingLevel;
    this.counters.keptLevels += assumptionLevels - assertingLevel;
    return assumptionLevels;
  }

  private add(lits: ArrayLike<Lit>, start: number, end: number, flags: number): void {
    if (this.inconsistent) return;
    const { trail, pending, isPending } = this;
    let size = 0;
    let satisfied = false;
    for (let at = start; at < end && !satisfied; at++) {
      const lit = lits[at];
      const value = trail.rootValue(lit);
      satisfied = value === TRUE || isPending[lit ^ 1] === 1;
      if (satisfied || value === FALSE || isPending[lit] === 1) continue;
      isPending[lit] = 1;
      pending[size++] = lit;
    }
    for (let i = 0; i < size; i++) isPending[pending[i]] = 0;
    this.charge(end - start);

    if (satisfied) return;
    if (size === 0) return this.refute();
    if (size === 1) {
      this.backtrack(0);
      return trail.assign(pending[0], NO_REASON);
    }
    if (trail.level > 0) {
      this.freeWatch(0, size);
      this.freeWatch(1, size);
    }
    this.store(pending, size, flags);
  }

  /** Brings a literal that is not false to `pending[slot]`, by backtracking if there is none. */
  private freeWatch(slot: number, size: number): void {
    const { pending } = this;
    const { values, levels } = this.trail;
    let best = slot;
    for (let i = slot + 1; i < size && values[pending[best]] === FALSE; i++) {
      const isLater = levels[pending[i] >> 1] > levels[pending[best] >> 1];
      if (values[pending[i]] !== FALSE || isLater) best = i;
    }
    const lit = pending[best];
    pending[best] = pending[slot];
    pending[slot] = lit;
    if (values[lit] === FALSE) this.backtrack(levels[lit >> 1] - 1);
  }

  /** Returns the clause as a reason for its first literal. */
  private store(lits: Int32Array, size: number, flags: number): Reason {
    if (size === 1) return NO_REASON;
    if (size > 2) return this.clauses.addLong(lits, size, flags);
    this.clauses.addBinary(lits[0], lits[1]);
    return ~lits[1];
  }

  private refute(): void {
    this.inconsistent = true;
    this.onLearnt?.(new Int32Array(0));
  }
}
