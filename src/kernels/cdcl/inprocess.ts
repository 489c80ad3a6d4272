/**
 * Simplifies the clauses between turns of search (Järvisalo, Heule and Biere). A round reads all
 * of them, so it waits until the search has done several times that work: an easy call never pays.
 */
import { assert } from '../../shared/base/assert.js';
import {
  ARENA_END,
  ELIMINATIONS,
  GATES,
  IS_REFUTED,
  STRENGTHENED,
  SUBSTITUTED,
  SUBSUMED,
  TRAIL_SIZE,
  WORK_DONE,
} from './assembly/layout.js';
import type { Machine } from './machine.js';
import { BYTES_PER_VARIABLE, type CdclCounters, type CdclOptions } from './options.js';
import type { Solver } from './solver.js';

/** A round waits until the work that it may take would read the clauses once. */
const BYTES_PER_WORK = 4;
/** The clauses take up to this many times their room while they have occurrence lists. */
const OCCURRENCE_FACTOR = 3;
const MAX_BYTES = 2 ** 31;
/** A round cannot be interrupted, so subsumption and elimination each end after a few tenths of a second. */
const MAX_WORK = 20_000_000;

export class Inprocessor {
  private rounds = 0;
  private conflictsAtLast = 0;
  private workAtLast = 0;
  /** How many clauses an elimination may add. It rises as the cheap candidates run out. */
  private growth = 0;

  constructor(
    private readonly machine: Machine,
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
    private readonly memoryBudget: number,
  ) {}

  isDue(): boolean {
    const { solver, options } = this;
    const interval = options.inprocessInterval * (this.rounds + 1);
    if (solver.conflicts - this.conflictsAtLast < interval) return false;
    if (!options.equivalences && !options.subsume && !this.eliminates()) return false;
    return this.affords(this.allowance());
  }

  /** Goes to level 0. Afterwards no clause reference is valid. */
  simplify(work = Math.min(this.allowance(), MAX_WORK)): void {
    const { solver } = this;
    if (!solver.returnToRoot()) return;
    this.withOccurrences(this.options.equivalences, () => this.applyTechniques(work));
    this.rounds++;
    this.conflictsAtLast = solver.conflicts;
    this.workAtLast = solver.work;
  }

  /** Improves the saved phases under the trail, and says whether `work` was enough to try. */
  walk(work: number): boolean {
    if (!this.affords(work)) return false;
    const { solver, counters } = this;
    assert(solver.trail.head === solver.trail.size, 'a walk starts from a propagated trail');
    counters.walks++;
    this.withOccurrences(false, () =>
      this.machine.routines.walk(solver.varCount, Math.min(work, MAX_WORK)),
    );
    return true;
  }

  private allowance(): number {
    return this.options.inprocessEffort * (this.solver.work - this.workAtLast);
  }

  private affords(work: number): boolean {
    const { clauses, varCount } = this.solver;
    if (BYTES_PER_WORK * work < clauses.bytes()) return false;
    const bytes = OCCURRENCE_FACTOR * clauses.bytes() + BYTES_PER_VARIABLE * varCount;
    return bytes < Math.min(this.memoryBudget, MAX_BYTES);
  }

  private withOccurrences(findsEquivalences: boolean, use: () => void): void {
    const { solver } = this;
    const { routines, results } = this.machine;
    results[ARENA_END] = solver.clauses.arenaEnd;
    results[WORK_DONE] = 0;
    routines.reserveInprocessing(solver.varCount);
    if (findsEquivalences) routines.findEquivalences(solver.varCount);
    routines.listOccurrences(solver.varCount);
    use();
    routines.leaveOccurrences(solver.varCount);
    solver.clauses.arenaEnd = results[ARENA_END];
    solver.charge(results[WORK_DONE]);
    solver.maintenance.compact();
  }

  private eliminates(): boolean {
    return this.options.eliminate && this.solver.allowsElimination;
  }

  private applyTechniques(work: number): void {
    const { solver, options } = this;
    const { routines, results } = this.machine;
    const { varCount, trail } = solver;
    results[TRAIL_SIZE] = trail.size;
    routines.beginDeriving(solver.onLearnt ? 1 : 0);
    routines.settle();
    if (options.equivalences) routines.substituteEquivalences(varCount);
    if (options.subsume) routines.subsumeAll(varCount, work / 4);
    if (this.eliminates()) {
      const isDone = routines.eliminate(
        varCount,
        work,
        this.growth,
        +options.gates,
        +options.subsume,
      );
      if (isDone) this.growth = Math.min(Math.max(1, 2 * this.growth), options.eliminationGrowth);
      routines.forgetEliminated();
    }
    // The new units stay ahead of the trail's head, so that they reach the learnt clauses.
    trail.size = results[TRAIL_SIZE];
    solver.eliminated.count += results[ELIMINATIONS];
    if (results[IS_REFUTED]) solver.refute();
    this.collectCounts();
  }

  private collectCounts(): void {
    const { counters } = this;
    const { results } = this.machine;
    counters.substitutedClauses += results[SUBSTITUTED];
    counters.subsumedClauses += results[SUBSUMED];
    counters.strengthenedClauses += results[STRENGTHENED];
    counters.eliminatedVariables += results[ELIMINATIONS];
    counters.eliminatedGates += results[GATES];
    results.fill(0, SUBSTITUTED, GATES + 1);
  }
}
