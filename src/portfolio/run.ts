/**
 * The one run behind the command and every function of the library. It owns the limits and the
 * warnings, which may span several solves, and takes each statement through its stages.
 */
import { InternalError } from '../shared/base/errors.js';
import { inTurns, type Steps } from '../shared/base/turns.js';
import type { Answer, Progress, SolveOptions, SolveResult } from './api.js';
import { Incumbent } from './incumbent.js';
import { Limits, threadsWithin } from './limits.js';
import { usableCores, optimiseLater } from './machine.js';
import type { Peers } from './peers.js';
import { pool } from './threads/pool.js';
import type { Searcher } from './session.js';
import { checkSolveOptions, MAX_THREADS } from './settings.js';
import { StageSearch } from './stage-search.js';
import type { Statement } from './statement.js';
import { Tally } from './tally.js';

/** What holds for all the solves of a run. */
export type RunOptions = Omit<SolveOptions, 'start' | 'onProgress'>;

export interface Surroundings {
  /** The calling thread has nothing else to do, as in the command, and may search throughout. */
  readonly ownsThread?: boolean;
}

export interface SolveSetup extends Pick<SolveOptions, 'onProgress'> {
  /** Keeps what is learnt for the next solve, or writes a proof of this one. */
  readonly session?: Searcher;
}

/** Reading that takes this long will be followed by a search that wants its workers. */
const SLOW_READING_MILLISECONDS = 30;

const NO_ANSWER = { cost: null, lowerBound: 0n, model: null, foundBy: null } as const;

export class Run {
  readonly limits: Limits;
  readonly threads: number;
  /** Other machines, which every race from now on is shared with. */
  peers: Peers | undefined;
  private readonly started = performance.now();
  private readonly warnings = new Set<string>();

  /** Rejects with an `InputError` for bad options. */
  static async within<Result>(
    options: RunOptions,
    work: (run: Run) => Promise<Result>,
    surroundings: Surroundings = {},
  ): Promise<Result> {
    const run = new Run(options, surroundings);
    try {
      return await work(run);
    } finally {
      run.close();
    }
  }

  /** The caller must `close` it. */
  constructor(
    readonly options: RunOptions,
    readonly surroundings: Surroundings = {},
  ) {
    checkSolveOptions(options);
    const wanted = options.threads ?? Math.min(usableCores(), MAX_THREADS);
    this.threads = Math.min(wanted, threadsWithin(options.memoryLimit));
    if (this.threads < wanted) {
      this.warn(`the memory limit leaves room for ${this.threads} of ${wanted} threads`);
    }
    this.limits = new Limits(options, this.warn);
  }

  async solve(
    source: Statement | Promise<Statement>,
    { onProgress, session }: SolveSetup = {},
  ): Promise<Answer> {
    const statement = await this.receive(source);
    if (!statement) return this.noAnswer;

    const tally = new Tally();
    const progress = (): Progress => {
      const { cost, lowerBound, model, foundBy } = incumbent;
      const { engines, threads } = tally;
      return { cost, lowerBound, model, foundBy, seconds: this.seconds, engines, threads };
    };
    const report = (): void => onProgress?.(progress());
    const incumbent = new Incumbent(statement, report);
    incumbent.takeStart();

    let stage = await this.inTurns(statement.firstStage());
    while (stage) {
      const search = new StageSearch(stage, { run: this, incumbent, tally, session, report });
      const optimum = await search.findOptimum();
      if (optimum === undefined || incumbent.isSettled) break;
      if (!stage.next) throw new InternalError('the clauses and the statement differ in cost');
      stage = await this.inTurns(stage.next(optimum));
    }
    return { ...incumbent.verdict, lowerBound: incumbent.lowerBound, ...this.summary(tally) };
  }

  /** Undefined if a limit is reached first. */
  inTurns<Result>(steps: Steps<Result>): Promise<Result | undefined> {
    return inTurns(steps, () => this.limits.isReached);
  }

  /** Boots the workers ahead of a search that will need them. */
  warmUp(): void {
    const { ownsThread } = this.surroundings;
    if (ownsThread && this.threads >= usableCores()) optimiseLater();
    // Any more would take the core of the thread that is reading or simplifying.
    const threads = Math.min(this.threads, usableCores());
    pool.warm(ownsThread ? Math.max(1, threads - 1) : threads);
  }

  readonly warn = (message: string): void => {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.options.onWarning?.(message);
  };

  get allWarnings(): string[] {
    return [...this.warnings];
  }

  close(): void {
    this.limits.release();
  }

  private get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** What there is to say if the limits are reached before the problem is known. */
  get noAnswer(): Answer {
    const verdict = { status: 'unknown', falsified: [], provedBy: null } as const;
    return { ...NO_ANSWER, ...verdict, ...this.summary(new Tally()) };
  }

  /** Waits for a problem to be read. Undefined if the limits are long past first. */
  async receive<Read>(source: Read | Promise<Read>): Promise<Read | undefined> {
    if (!(source instanceof Promise)) return source;
    const timer = setTimeout(() => this.warmUp(), SLOW_READING_MILLISECONDS);
    try {
      return await Promise.race([source, this.limits.overdue()]);
    } finally {
      clearTimeout(timer);
    }
  }

  private summary({ engines, threads, simplification, idleSeconds }: Tally): Summary {
    const { seconds, allWarnings: warnings } = this;
    return { seconds, engines, threads, simplification, idleSeconds, warnings };
  }
}

type Summary = Pick<
  SolveResult,
  'seconds' | 'engines' | 'threads' | 'simplification' | 'idleSeconds' | 'warnings'
>;
