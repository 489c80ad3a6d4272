/**
 * Core-guided search: assume that the soft literals hold, and while they cannot, pay for a core and
 * relax it. A model that satisfies all of the rewritten soft literals costs the lower bound.
 */
import { assert, CHECKED } from '../../shared/base/assert.js';
import { InternalError } from '../../shared/base/errors.js';
import type { Lit } from '../../shared/problem/literals.js';
import { findAtMostOnes } from '../cdcl/at-most-one.js';
import type { LoadedSofts, SoftLiterals } from '../cdcl/load.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { Audit } from './audit.js';
import { CoreChooser } from './choose.js';
import { Definitions } from './definitions.js';
import { Objective } from './objective.js';
import { Oracle } from './oracle.js';
import { ReadOnceResolver } from './read-once.js';
import { Relaxer } from './relaxer.js';
import type { Core, CoreSetup, Slices } from './setup.js';
import { CoreShrinker } from './shrink.js';
import { Stratum } from './stratum.js';

/**
 * A harvested core this much larger than the smallest waits for the next harvest, which may have
 * better. But it waits only if the cores before it took as much work as another harvest would.
 */
const SIZE_SLACK = 1.5;

export class CoreSearch {
  private readonly oracle: Oracle;
  private readonly objective: Objective;
  private readonly stratum: Stratum;
  private readonly shrinker: CoreShrinker;
  private readonly chooser: CoreChooser;
  private readonly relaxer: Relaxer;
  /** The cores that other threads have sent since the last SAT call. */
  private readonly received: Core[] = [];
  private readonly steps = this.search();

  constructor(
    private readonly solver: SatSolver,
    softs: LoadedSofts,
    private readonly setup: CoreSetup,
  ) {
    const { options, random, bounds, library } = setup;
    const audit = CHECKED && bounds.witness ? new Audit(bounds.witness) : undefined;
    const definitions = library?.definitions ?? new Definitions(solver, options.shareCounts, audit);
    this.oracle = new Oracle(solver, softs, setup);
    this.objective = new Objective(solver, softs, definitions, audit, library?.keep);
    if (options.shuffleSofts) this.objective.shuffle(random);
    this.stratum = new Stratum(this.objective, options);
    this.shrinker = new CoreShrinker(this.oracle, this.objective, setup);
    this.chooser = new CoreChooser(this.oracle, this.objective, this.shrinker, setup);
    const resolver = new ReadOnceResolver(solver, softs, options.readOnceSteps);
    this.relaxer = new Relaxer(this.oracle, this.objective, resolver, setup);
    if (options.importCores) {
      solver.sharing.onCore = (clause) => {
        const lits = Array.from(clause, (lit) => lit ^ 1);
        this.received.push({ lits, conditions: [], isImported: true });
      };
    }
  }

  /** Set once the clauses leave no model: the conditions that this rests on. */
  get failedConditions(): readonly Lit[] | undefined {
    return this.solver.inconsistent ? [] : this.relaxer.failedConditions;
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
    this.solver.sharing.onCore = undefined;
    this.relaxer.relaxAtOnce();
    objective.settleFixed();
    objective.extendAll(this.setup.bounds.exactUpper);
    return { weights: objective.weights, offset: objective.lower };
  }

  /**
   * Literals that can all hold in just the optimal models. Call it once `run` has proved the optimum.
   */
  conditionsOfOptimum(): Lit[] {
    assert(!this.setup.options.harden, 'no optimal model has been hardened away');
    this.relaxer.relaxAtOnce();
    return [...this.oracle.conditions, ...this.objective.weights.keys()];
  }

  private *search(): Slices {
    const { solver, stratum, relaxer } = this;
    const { options, counters } = this.setup;
    yield* this.prepare();
    while (!this.isProved()) {
      this.startRound();
      const foundModel = yield* this.collectCores();
      if (this.isProved()) return;
      const mayDescend = foundModel && (options.delayAcrossStrata || !relaxer.hasPending);
      if (mayDescend && stratum.descend(solver.model)) {
        counters.strata++;
      } else if (relaxer.hasPending) {
        yield* relaxer.relaxUntil(() => this.isProved());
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
      const hasPaid =
        (yield* this.payForReceived()) || (options.harvestCores && (yield* this.payForHarvest()));
      if (!hasPaid) {
        const { conflicts } = solver;
        const found = yield* oracle.solve(stratum.assumptions);
        if (!found) return true;
        const spent = solver.conflicts - conflicts;
        const core = yield* shrinker.shrink(found);
        const chosen = yield* this.chooser.choose(core, stratum.assumptions, spent);
        yield* this.payForBest([chosen, ...this.takeReceived()]);
      }
      stratum.dropSpent();
      // With neither strata nor delay, weights split into ever smaller rests and the bound crawls.
      if (!options.delayTotalizers && options.stratify) break;
    }
    return false;
  }

  /** Says whether any lay in the stratum. */
  private *payForReceived(): Slices<boolean> {
    const cores = this.takeReceived();
    yield* this.payForBest(cores);
    return cores.length > 0;
  }

  private takeReceived(): Core[] {
    if (this.solver.sharing.onCore) this.solver.sharing.trade(this.solver);
    return this.received.splice(0).filter(this.isInStratum);
  }

  /** Goes from the best core to the worst, and skips those that the earlier ones have spent. */
  private *payForBest(cores: Core[]): Slices {
    for (const core of cores.sort(this.chooser.betterFirst)) {
      if (!this.isInStratum(core)) continue;
      if (core.isImported) this.setup.counters.importedCores++;
      yield* this.payFor(core);
    }
  }

  private readonly isInStratum = ({ lits }: Core): boolean =>
    lits.every((lit) => this.stratum.includes(lit));

  /** Says whether there was any core. */
  private *payForHarvest(): Slices<boolean> {
    const { solver, stratum } = this;
    const start = solver.work;
    const cores = this.oracle.harvest(stratum.assumptions);
    const repaidAt = 2 * solver.work - start;
    for (const core of cores) {
      const isLarge = core.lits.length > SIZE_SLACK * cores[0].lits.length;
      if (isLarge && solver.work > repaidAt) break;
      if (!this.isInStratum(core)) continue;
      this.setup.counters.harvestedCores++;
      yield* this.payFor(yield* this.shrinker.shrink(core));
    }
    return cores.length > 0;
  }

  private *payFor(core: Core): Slices {
    this.relaxer.take(core);
    this.setup.team?.noteCore();
    this.stratum.noteSpending(core.lits);
    if (this.solver.endsSlice()) yield;
  }
}
