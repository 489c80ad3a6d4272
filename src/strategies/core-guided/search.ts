/**
 * Core-guided search: assume that the soft literals hold, and while they cannot, pay for a core and
 * relax it. A model that satisfies all of the rewritten soft literals costs the lower bound.
 */
import { findAtMostOnes } from '../../kernels/cdcl/at-most-one.js';
import { loadHardClauses, loadSoftClauses, type SoftLiterals } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Search } from '../../shared/engine.js';
import { InternalError } from '../../shared/errors.js';
import { isTrue, type Lit } from '../../shared/literals.js';
import type { Context } from './engine.js';
import { Incumbent } from './incumbent.js';
import { type Core, Objective } from './objective.js';
import { CoreShrinker } from './shrink.js';
import { Stratum } from './stratum.js';

type Steps = Generator<void, void, void>;

export function* search(context: Context): Search {
  const { problem, features } = context;
  const solver = new SatSolver(problem.varCount, context);
  solver.reserveVariables(problem.varCount + features.softCount - features.unitSoftCount);
  yield* loadHardClauses(solver, problem);
  const softs = yield* loadSoftClauses(solver, problem, false);
  yield* new CoreSearch(solver, softs, context).run();
  return 'exhausted';
}

class CoreSearch {
  private readonly objective: Objective;
  private readonly stratum: Stratum;
  private readonly incumbent: Incumbent;
  private readonly shrinker: CoreShrinker;
  /** Paid for, but not yet relaxed. */
  private pending: Core[] = [];

  constructor(
    private readonly solver: SatSolver,
    softs: SoftLiterals,
    private readonly context: Context,
  ) {
    this.objective = new Objective(solver, softs);
    this.stratum = new Stratum(this.objective, context.options);
    this.incumbent = new Incumbent(solver, softs, context);
    this.shrinker = new CoreShrinker(solver, this.objective, this.incumbent, context);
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
      if (this.pending.length > 0) {
        yield* this.relaxPending();
      } else if (foundModel && !this.isProved()) {
        if (!stratum.descend((lit) => isTrue(solver.model, lit))) {
          throw new InternalError('a model of all soft literals costs more than the lower bound');
        }
        counters.strata++;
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
  private *collectCores(): Generator<void, boolean, void> {
    const { solver, objective, stratum } = this;
    const { options, counters } = this.context;
    while (!this.isProved()) {
      if ((yield* solver.solve(stratum.assumptions)) === 'sat') {
        this.incumbent.offer();
        return true;
      }
      const lits = yield* this.shrinker.shrink(solver.core);
      if (solver.inconsistent) break;
      counters.cores++;
      counters.coreLiterals += lits.length;
      if (this.pending.length > 0) counters.delayedCores++;
      solver.addClause(lits.map((lit) => lit ^ 1));
      this.pending.push(objective.pay(lits));
      stratum.dropSpent(lits);
      if (!options.delayTotalizers) break;
    }
    return false;
  }

  private *relaxPending(): Steps {
    const { solver, objective } = this;
    const { options, counters } = this.context;
    for (const core of this.pending.splice(0)) {
      if (this.isProved()) return;
      for (const lit of core.lits) objective.extend(lit);
      if (core.lits.length === 1) continue;
      const limit = objective.relax(core);
      counters.totalizers++;
      if (options.exhaustCores) yield* this.exhaust(limit);
      if (solver.endsSlice()) yield;
    }
  }

  /** Often more than one literal of a core must be false, whatever the other soft literals do. */
  private *exhaust(first: Lit): Steps {
    const { solver, objective } = this;
    const { options, counters } = this.context;
    for (let limit: Lit | undefined = first; limit !== undefined; limit = objective.extend(limit)) {
      const answer = yield* solver.solve([limit], options.probeConflicts);
      if (answer === 'sat') this.incumbent.offerIfPromising();
      if (answer !== 'unsat') return;
      solver.addClause([limit ^ 1]);
      objective.pay([limit]);
      counters.exhaustedBounds++;
    }
  }
}
