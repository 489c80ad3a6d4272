/** One solve from start to end: read, simplify, race, and watch the limits throughout. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { zeroCounters } from '../shared/engine/engine.js';
import { measureFeatures } from '../shared/problem/features.js';
import type { Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import { withDefaults } from '../shared/engine/options.js';
import { costOf } from '../shared/problem/problem.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../simplify/options.js';
import { type Simplified, simplify } from '../simplify/simplify.js';
import { readsStatedFormulas } from '../strategies/registry.js';
import type { Progress, SolveOptions, SolveResult } from './api.js';
import { Incumbent } from './incumbent.js';
import { Limits } from './limits.js';
import { usableCores } from './machine.js';
import { makePlan } from './plan.js';
import { Race, type RaceListener } from './race.js';
import type { WorkerPool } from './worker-pool.js';

const LOOK_MILLISECONDS = 20;
const HEARTBEAT_MILLISECONDS = 200;
/** The longest that simplification keeps the event loop to itself. */
const TURN_MILLISECONDS = 10;
/** Checking a model of a huge formula is slow; this keeps it to a tenth of a core. */
const REST_PER_CHECK = 9;

export class Run {
  private readonly started = performance.now();
  private readonly incumbent = new Incumbent();
  private readonly warnings = new Set<string>();
  private readonly simplification = { seconds: 0, counters: zeroCounters(SIMPLIFY_COUNTERS) };
  private race: Race | undefined;
  private reportedAt = -Infinity;

  /** Pre: the options are checked, and the pool is idle. */
  constructor(
    private readonly pool: WorkerPool,
    private readonly options: SolveOptions,
  ) {}

  async solve(source: Formula | Promise<Formula>): Promise<SolveResult> {
    const limits = new Limits(this.options, {
      warn: (message) => this.warn(message),
      shedWorker: async () => (await this.race?.shedWorker()) ?? false,
    });
    void limits.reached.then(() => this.race?.stop());
    try {
      const formula = await Promise.race([source, limits.reached]);
      if (formula) await this.solveFormula(formula, limits);
    } finally {
      limits.release();
    }
    const { status, falsified, provedBy } = this.incumbent;
    return {
      ...this.progress(),
      status,
      falsified: falsified.map((clause) => clause + 1),
      provedBy,
      simplification: this.simplification,
      idleSeconds: this.race?.idleSeconds ?? 0,
      warnings: [...this.warnings],
    };
  }

  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.options.onWarning?.(message);
  }

  private async solveFormula(formula: Formula, limits: Limits): Promise<void> {
    const { incumbent, options } = this;
    const start = options.start && incumbent.takeStart(formula, options.start);
    if (start) this.report();

    const simplified = await this.simplify(formula, limits);
    if (!simplified) return;
    const { problem } = simplified;
    const listener = this.listenerFor(formula, simplified);
    const firstModel = problem.clauseCount
      ? simplified.firstModel
      : new Uint8Array(problem.varCount);
    listener.lowerBound(0n, 'simplify');
    if (firstModel) listener.model(firstModel, costOf(problem, firstModel) ?? 0n, 'simplify');
    if (incumbent.isSettled || limits.isReached) return;

    const features = measureFeatures(problem);
    const plan = makePlan({
      features,
      workers: this.pool.size,
      cores: usableCores(),
      engines: options.engines,
      overrides: options.options ?? {},
      memory: limits.memoryForEngines(this.pool.size),
      warn: (message) => this.warn(message),
    });
    const { seed = 0, exact = false } = options;
    this.race = new Race({ problem, features, plan, seed, exact }, this.pool, listener);
    const known = [firstModel, start && simplified.project(start)];
    await this.watch(
      this.race,
      known.filter((model) => model !== undefined),
    );
  }

  /** The result is undefined if a limit was reached or the formula was refuted. */
  private async simplify(formula: Formula, limits: Limits): Promise<Simplified | undefined> {
    const options = withDefaults(SIMPLIFY_OPTIONS, this.options.options?.simplify);
    const { counters } = this.simplification;
    const keepsStated = readsStatedFormulas(this.options.engines);
    const steps = simplify(formula, { options, counters, keepsStated });
    const started = performance.now();
    let turnStarted = started;
    while (!limits.isReached) {
      const step = steps.next();
      const now = performance.now();
      this.simplification.seconds = (now - started) / 1000;
      if (step.done) {
        if (!step.value) this.incumbent.takeRefutation('simplify');
        return step.value;
      }
      if (now - turnStarted < TURN_MILLISECONDS) continue;
      await nextTurn();
      turnStarted = performance.now();
    }
    return undefined;
  }

  private async watch(race: Race, knownModels: Assignment[]): Promise<void> {
    try {
      race.start(knownModels);
      let rest = LOOK_MILLISECONDS;
      while (!this.incumbent.isSettled) {
        await race.wait(rest);
        if (race.isOver) break;
        const lookedAt = performance.now();
        race.collect();
        if (lookedAt - this.reportedAt > HEARTBEAT_MILLISECONDS) this.report();
        rest = Math.max(LOOK_MILLISECONDS, REST_PER_CHECK * (performance.now() - lookedAt));
      }
    } finally {
      await race.finish();
    }
  }

  /** Maps what is found about the simplified problem back to the formula. */
  private listenerFor(formula: Formula, simplified: Simplified): RaceListener {
    const { incumbent } = this;
    const unscale = (cost: bigint): bigint => simplified.offset + simplified.scale * cost;
    return {
      model: (model, cost, finder) => {
        const before = incumbent.cost;
        incumbent.takeModel(formula, simplified.restore(model), unscale(cost), finder);
        if (incumbent.cost !== before) this.report();
      },
      lowerBound: (bound, prover) => {
        const before = incumbent.lowerBound;
        incumbent.takeLowerBound(unscale(bound), prover);
        if (incumbent.lowerBound !== before) this.report();
      },
      refutation: (prover) => incumbent.takeRefutation(prover),
      warning: (message) => this.warn(message),
    };
  }

  private report(): void {
    this.reportedAt = performance.now();
    this.options.onProgress?.(this.progress());
  }

  private progress(): Progress {
    const { cost, lowerBound, model, foundBy } = this.incumbent;
    const seconds = (performance.now() - this.started) / 1000;
    return { cost, lowerBound, model, foundBy, seconds, engines: this.race?.engines ?? [] };
  }
}
