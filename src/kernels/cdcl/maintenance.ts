/** All that interrupts the search, and the order in which it comes. */
import { assert } from '../../shared/base/assert.js';
import { Inprocessor } from './inprocess.js';
import type { Machine } from './machine.js';
import type { CdclCounters, CdclOptions } from './options.js';
import { Reducer } from './reduce.js';
import { ModeSchedule, RestartSchedule } from './restart.js';
import type { Solver } from './solver.js';
import { Vivifier } from './vivify.js';

export class Maintenance {
  readonly restarts = new RestartSchedule();
  readonly inprocessor: Inprocessor;
  private readonly modes: ModeSchedule;
  private readonly reducer: Reducer;
  private readonly vivifier: Vivifier;

  constructor(
    machine: Machine,
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
    memoryBudget: number,
  ) {
    this.inprocessor = new Inprocessor(machine, solver, options, counters, memoryBudget);
    this.modes = new ModeSchedule(options);
    this.reducer = new Reducer(solver, options, counters, memoryBudget);
    this.vivifier = new Vivifier(solver, options, counters);
  }

  /** Does one step of whatever is due, and says whether there was any. */
  step(): boolean {
    const { solver, vivifier } = this;
    const { branching, trail } = solver;
    assert(trail.head === trail.size, 'maintenance starts from a propagated trail');
    if (vivifier.hasWork()) {
      solver.backtrack(0);
      vivifier.vivifyNext();
    } else if (this.reducer.reduceIfDue()) {
      vivifier.plan();
    } else if (this.inprocessor.isDue()) {
      this.inprocessor.simplify();
    } else if (this.modes.isDue(solver.conflicts, solver.work)) {
      this.counters.modeSwitches++;
      this.modes.noteSwitch(solver.work);
      solver.backtrack(solver.analyzer.assumptionLevels);
      branching.switchMode();
    } else if (this.restarts.isDue(branching.stable, solver.work, this.searchedSize())) {
      this.restart();
    } else {
      return false;
    }
    return true;
  }

  /** Frees the room of garbage. Afterwards the trail's reasons are the only valid references. */
  compact(): void {
    const { clauses, trail, varCount } = this.solver;
    this.vivifier.cancel();
    this.reducer.reportForgotten();
    clauses.compact(trail, varCount);
  }

  /** How much of the trail lies above the assumptions. */
  private searchedSize(): number {
    const { trail, analyzer } = this.solver;
    const floor = analyzer.assumptionLevels;
    return trail.level > floor ? trail.size - trail.levelEnds[floor] : 0;
  }

  private restart(): void {
    const { solver } = this;
    const { branching } = solver;
    this.restarts.noteRestart(branching.stable, solver.work);
    if (this.options.restarts) {
      this.counters.restarts++;
      solver.backtrack(branching.reusableLevel(solver.analyzer.assumptionLevels));
      branching.phases.releaseTarget();
    }
    solver.sharing.trade(solver);
  }
}
