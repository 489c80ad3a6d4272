/** The contract between an engine and the portfolio. */
import type { Bounds } from '../board/bounds.js';
import type { ClauseExchange } from '../board/clause-exchange.js';
import type { Features } from '../problem/features.js';
import type { OptionTable, OptionValues } from './options.js';
import type { Problem } from '../problem/problem.js';
import type { ProofLog } from './proof-log.js';
import type { Random } from '../base/random.js';
import type { Resident } from './resident.js';
import type { SubtreePool } from '../board/subtree-pool.js';
import type { Team } from '../board/team.js';

/** Each counter's name, and what it counts. */
export type CounterTable = Readonly<Record<string, string>>;
export type Counters<Table extends CounterTable = CounterTable> = {
  -readonly [Name in keyof Table]: number;
};

export function zeroCounters<Table extends CounterTable>(table: Table): Counters<Table> {
  return Object.fromEntries(Object.keys(table).map((name) => [name, 0])) as Counters<Table>;
}

export interface EngineContext<
  Options extends OptionTable = OptionTable,
  Counted extends CounterTable = CounterTable,
> {
  readonly problem: Problem;
  readonly features: Features;
  readonly options: OptionValues<Options>;
  /** The engine counts here, and the worker copies the values to the board after each slice. */
  readonly counters: Counters<Counted>;
  readonly random: Random;
  readonly bounds: Bounds;
  /** Which copy of the engine this is. Copy 0 runs the options as given; others may vary them. */
  readonly replica: number;
  /** Only an engine that `teamsUp` is given one, and only if it has company. */
  readonly team?: Team | undefined;
  /** The open subtrees that the copies of this engine share. */
  readonly subtrees: SubtreePool;
  /** Learnt clauses to and from other searches; undefined when nobody would listen. */
  readonly exchange: ClauseExchange | undefined;
  /** The bytes that this copy should stay under; `Infinity` without a memory limit. */
  readonly memoryBudget: number;
  /** The run must repeat exactly, so nothing may depend on a clock. */
  readonly deterministic: boolean;
  /** Only exact arithmetic, or a proved bound on rounding, may raise the lower bound or end the run. */
  readonly exact: boolean;
  /** Every step has to be justified here. Only an engine with `certifiesWith` is given one. */
  readonly proof?: ProofLog;
}

/**
 * `exhausted`: no model is better than the shared upper bound, or there is none at all.
 * `gave-up` claims nothing.
 */
export type Outcome = 'exhausted' | 'gave-up';

/**
 * What a search says when it yields: nothing, `waiting` if it has no work for now, or the
 * estimated fraction of its proof that is done, which the scheduler turns into a finishing time.
 */
export type Pause = void | 'waiting' | number;

/**
 * A running engine. It yields after each slice of work, set-up included. A slice is counted in
 * propagations or the like, never by a clock, and should take about 2 ms.
 */
export type Search = Generator<Pause, Outcome, void>;

/** What a slice counts for in a deterministic run, where the clock may not be consulted. */
export const NOMINAL_SLICE_SECONDS = 0.002;
export const NOMINAL_BLOCKING_SLICE_SECONDS = 0.25;

/** What is known of an engine without loading its code. */
export interface Engine<
  Options extends OptionTable = OptionTable,
  Counted extends CounterTable = CounterTable,
> {
  readonly name: string;
  readonly summary: string;
  /** Given time, it proves the optimum of every problem that it accepts. */
  readonly complete: boolean;
  /**
   * How it uses more than one thread. `split`: copies divide one tree through `subtrees`.
   * `vary`: copies race with different seeds or settings. `single`: there is one copy.
   * `blocking`: there is one copy, and its slices can last for seconds.
   */
  readonly parallelism: 'split' | 'vary' | 'single' | 'blocking';
  /** Like a blocking engine, it is slow to start and may pause for long, so it avoids the calling thread. */
  readonly needsWorker?: boolean;
  /** It reads and writes `exchange`. */
  readonly sharesClauses?: boolean;
  /** Its copies can work on one formula, as a `team`. It must share clauses too. */
  readonly teamsUp?: boolean;
  /** It reads `problem.stated`. A run that names it goes without simplification to keep that. */
  readonly readsStated?: boolean;
  /** It can log a proof, with these options in place of any that a proof could not follow. */
  readonly certifiesWith?: Partial<OptionValues<Options>>;
  readonly options: Options;
  readonly counters: Counted;
  /** Why it cannot take such a problem, as the end of a sentence; undefined if it can. */
  declines(features: Features): string | undefined;
  /** Its claim on time, from 0 (left out unless named) to 1 (the engine for this kind). */
  suitability(features: Features): number;
  /** About how many bytes one copy needs to set up and start searching. */
  memory(features: Features): number;
  load(): Promise<{ search(context: EngineContext<Options, Counted>): Search }>;
  /** The code of a search that lives from one incremental solve to the next, if it has one. */
  resident?(): Promise<{
    createResident(options: OptionValues<Options>, random: Random): Resident;
  }>;
}

export const needsWorker = (engine: Pick<Engine, 'parallelism' | 'needsWorker'>): boolean =>
  engine.parallelism === 'blocking' || engine.needsWorker === true;

/** The `declines` of an engine that computes costs in doubles. */
export const declinesHugeWeights = (features: Features): string | undefined =>
  features.fitsDouble ? undefined : 'the soft weights add up to more than 2^53';
