/**
 * Core-guided search: assume that the soft literals hold, and while they cannot, pay for a core and
 * relax it. A model that satisfies all of the rewritten soft literals costs the lower bound.
 */
import { findAtMostOnes } from '../../kernels/cdcl/at-most-one.js';
import { loadHardClauses, loadSoftClauses, type LoadedSofts } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Search } from '../../shared/engine/engine.js';
import { InternalError } from '../../shared/base/errors.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import { harvestCores } from './harvest.js';
import { Incumbent } from './incumbent.js';
import type { Compensation } from './max-resolution.js';
import { type Core, Objective } from './objective.js';
import { ReadOnceResolver } from './read-once.js';
import { vary } from './replicas.js';
import { CoreShrinker } from './shrink.js';
import { Stratum } from './stratum.js';

type Steps<Result = void> = Generator<void, Result, void>;

export function* search(given: Context): Search {
  const context = vary(given);
  const { problem, features } = context;
  const solver = new SatSolver(problem.varCount, context);
  solver.reserveVariables(problem.varCount + features.softCount - features.unitSoftCount);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  yield* new CoreSearch(solver, softs, context).run();
  return 'exhausted';
}

/** Paid for, but not yet relaxed. With `compensations`, those take the place of a totalizer. */
interface PendingCore extends Core {
  readonly compensations: Compensation[] | undefined;
}

class CoreSearch {
  private readonly objective: Objective;
  private readonly stratum: Stratum;
  private readonly incumbent: Incumbent;
  private readonly shrinker: CoreShrinker;
  private readonly resolver: ReadOnceResolver;
  private readonly pending: PendingCore[] = [];

  constructor(
    private readonly solver: SatSolver,
    softs: LoadedSofts,
    private readonly context: Context,
  ) {
    const { options, random } = context;
    this.objective = new Objective(solver, softs);
    if (options.shuffleSofts) this.objective.shuffle(random);
    this.stratum = new Stratum(this.objective, options);
    this.incumbent = new Incumbent(solver, softs, context);
    this.shrinker = new CoreShrinker(solver, this.objective, this.incumbent, context);
    this.resolver = new ReadOnceResolver(solver, softs, options.readOnceSteps);
  }

  /** Returns once no model can be better than the best one. */
  *run(): Steps {
    const { solver, objective, stratum } = this;
    const { options, counters } = this.context;
    for (const lit of objective.weights.keys()) solver.branching.phases.save(lit);
    if (options.atMostOnes) yield* this.mergeAtMostOnes();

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
    const { bounds } = this.context;
    bounds.raiseLower(this.objective.lower);
    return this.solver.inconsistent || this.objective.lower >= bounds.exactUpper;
  }

  private *mergeAtMostOnes(): Steps {
    const { solver, objective, context } = this;
    for (const group of yield* findAtMostOnes(solver, objective.weights, context.random)) {
      objective.mergeAtMostOne(group);
      context.counters.atMostOnes++;
      if (solver.endsSlice()) yield;
    }
  }

  private startRound(): void {
    const { objective } = this;
    const { options, counters, bounds } = this.context;
    objective.settleFixed();
    if (options.harden) counters.hardenedLiterals += objective.harden(bounds.exactUpper);
    this.stratum.refill();
  }

  /**
   * Pays for cores until what is left of the stratum has a model, and says whether it got there.
   * Relaxing them only afterwards (Berg and Järvisalo) keeps these calls easy and the cores small.
   */
  private *collectCores(): Steps<boolean> {
    const { solver, stratum } = this;
    const { options, counters } = this.context;
    while (!this.isProved()) {
      const harvest = options.harvestCores ? harvestCores(solver, stratum.assumptions) : [];
      for (const core of harvest) {
        if (!core.every((lit) => stratum.includes(lit))) continue;
        counters.harvestedCores++;
        yield* this.payFor(core);
      }
      if (harvest.length === 0) {
        if ((yield* solver.solve(stratum.assumptions)) === 'sat') {
          this.incumbent.offer();
          return true;
        }
        yield* this.payFor(solver.core);
      }
      stratum.dropSpent();
      // With neither strata nor delay, weights split into ever smaller rests and the bound crawls.
      if (!options.delayTotalizers && options.stratify) break;
    }
    return false;
  }

  private *payFor(found: Lit[]): Steps {
    const { solver } = this;
    const { counters } = this.context;
    const lits = yield* this.shrinker.shrink(found);
    if (solver.inconsistent) return;
    counters.cores++;
    counters.coreLiterals += lits.length;
    if (this.pending.length > 0) counters.delayedCores++;
    const compensations = lits.length > 1 ? this.resolver.resolve(lits) : undefined;
    solver.addClause(lits.map((lit) => lit ^ 1));
    this.pending.push({ ...this.objective.pay(lits), compensations });
    if (solver.endsSlice()) yield;
  }

  private *relaxPending(): Steps {
    const { solver, objective } = this;
    const { options, counters } = this.context;
    for (const core of this.pending.splice(0)) {
      if (this.isProved()) return;
      for (const lit of core.lits) objective.extend(lit);
      if (core.compensations) {
        counters.readOnceCores++;
        for (const clauses of core.compensations) objective.addSoft(clauses, core.weight);
      } else if (core.lits.length > 1) {
        counters.totalizers++;
        const limit = objective.relax(core);
        if (options.exhaustCores) yield* this.exhaust(limit);
      }
      if (solver.endsSlice()) yield;
    }
  }

  /** Often more than one literal of a core must be false, whatever the other soft literals do. */
  private *exhaust(first: Lit): Steps {
    const { objective } = this;
    for (let limit: Lit | undefined = first; limit !== undefined; limit = objective.extend(limit)) {
      if (!(yield* this.shrinker.refutes([limit]))) return;
      this.solver.addClause([limit ^ 1]);
      objective.pay([limit]);
      this.context.counters.exhaustedBounds++;
    }
  }
}
