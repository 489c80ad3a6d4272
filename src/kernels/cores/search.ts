/**
 * Core-guided search: assume that the soft literals hold, and while they cannot, pay for a core and
 * relax it. A model that satisfies all of the rewritten soft literals costs the lower bound.
 */
import { CHECKED } from '../../shared/base/assert.js';
import { InternalError } from '../../shared/base/errors.js';
import type { Lit } from '../../shared/problem/literals.js';
import { findAtMostOnes } from '../cdcl/at-most-one.js';
import type { LoadedSofts, SoftLiterals } from '../cdcl/load.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { Audit } from './audit.js';
import { Definitions } from './definitions.js';
import type { Compensation } from './max-resolution.js';
import { Objective, type PaidCore } from './objective.js';
import { Oracle } from './oracle.js';
import { ReadOnceResolver } from './read-once.js';
import type { Core, CoreSetup, Slices } from './setup.js';
import { CoreShrinker } from './shrink.js';
import { Stratum } from './stratum.js';

/**
 * A harvested core this much larger than the smallest waits for the next harvest, which may have
 * better. But it waits only if the cores before it took as much work as another harvest would.
 */
const SIZE_SLACK = 1.5;

/** Paid for, but not yet relaxed. With `compensations`, those take the place of a totalizer. */
interface PendingCore extends PaidCore {
  readonly compensations: Compensation[] | undefined;
}

export class CoreSearch {
  /** Set once no model better than the best one is left: the conditions that this rests on. */
  failedConditions: readonly Lit[] | undefined;

  private readonly oracle: Oracle;
  private readonly definitions: Definitions;
  private readonly objective: Objective;
  private readonly stratum: Stratum;
  private readonly shrinker: CoreShrinker;
  private readonly resolver: ReadOnceResolver;
  private readonly pending: PendingCore[] = [];
  private readonly steps = this.search();

  constructor(
    private readonly solver: SatSolver,
    softs: LoadedSofts,
    private readonly setup: CoreSetup,
  ) {
    const { options, random, bounds, library } = setup;
    const audit = CHECKED && bounds.witness ? new Audit(bounds.witness) : undefined;
    this.definitions = library?.definitions ?? new Definitions(solver, options.shareCounts, audit);
    this.oracle = new Oracle(solver, softs, setup);
    this.objective = new Objective(solver, softs, this.definitions, audit, library?.keep);
    if (options.shuffleSofts) this.objective.shuffle(random);
    this.stratum = new Stratum(this.objective, options);
    this.shrinker = new CoreShrinker(this.oracle, this.objective, setup);
    this.resolver = new ReadOnceResolver(solver, softs, options.readOnceSteps);
  }

  /**
   * Says whether it has proved that no model is better than the best one. If the budget ran out
   * first, another call goes on from there, provided that nothing else has used the solver.
   */
  *run(workBudget = Infinity): Slices<boolean> {
    const workLimit = this.solver.work + workBudget;
    while (this.solver.work < workLimit) {
      if (this.steps.next().done) return true;
      yield;
    }
    return false;
  }

  /**
   * Ends the search, and returns the objective as the cores have rewritten it. No model of the
   * solver costs more than this says, and each model better than the best one extends to a model of
   * the solver that costs just that. `run` may not be called afterwards.
   */
  reformulation(): SoftLiterals {
    const { objective } = this;
    for (const core of this.pending.splice(0)) this.relax(core);
    objective.settleFixed();
    objective.extendAll(this.setup.bounds.exactUpper);
    return { weights: objective.weights, offset: objective.lower };
  }

  /**
   * Literals that can all hold in just the optimal models. Pre: `run` has proved the optimum, and no
   * clause of the solver rests on the upper bound.
   */
  conditionsOfOptimum(): Lit[] {
    for (const core of this.pending.splice(0)) this.relax(core);
    return [...this.oracle.conditions, ...this.objective.weights.keys()];
  }

  private *search(): Slices {
    const { solver, stratum } = this;
    const { options, counters } = this.setup;
    yield* this.prepare();
    while (!this.isProved()) {
      this.startRound();
      const foundModel = yield* this.collectCores();
      if (this.isProved()) return;
      const mayDescend = foundModel && (options.delayAcrossStrata || this.pending.length === 0);
      if (mayDescend && stratum.descend(solver.model)) {
        counters.strata++;
      } else if (this.pending.length > 0) {
        yield* this.relaxPending();
        if (options.delayAcrossStrata && foundModel) stratum.returnToTop();
      } else {
        throw new InternalError('a model of all soft literals costs more than the lower bound');
      }
    }
  }

