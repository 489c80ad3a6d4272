/**
 * Resets the saved phases now and then (Biere and Fleury), since saving them can keep the search
 * in a region without a model. It goes back to the best assignment, improves that by a walk, and
 * then tries a fresh start. A guide overrules the saved phases, so it outlasts all of this.
 */
import type { CdclCounters, CdclOptions } from './options.js';
import type { Solver } from './solver.js';

const CYCLE = ['best', 'walk', 'true', 'best', 'walk', 'false'] as const;

export class Rephaser {
  private resets = 0;
  private conflictsAtLast = 0;
  private workAtWalk = 0;

  constructor(
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {}

  /** Only stable mode looks for models. Says whether it backtracked. */
  rephaseIfDue(): boolean {
    const { solver, options } = this;
    const { branching, conflicts, analyzer, trail } = solver;
    const { phases } = branching;
    const interval = options.rephaseInterval * (this.resets + 1);
    const isDue = interval > 0 && conflicts - this.conflictsAtLast >= interval;
    if (!isDue || !branching.stable || phases.followsModel) return false;
    solver.backtrack(analyzer.assumptionLevels);
    // The caller propagates what chronological backtracking left, and comes back.
    if (trail.head < trail.size) return true;

    this.counters.phaseResets++;
    this.conflictsAtLast = conflicts;
    const step = CYCLE[this.resets++ % CYCLE.length];
    if (step === 'best') phases.saveBest();
    else if (step === 'walk') this.walk();
    else phases.saveConstant(step === 'true');
    phases.clearTarget();
    return true;
  }

  private walk(): void {
    const { solver } = this;
    const work = this.options.walkEffort * (solver.work - this.workAtWalk);
    if (solver.maintenance.inprocessor.walk(work)) this.workAtWalk = solver.work;
  }
}
