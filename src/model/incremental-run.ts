/** One incremental solve: the resident search at first alone, and then in a race with the workers. */
import type { EngineReport, Progress, SolveOptions, SolveResult } from '../portfolio/api.js';
import { Incumbent } from '../portfolio/incumbent.js';
import type { Portfolio } from '../portfolio/solve.js';
import { greatest } from '../shared/base/bigints.js';
import { evaluate, type Formula, HARD } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import { Deadline } from './deadline.js';
import type { Findings, Resident } from '../shared/engine/resident.js';

/** What results call the resident search. */
const RESIDENT = 'incremental';

interface Contestants {
  readonly resident: Resident | undefined;
  /** The last clauses of the formula are this many assumptions. */
  readonly assumptionCount: number;
  /** In slices. */
  readonly headStart: number;
  /** Starts the workers, unless they are there already. */
  portfolio(): Portfolio;
}

export class IncrementalRun {
  wasWonByWorkers = false;

  private readonly incumbent = new Incumbent();
  private readonly deadline: Deadline;
  private resident: Resident | undefined;
  private residentSeconds = 0;
  private workerReports: readonly EngineReport[] = [];
  private reported: Pick<Progress, 'cost' | 'lowerBound'> = { cost: null, lowerBound: 0n };

  /** Pre: the options are checked. `closing` ends the run, as their signal does. */
  constructor(
    private readonly formula: Formula,
    private readonly options: SolveOptions,
    private readonly closing: AbortSignal,
  ) {
    this.deadline = new Deadline(options);
  }

  /** Starts from a model of an earlier formula, if it still is one. */
  tryModel(earlier: Assignment): void {
    const model = new Uint8Array(this.formula.varCount);
    model.set(earlier);
    const { cost, brokenHard } = evaluate(this.formula, model);
    if (brokenHard === undefined) this.incumbent.takeModel(this.formula, model, cost, 'start');
  }

  async solve(contestants: Contestants): Promise<SolveResult> {
    const { incumbent } = this;
    const { resident, assumptionCount, headStart } = contestants;
    this.resident = resident;
    const steps = resident?.solve(this.formula, assumptionCount, this.findings());
    if (steps) await inTurns(this.slicesOf(steps, headStart), () => this.isOver);
    const raced = this.isOver ? undefined : await this.race(contestants.portfolio(), steps);
    this.reportNews();
    const { status, falsified, provedBy } = incumbent;
    return {
      ...this.progress(provedBy === RESIDENT ? 'finished' : 'stopped'),
      status,
      falsified: falsified.map((clause) => clause + 1),
      provedBy,
      simplification: raced?.simplification ?? { seconds: 0, counters: {} },
      idleSeconds: raced?.idleSeconds ?? 0,
      warnings: raced?.warnings ?? [],
    };
  }

  private findings(): Findings {
    const { formula, incumbent } = this;
    return {
      get upper() {
        return incumbent.cost;
      },
      offerModel: (model) => incumbent.takeModel(formula, model, HARD, RESIDENT),
      raiseLower: (bound) => incumbent.takeLowerBound(bound, RESIDENT),
      refute: () => incumbent.takeRefutation(RESIDENT),
    };
  }

  private get isOver(): boolean {
    return this.incumbent.isSettled || this.deadline.isReached || this.closing.aborted;
  }

  private async race(portfolio: Portfolio, steps: Steps | undefined): Promise<SolveResult> {
    const { formula, incumbent } = this;
    const end = new AbortController();
    const stop = (): void => end.abort();
    const signals = [this.closing, this.options.signal];
    for (const signal of signals) signal?.addEventListener('abort', stop, { signal: end.signal });

    const racing = portfolio.solve(formula, {
      ...this.options,
      timeLimit: this.deadline.secondsLeft,
      start: incumbent.model ?? undefined,
      signal: end.signal,
      onProgress: (progress) => this.takeProgress(progress),
    });
    const searching =
      steps && inTurns(this.slicesOf(steps, Infinity), () => this.isOver || end.signal.aborted);
    // Whichever ends first stops the other, and neither is left running after a failure.
    await Promise.allSettled([racing.finally(stop), searching?.finally(stop)]);
    await searching;
    const result = await racing;

    this.wasWonByWorkers = result.provedBy !== null;
    this.takeProgress(result);
    if (result.status === 'unsatisfiable') incumbent.takeRefutation(result.provedBy!);
    if (result.status === 'optimal') incumbent.takeLowerBound(result.lowerBound, result.provedBy!);
    return result;
  }

  /** The workers' lower bound is shown, but waits for their result, which names its prover. */
  private takeProgress({ model, cost, foundBy, lowerBound, engines }: Progress): void {
    const { incumbent } = this;
    if (model && (incumbent.cost === null || cost! < incumbent.cost)) {
      incumbent.takeModel(this.formula, model, cost!, foundBy!);
    }
    this.workerReports = engines;
    this.report(lowerBound);
  }

  private *slicesOf(steps: Steps, count: number): Steps {
    for (let slice = 0; slice < count; slice++) {
      const started = performance.now();
      const { done } = steps.next();
      this.residentSeconds += (performance.now() - started) / 1000;
      if (done) return;
      yield this.reportNews();
    }
  }

  private reportNews(): void {
    const { cost, lowerBound } = this.incumbent;
    if (cost !== this.reported.cost || lowerBound > this.reported.lowerBound) this.report(0n);
  }

  private report(otherBound: bigint): void {
    const { cost, lowerBound } = this.incumbent;
    const bounds = [lowerBound, otherBound, this.reported.lowerBound];
    this.reported = { cost, lowerBound: bounds.reduce(greatest) };
    this.options.onProgress?.(this.progress('running'));
  }

  private progress(state: EngineReport['state']): Progress {
    const { resident, residentSeconds: seconds } = this;
    const { model, foundBy } = this.incumbent;
    const own = resident && {
      name: RESIDENT,
      state,
      seconds,
      threads: 1,
      counters: { ...resident.counters },
    };
    const engines = [...(own ? [own] : []), ...this.workerReports];
    return { ...this.reported, model, foundBy, seconds: this.deadline.seconds, engines };
  }
}