  /** Publishes the lower bound, too. */
  private isProved(): boolean {
    const { bounds } = this.setup;
    bounds.raiseLower(this.objective.lower);
    if (this.solver.inconsistent) this.failedConditions = [];
    return this.failedConditions !== undefined || this.objective.lower >= bounds.exactUpper;
  }

  private *prepare(): Slices {
    const { solver, objective, oracle } = this;
    const { options, library } = this.setup;
    for (const lit of objective.weights.keys()) {
      solver.freeze(lit >> 1);
      solver.branching.phases.save(lit);
    }
    objective.settleConditions([...oracle.conditions]);
    if (options.atMostOnes) yield* this.mergeAtMostOnes();
    if (library) yield* library.replay(objective, oracle.conditions);
  }

  private *mergeAtMostOnes(): Slices {
    const { solver, objective } = this;
    const { counters, random, library } = this.setup;
    const groups =
      library?.atMostOnes ?? (yield* findAtMostOnes(solver, objective.weights, random));
    if (library) library.atMostOnes = groups;
    for (const group of groups) {
      const weighted = group.filter((lit) => objective.weightOf(lit) > 0n);
      if (weighted.length < 2) continue;
      objective.mergeAtMostOne(weighted);
      counters.atMostOnes++;
      if (solver.endsSlice()) yield;
    }
  }

  private startRound(): void {
    const { objective } = this;
    const { options, counters, bounds } = this.setup;
    objective.settleFixed();
    if (options.harden) counters.hardenedLiterals += objective.harden(bounds.exactUpper);
    this.stratum.refill();
  }

  /**
   * Pays for cores until what is left of the stratum has a model, and says whether it got there.
   * Relaxing them only afterwards (Berg and Järvisalo) keeps these calls easy and the cores small.
   */
  private *collectCores(): Slices<boolean> {
    const { solver, oracle, stratum, shrinker } = this;
    const { options } = this.setup;
    while (!this.isProved()) {
      if (!options.harvestCores || !(yield* this.payForHarvest())) {
        const { conflicts } = solver;
        const found = yield* oracle.solve(stratum.assumptions);
        if (!found) return true;
        const spent = solver.conflicts - conflicts;
        const core = yield* shrinker.shrink(found);
        yield* this.payFor(yield* shrinker.choose(core, stratum.assumptions, spent));
      }
      stratum.dropSpent();
      // With neither strata nor delay, weights split into ever smaller rests and the bound crawls.
      if (!options.delayTotalizers && options.stratify) break;
    }
    return false;
  }

  /** Says whether there was any core. */
  private *payForHarvest(): Slices<boolean> {
    const { solver, stratum } = this;
    const start = solver.work;
    const cores = this.oracle.harvest(stratum.assumptions);
    const repaidAt = 2 * solver.work - start;
    for (const core of cores) {
      const isLarge = core.lits.length > SIZE_SLACK * cores[0].lits.length;
      if (isLarge && solver.work > repaidAt) break;
      if (!core.lits.every((lit) => stratum.includes(lit))) continue;
      this.setup.counters.harvestedCores++;
      yield* this.payFor(yield* this.shrinker.shrink(core));
    }
    return cores.length > 0;
  }

  private *payFor(core: Core): Slices {
    const { counters } = this.setup;
    const compensations = core.lits.length > 1 ? this.resolver.resolve(core.lits) : undefined;
    const paid = this.pay(core);
    if (!paid) return;
    this.stratum.noteSpending(core.lits);
    counters.cores++;
    counters.coreLiterals += core.lits.length;
    if (this.pending.length > 0) counters.delayedCores++;
    this.pending.push({ ...paid, compensations });
    if (this.solver.endsSlice()) yield;
  }

  /** A core without soft literals cannot be paid for: it ends the search. */
  private pay(core: Core): PaidCore | undefined {
    this.oracle.learn(core);
    if (core.lits.length > 0) return this.objective.pay(core);
    this.failedConditions = core.conditions;
    return undefined;
  }

  private *relaxPending(): Slices {
    const { pending } = this;
    pending.reverse();
    while (pending.length > 0 && !this.isProved()) {
      const limit = this.relax(pending.pop()!);
      if (this.setup.options.exhaustCores) yield* this.exhaust(limit);
      if (this.solver.endsSlice()) yield;
    }
  }

  private relax(core: PendingCore): Lit | undefined {
    const { counters } = this.setup;
    if (core.compensations) {
      counters.readOnceCores++;
      return void this.objective.compensate(core, core.compensations);
    }
    if (core.lits.length > 1) counters.totalizers++;
    const limit = this.objective.relax(core);
    counters.sharedCounts = this.definitions.counts?.reusedCount ?? 0;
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
