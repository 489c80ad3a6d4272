/** Picks decisions: by recency in focused mode and by activity in stable mode. */
import { type Lit, NO_LIT, type Var } from '../../shared/literals.js';
import { ActivityHeap } from './activity-heap.js';
import type { CdclOptions } from './options.js';
import { Phases } from './phases.js';
import { NO_VAR, RecencyQueue } from './recency-queue.js';
import { type Trail, UNASSIGNED } from './trail.js';

export class Branching {
  readonly phases = new Phases();
  stable: boolean;
  /** Which order is in use. Only that one is kept up to date. */
  byActivity: boolean;
  private readonly heap = new ActivityHeap();
  private readonly queue = new RecencyQueue();
  private varCount = 0;

  constructor(
    private readonly trail: Trail,
    private readonly options: CdclOptions,
  ) {
    this.stable = options.mode === 'stable';
    this.byActivity = this.stable || !options.recencyOrder;
  }

  reserveVariables(count: number): void {
    this.phases.reserveVariables(count);
    this.heap.reserveVariables(count);
    this.queue.reserveVariables(count);
  }

  addVariable(): void {
    this.heap.insert(this.varCount);
    this.queue.append(this.varCount++);
  }

  /** The next decision, or `NO_LIT` if every variable is assigned. */
  pick(): Lit {
    const variable = this.bestUnassigned();
    if (variable === NO_VAR) return NO_LIT;
    return this.phases.literalFor(variable, this.stable && this.options.targetPhases);
  }

  /** Rewards the variables of a conflict. May reorder `variables`. */
  bumpAll(variables: Int32Array, count: number): void {
    if (!this.byActivity) return this.queue.bumpAll(variables, count);
    const { heap } = this;
    for (let i = 0; i < count; i++) heap.bump(variables[i], 1);
    heap.decay(this.options.activityDecay);
  }

  /** Rewards one variable like `factor` conflicts. Recency knows no degrees. */
  bump(variable: Var, factor: number): void {
    if (this.byActivity) this.heap.bump(variable, factor);
    else this.queue.bump(variable);
  }

  /** Saves the phases of the levels above `level`, and makes their variables eligible again. */
  release(level: number): void {
    const { phases, heap, queue, byActivity } = this;
    const { lits, size, levelEnds } = this.trail;
    for (let at = levelEnds[level]; at < size; at++) {
      const lit = lits[at];
      phases.save(lit);
      if (byActivity) heap.insert(lit >> 1);
      else queue.release(lit >> 1);
    }
  }

  switchMode(): void {
    this.stable = !this.stable;
    this.byActivity = this.stable || !this.options.recencyOrder;
    for (let variable = 0; variable < this.varCount; variable++) {
      if (this.byActivity) this.heap.insert(variable);
      else this.queue.release(variable);
    }
    this.phases.clearTarget();
  }

  /**
   * The highest level, from `floor` up, whose decisions a restart would only make again
   * (van der Tak, Ramos and Heule).
   */
  reusableLevel(floor: number): number {
    const { trail } = this;
    const next = this.bestUnassigned();
    if (next === NO_VAR) return trail.level;
    const ranks = this.byActivity ? this.heap.activities : this.queue.stamps;
    let level = floor;
    while (level < trail.level && ranks[trail.decisionAt(level + 1) >> 1] > ranks[next]) level++;
    return level;
  }

  private bestUnassigned(): Var {
    const { heap } = this;
    const { values, size } = this.trail;
    if (size === this.varCount) return NO_VAR;
    if (!this.byActivity) return this.queue.firstUnassigned(values);
    while (values[heap.top() << 1] !== UNASSIGNED) heap.removeTop();
    return heap.top();
  }
}
