/** Picks decisions: by recency in focused mode and by activity in stable mode. */
import { type Lit, NO_LIT, type Var } from '../../shared/problem/literals.js';
import { NO_VAR } from './assembly/layout.js';
import type { Machine, Routines } from './machine.js';
import type { CdclOptions } from './options.js';
import { Phases } from './phases.js';
import type { Solver } from './solver.js';

export class Branching {
  readonly phases: Phases;
  stable: boolean;
  /** Which order is in use. Only that one is kept up to date. */
  byActivity: boolean;
  private readonly routines: Routines;

  constructor(
    machine: Machine,
    private readonly solver: Solver,
    private readonly options: CdclOptions,
  ) {
    this.routines = machine.routines;
    this.phases = new Phases(machine);
    this.stable = options.mode === 'stable';
    this.byActivity = this.stable || !options.recencyOrder;
  }

  addVariable(variable: Var): void {
    this.routines.addVariable(variable);
  }

  /** For a variable that is no longer eliminated. */
  readmit(variable: Var): void {
    this.routines.makeEligible(variable, +this.byActivity);
  }

  /** The next decision, or `NO_LIT` if every variable is assigned. */
  pick(): Lit {
    const variable = this.bestUnassigned();
    if (variable === NO_VAR) return NO_LIT;
    return this.phases.literalFor(variable, this.stable && this.options.targetPhases);
  }

  /** Rewards the `count` variables that the last analysis met. */
  bumpMet(count: number): void {
    const { routines } = this;
    if (this.byActivity)
      routines.bumpMetActivities(count, this.options.activityDecay, this.solver.varCount);
    else routines.moveMetToFront(count);
  }

  /** Rewards one variable like `factor` conflicts. Recency knows no degrees. */
  bump(variable: Var, factor: number): void {
    if (this.byActivity) this.routines.bumpActivity(variable, factor);
    else this.routines.moveToFront(variable);
  }

  /** Like `bump`, in both orders, so that it outlasts a change of mode. */
  favour(variable: Var, factor: number): void {
    this.routines.bumpActivity(variable, factor);
    this.routines.moveToFront(variable);
  }

  /** Unassigns the levels above `level`, saves their phases and makes their variables eligible. */
  release(level: number): void {
    const { trail } = this.solver;
    trail.shorten(level, this.routines.release(level, trail.size, +this.byActivity));
  }

  switchMode(): void {
    this.stable = !this.stable;
    this.byActivity = this.stable || !this.options.recencyOrder;
    this.routines.makeAllEligible(this.solver.varCount, +this.byActivity);
    this.phases.clearTarget();
  }

  /**
   * The highest level, from `floor` up, whose decisions a restart would only make again
   * (van der Tak, Ramos and Heule).
   */
  reusableLevel(floor: number): number {
    const { trail } = this.solver;
    const next = this.bestUnassigned();
    if (next === NO_VAR) return trail.level;
    let level = floor;
    for (; level < trail.level; level++) {
      if (!this.routines.outranks(trail.decisionAt(level + 1) >> 1, next, +this.byActivity)) break;
    }
    return level;
  }

  private bestUnassigned(): Var {
    if (this.solver.isComplete()) return NO_VAR;
    return this.byActivity ? this.routines.mostActive() : this.routines.mostRecent();
  }
}
