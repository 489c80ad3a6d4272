/**
 * Measures configurations, and keeps every measurement in a journal. The tuner's choices depend
 * only on its seed and on these, so it resumes by starting over and finding its runs already made.
 */
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, InternalError } from '../../shared/base/errors.js';
import type { Executor } from '../executors/executor.js';
import { digestOf } from '../files.js';
import { identityOf, type Instance } from '../instances.js';
import { describeChange, Journal, type Warn } from '../journal.js';
import { canMeterGroups } from '../runs/group-meter.js';
import {
  cheapestOf,
  type Configuration,
  configurationSchema,
  isFault,
  isProof,
  type Limits,
  type Outcome,
  outcomeSchema,
  refutationOf,
  type RunRequest,
  secondsOn,
} from '../runs/run.js';

/** An instance with a seed. */
export interface Case {
  readonly instance: Instance;
  readonly seed: number;
}

export interface Trial extends Case {
  readonly configuration: Configuration;
  /** Seconds after which the run is given up. */
  readonly cap: number;
}

const STATE_VERSION = 1;
/** CPU time is counted in hundredths of a second, and ratios need more than 0. */
const SHORTEST_SECONDS = 0.01;

const entrySchema = z.object({
  key: z.string(),
  /** The build, as `maxfolio`, and what must stay the same from one of its starts to the next. */
  setUp: z.record(z.string(), z.unknown()),
  /** What the run took from the budget. */
  spent: z.number().nonnegative(),
  path: z.string(),
  seed: z.int(),
  cap: z.number(),
  configuration: configurationSchema,
  ...outcomeSchema.shape,
});
type Entry = z.infer<typeof entrySchema>;

const keyOf = ({ configuration, instance, seed, cap }: Trial): string =>
  digestOf(JSON.stringify([configuration, identityOf(instance), seed, cap]));

/** One thread's CPU time hardly depends on what else runs. With more, CPU time is not the aim. */
export const clockFor = ({ threads }: Limits): RunRequest['clock'] =>
  threads === 1 && canMeterGroups() ? 'cpu' : 'wall';

export interface TrialSettings {
  readonly folder: string;
  readonly setUp: Entry['setUp'];
  readonly limits: Limits;
  readonly executor: Executor;
  readonly warn: Warn;
  readonly onRun: () => void;
  /** Seconds since any fixed moment. */
  readonly now: () => number;
}

export class Trials {
  /** Seconds of the budget that the runs so far have taken, in this start or an earlier one. */
  spent = 0;
  private readonly entries = new Map<string, Entry>();
  private readonly counted = new Set<string>();
  private readonly byPath = new Map<string, Entry[]>();
  private readonly journal: Journal<Entry>;

  private constructor(private readonly settings: TrialSettings) {
    const path = join(settings.folder, 'runs.jsonl');
    this.journal = new Journal(path, STATE_VERSION, entrySchema, settings.warn);
  }

  /** Pre: the caller holds the folder's lock. */
  static async resume(settings: TrialSettings): Promise<Trials> {
    const trials = new Trials(settings);
    const entries = await trials.journal.resume();
    const isOwn = ({ setUp }: Entry): boolean => setUp.maxfolio === settings.setUp.maxfolio;
    const others = entries.filter((entry) => !isOwn(entry));
    if (others.length > 0) settings.warn(`${trials.journal.path}: ${describeOthers(others)}`);
    for (const entry of entries.filter(isOwn)) {
      const change = describeChange(entry.setUp, settings.setUp);
      if (change) {
        throw new InputError(
          `${settings.folder} holds a tuning with other settings: ${change}. ` +
            'Restore that, delete the folder, or choose another --out',
        );
      }
      trials.entries.set(entry.key, entry);
    }
    return trials;
  }

  get runCount(): number {
    return this.counted.size;
  }

  /** For each trial, the seconds to a proof, or infinity if there was none within the cap. */
  async measure(trials: readonly Trial[]): Promise<number[]> {
    const { limits, executor, setUp, now } = this.settings;
    const clock = clockFor(limits);
    const keys = trials.map(keyOf);
    const missing = trials.filter((_, at) => !this.entries.has(keys[at]));
    const requests = missing.map(({ instance: { path }, configuration, seed, cap }) => ({
      path,
      solver: configuration,
      seed,
      limits: { ...limits, timeLimit: cap },
      clock,
    }));
    let lastAt = now();
    const record = (index: number, outcome: Outcome): void => {
      const { instance, ...trial } = missing[index];
      const spent = now() - lastAt;
      lastAt += spent;
      const facts = { key: keyOf(missing[index]), setUp, spent, path: instance.path, ...trial };
      const entry = { ...facts, ...outcome, bounds: [], counters: {} };
      this.journal.append(entry);
      this.entries.set(entry.key, entry);
      this.count(entry);
    };
    if (requests.length > 0) await executor.execute(requests, record);
    return keys.map((key) => {
      const entry = this.entries.get(key) as Entry;
      this.count(entry);
      return isProof(entry.status) ? Math.max(secondsOn(clock, entry), SHORTEST_SECONDS) : Infinity;
    });
  }

  private count(entry: Entry): void {
    if (this.counted.has(entry.key)) return;
    this.counted.add(entry.key);
    this.spent += entry.spent;
    const rivals = [...(this.byPath.get(entry.path) ?? []), entry];
    this.byPath.set(entry.path, rivals);
    checkAnswers(rivals);
    if (isFault(entry.status))
      this.settings.warn(describe(entry, `${entry.status}: ${entry.note}`));
    this.settings.onRun();
  }
}

/** Another build has other speeds, defaults and options, so its times say nothing about this one. */
function describeOthers(entries: readonly Entry[]): string {
  const builds = [...new Set(entries.map(({ setUp }) => String(setUp.maxfolio)))].join(', ');
  return (
    `the ${entries.length} runs by maxfolio ${builds} are kept. Their times are no longer ` +
    "compared with this build's, and do not count against the budget"
  );
}

const describe = ({ path, seed, configuration }: Entry, what: string): string =>
  `${path}, with seed ${seed} and ${JSON.stringify(configuration)}: ${what}`;

/** A tuner is drawn to whatever is fast because it is wrong, so one wrong answer ends it. */
function checkAnswers(rivals: readonly Entry[]): void {
  const cost = cheapestOf(rivals)?.cost;
  for (const entry of rivals) {
    const claim = refutationOf(entry, cost ? BigInt(cost) : undefined);
    if (claim) throw new InternalError(describe(entry, `it ${claim}, but a model costs ${cost}`));
    if (entry.status === 'invalid') throw new InternalError(describe(entry, entry.note));
  }
}
