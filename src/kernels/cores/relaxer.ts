/** Pays for cores at once, and relaxes them when the search asks for that. */
import type { Lit } from '../../shared/problem/literals.js';
import type { Compensation } from './max-resolution.js';
import type { Objective, PaidCore } from './objective.js';
import type { Oracle } from './oracle.js';
import type { ReadOnceResolver } from './read-once.js';
import type { Core, CoreSetup, Slices } from './setup.js';

/** Paid for, but not yet relaxed. With `compensations`, those take the place of a totalizer. */
interface PendingCore extends PaidCore {
  readonly compensations: Compensation[] | undefined;
}

export class Relaxer {
  /** Set by a core without soft literals, which cannot be paid for and ends the search. */
  failedConditions: readonly Lit[] | undefined;
  private readonly pending: PendingCore[] = [];

  constructor(
    private readonly oracle: Oracle,
    private readonly objective: Objective,
    private readonly resolver: ReadOnceResolver,
    private readonly setup: CoreSetup,
  ) {}

  get hasPending(): boolean {
    return this.pending.length > 0;
  }

  take(core: Core): void {
    const { counters } = this.setup;
    const compensations = core.lits.length > 1 ? this.resolver.resolve(core.lits) : undefined;
    const paid = this.pay(core);
    if (!paid) return;
    counters.cores++;
    counters.coreLiterals += core.lits.length;
    if (this.hasPending) counters.delayedCores++;
    this.pending.push({ ...paid, compensations });
  }

  /** Relaxes and exhausts the pending cores, oldest first. Those that it does not reach stay. */
  *relaxUntil(isOver: () => boolean): Slices {
    const { pending } = this;
    pending.reverse();
    while (this.hasPending && !isOver()) {
      const limit = this.relax(pending.pop()!);
      if (this.setup.options.exhaustCores) yield* this.exhaust(limit);
      if (this.oracle.solver.endsSlice()) yield;
    }
  }

  relaxAtOnce(): void {
    for (const core of this.pending.splice(0)) this.relax(core);
  }

  private pay(core: Core): PaidCore | undefined {
    this.oracle.learn(core);
    if (core.lits.length > 0) return this.objective.pay(core);
    this.failedConditions = core.conditions;
    return undefined;
  }

  private relax(core: PendingCore): Lit | undefined {
    const { objective } = this;
    const { counters } = this.setup;
    if (core.compensations) {
      counters.readOnceCores++;
      objective.compensate(core, core.compensations);
      return undefined;
    }
    if (core.lits.length > 1) counters.totalizers++;
    const { sharedCount } = objective.definitions;
    const limit = objective.relax(core);
    counters.sharedCounts += objective.definitions.sharedCount - sharedCount;
    return limit;
  }

  /** Often more than one literal of a core must be false, whatever the other soft literals do. */
  private *exhaust(first: Lit | undefined): Slices {
    const { options, counters } = this.setup;
    for (let limit = first; limit !== undefined; limit = this.objective.extend(limit)) {
      const core = yield* this.oracle.probe([limit], options.probeConflicts);
      if (!core || !this.pay(core)) return;
      counters.exhaustedBounds++;
    }
  }
}
