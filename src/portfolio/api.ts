/** What `solve` takes and gives. */
import type { Assignment } from '../shared/problem/literals.js';
import type { OptionValue } from '../shared/engine/options.js';

/** Option values by owner, which is an engine's name, `simplify` or `portfolio`. */
export type OptionOverrides = Readonly<Record<string, Readonly<Record<string, OptionValue>>>>;

export interface SolveOptions {
  /** Worker threads. The default follows the cores and the container's CPU quota. */
  readonly threads?: number;
  /** Seconds, after which the best model so far is returned. */
  readonly timeLimit?: number;
  /** Megabytes for the whole process. */
  readonly memoryLimit?: number;
  /** With one thread, the same seed gives the same run. */
  readonly seed?: number;
  /** Trust no floating point: only exact arithmetic, or a proved bound on rounding, may prove. */
  readonly exact?: boolean;
  /** The engines to run. The default is all that suit the instance. */
  readonly engines?: readonly string[];
  /** For example `{ maxsatz: { failedLiterals: false } }`. */
  readonly options?: OptionOverrides;
  /** A model to start from: 0 or 1 for each variable. It must keep the hard clauses. */
  readonly start?: ArrayLike<number>;
  /** Ends the run early. `solve` then resolves with the best model so far. */
  readonly signal?: AbortSignal;
  /** Called when a bound moves, and a few times a second in between. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called when a worker fails or the memory limit cuts the portfolio down. */
  readonly onWarning?: (message: string) => void;
}

export type Status = 'optimal' | 'unsatisfiable' | 'feasible' | 'unknown';

export interface EngineReport {
  readonly name: string;
  readonly state: 'running' | 'finished' | 'gave-up' | 'failed' | 'stopped';
  /** Time spent searching, summed over the threads. */
  readonly seconds: number;
  /** How many threads have run it. */
  readonly threads: number;
  readonly counters: Readonly<Record<string, number>>;
}

/** What one thread has done in the latest race of the engines. */
export interface ThreadReport {
  /** The seconds of each engine that has run on it. */
  readonly engines: Readonly<Record<string, number>>;
  readonly idleSeconds: number;
}

export interface Progress {
  /** The cost of `model`; null while there is none. */
  readonly cost: bigint | null;
  readonly lowerBound: bigint;
  /** The best model so far, checked against the formula: variable v is at index v - 1. */
  readonly model: Assignment | null;
  /** The engine that found `model`, or `start` or `simplify`. */
  readonly foundBy: string | null;
  readonly seconds: number;
  readonly engines: readonly EngineReport[];
  readonly threads?: readonly ThreadReport[];
}

export interface SolveResult extends Progress {
  readonly status: Status;
  /** The soft clauses that `model` falsifies, by position among all clauses, from 1. */
  readonly falsified: readonly number[];
  /** The engine whose lower bound ended the run, or `simplify`; null without a proof. */
  readonly provedBy: string | null;
  /** The time and counters of the simplification before the search. */
  readonly simplification: Pick<EngineReport, 'seconds' | 'counters'>;
  /** Time that workers had nothing to do, summed over the threads. */
  readonly idleSeconds: number;
  readonly warnings: readonly string[];
}

/** A result whose `Fields` are known not to be null once its status says that there is a model. */
export type ByStatus<Result extends { readonly status: Status }, Fields extends keyof Result> =
  | (Result & { readonly status: 'optimal' | 'feasible' } & {
      readonly [Field in Fields]: NonNullable<Result[Field]>;
    })
  | (Result & { readonly status: 'unsatisfiable' | 'unknown' });

/** A `SolveResult` that narrows on `status`. */
export type Answer = ByStatus<SolveResult, 'cost' | 'model' | 'foundBy'>;
