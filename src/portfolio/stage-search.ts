/** The search for the optimum of one stage: simplify, plan and race, beside a session if any. */
import { assert, CHECKED } from '../shared/base/assert.js';
import { inTurns } from '../shared/base/turns.js';
import { UNBOUNDED } from '../shared/board/board.js';
import { zeroCounters } from '../shared/engine/engine.js';
import { withDefaults } from '../shared/engine/options.js';
import { evaluate, type Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import { costOf } from '../shared/problem/problem.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../simplify/options.js';
import { type Simplified, simplify } from '../simplify/simplify.js';
import { readsStatedFormulas } from '../strategies/registry.js';
import { LineUp } from './line-up.js';
import { pool } from './threads/pool.js';
import type { Race } from './race.js';
import type { Run } from './run.js';
import type { Incumbent } from './incumbent.js';
import { Scouts } from './scouts.js';
import type { Favourite, Searcher, StartRace } from './session.js';
import { Standing } from './standing.js';
import type { Clausal, Stage } from './statement.js';
import type { Tally } from './tally.js';

/** What the stages of one solve have in common. */
interface Solve {
  readonly run: Run;
  readonly incumbent: Incumbent;
  readonly tally: Tally;
  readonly session: Searcher | undefined;
  readonly report: () => void;
}

/** A larger formula is seldom done before the workers have booted. */
const MAX_EASY_LITERALS = 5000;

const NO_WORKERS =
  'this bundle has no worker file, so the solve runs in the calling thread alone. ' +
  'To get threads back, mark maxfolio as external in the bundler and install it beside the bundle';

export class StageSearch {
  private readonly standing: Standing;

  constructor(
    private readonly stage: Stage,
    private readonly solve: Solve,
  ) {
    this.standing = new Standing(stage, solve.incumbent, solve.run.limits.signal);
  }

  /** Undefined if there is no model, or if the search ends before it knows. */
  async findOptimum(): Promise<bigint | undefined> {
    const { stage, standing } = this;
    const { run, session, tally } = this.solve;
    try {
      const race: StartRace = (favourite) => this.simplifyAndRace(favourite);
      if (session) await session.search(stage, { standing, tally, run }, race);
      else await race();
      return standing.optimum;
    } finally {
      standing.end();
    }
  }

  /** Returns the best model so far as one of the clauses. */
  private async startFromIncumbent(clausal: Clausal): Promise<Assignment | undefined> {
    const { standing } = this;
    const { model, foundBy } = this.solve.incumbent;
    if (!model) return undefined;
    // The clauses are then the statement, and the standing began at this model's cost.
    if (!clausal.extend) return model;
    const start = await inTurns(clausal.extend(model), () => standing.isOver);
    if (start) standing.takeModel(start, evaluate(clausal.formula, start).cost, foundBy!);
    return start;
  }

  private async simplifyAndRace(favourite: Favourite | undefined): Promise<void> {
    const { stage, standing } = this;
    const { run, tally, report } = this.solve;
    const clausal = await inTurns(stage.clauses(), () => standing.isOver);
    if (!clausal) return;
    const start = await this.startFromIncumbent(clausal);
    if (standing.isOver) return;
    if (clausal.formula.lits.length > MAX_EASY_LITERALS) run.warmUp();
    const scouts = new Scouts(run, tally, standing, report);
    const simplified = await this.simplify(clausal.formula, scouts).finally(() => scouts.recall());
    if (!simplified) return;
    const firstModel = this.takeFindings(simplified);
    if (standing.isOver) return;

    const race = await this.prepareRace(clausal, simplified, favourite);
    if (!race) return;
    if (firstModel) race.offerModel(firstModel);
    for (const known of [start, scouts.model])
      if (known) race.offerModel(simplified.project(known));
    await tally.following(race, () => this.runFor(race, favourite?.milliseconds));
  }

  /** Takes the bound that simplification has proved and any model that it found, and returns that. */
  private takeFindings(simplified: Simplified): Assignment | undefined {
    const { problem } = simplified;
    const listener = this.standing.listenerFor(simplified);
    const model = problem.clauseCount ? simplified.firstModel : new Uint8Array(problem.varCount);
    listener.lowerBound(0n, 'simplify');
    if (model) listener.model(model, costOf(problem, model) ?? 0n, 'simplify');
    return model;
  }

  /** Undefined if the search is over meanwhile, or if the favourite would not be in the race. */
  private async prepareRace(
    clausal: Clausal,
    simplified: Simplified,
    favourite: Favourite | undefined,
  ): Promise<Race | undefined> {
    const { run, report } = this.solve;
    if (!pool.isAvailable) run.warn(NO_WORKERS);
    const hosts = pool.isAvailable ? run.threads : 1;
    const lineUp = new LineUp(simplified.problem, hosts, run);
    const seat = await run.peers?.join(clausal.formula, simplified.problem, hosts);
    if (this.standing.isOver) return undefined;
    let plan = lineUp.plan({ firstThread: seat?.firstThread });
    if (favourite) {
      if (!plan.entrants.some(({ name }) => name === favourite.name)) return undefined;
      plan = lineUp.plan({ engines: [favourite.name] });
    }
    return lineUp.race(plan, {
      listener: this.standing.listenerFor(simplified),
      heartbeat: report,
      seat,
      witness: CHECKED ? this.witnessOf(clausal, simplified) : undefined,
    });
  }

  private async runFor(race: Race, milliseconds: number | undefined): Promise<void> {
    const { signal } = this.standing;
    if (milliseconds === undefined) return race.run(signal);
    const timeUp = new AbortController();
    const clock = setTimeout(() => timeUp.abort('time is up'), milliseconds);
    await race.run(AbortSignal.any([signal, timeUp.signal])).finally(() => clearTimeout(clock));
  }

  /** The result is undefined if the search is over, which a refutation makes it too. */
  private async simplify(formula: Formula, scouts: Scouts): Promise<Simplified | undefined> {
    const { standing } = this;
    const { simplification } = this.solve.tally;
    const { engines, options: overrides } = this.solve.run.options;
    const options = withDefaults(SIMPLIFY_OPTIONS, overrides?.simplify);
    const counters = zeroCounters(SIMPLIFY_COUNTERS);
    const started = performance.now();
    const steps = simplify(formula, {
      options,
      counters,
      keepsStated: readsStatedFormulas(engines),
      onStart: (unsimplified) => scouts.send(unsimplified),
    });
    const simplified = await inTurns(steps, () => standing.isOver);
    simplification.seconds += (performance.now() - started) / 1000;
    for (const name of Object.keys(counters) as (keyof typeof counters)[]) {
      simplification.counters[name] += counters[name];
    }
    if (!simplified && !standing.isOver) standing.takeLowerBound(UNBOUNDED, 'simplify');
    return simplified;
  }

  private witnessOf({ formula, witness }: Clausal, simplified: Simplified): Assignment | undefined {
    if (!witness) return undefined;
    const { problem, offset, scale } = simplified;
    const projected = simplified.project(witness);
    const cost = costOf(problem, projected);
    assert(
      cost !== undefined && offset + scale * cost === evaluate(formula, witness).cost,
      'simplification keeps the optimum',
    );
    return projected;
  }
}
