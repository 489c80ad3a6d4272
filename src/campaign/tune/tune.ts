/** Searches on some instances, and then tests the winner on others that the search never saw. */
import { OPTION_TABLES } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import type { OptionValue } from '../../shared/engine/options.js';
import { Random } from '../../shared/base/random.js';
import { unknownName } from '../../shared/base/suggest.js';
import { ENGINES } from '../../strategies/registry.js';
import { digestOf } from '../files.js';
import { identityOf, type Instance } from '../instances.js';
import type { Warn } from '../journal.js';
import { type Configuration, PORTFOLIO } from '../runs/run.js';
import { readStated } from '../runs/stated.js';
import { penalised, type Track } from './race.js';
import { casesOf, search, shuffled } from './search.js';
import { overridesAt, type Parameter, parametersOf, type Point, pointOf } from './space.js';
import { type Estimate, mean, speedUp } from './statistics.js';
import { Trials, type TrialSettings } from './trials.js';

export interface Tuning extends Omit<TrialSettings, 'setUp' | 'onRun'> {
  readonly instances: readonly Instance[];
  /** An engine's name, or `portfolio`. */
  readonly target: string;
  readonly start: Configuration;
  readonly budget: number;
  readonly seed: number;
  /** The version and build of maxfolio. */
  readonly maxfolio: string;
  readonly onProgress: (spent: number, runs: number) => void;
}

export interface Comparison {
  readonly files: number;
  readonly runs: number;
  readonly start: { readonly solved: number; readonly par2: number };
  readonly tuned: Comparison['start'];
  readonly speedUp: Estimate;
}

export interface TuningResult {
  /** The winner if it is surely faster, and otherwise the start. */
  readonly configuration: Configuration;
  readonly isImproved: boolean;
  /** How the winner differs from the start. */
  readonly changes: readonly { name: string; from: OptionValue; to: OptionValue }[];
  readonly trainingFiles: number;
  readonly tried: number;
  readonly runs: number;
  /** On held-out files; undefined if the start won the races. */
  readonly comparison: Comparison | undefined;
}

const HELD_OUT_SHARE = 1 / 3;
const FEWEST_HELD_OUT = 3;
const RACING_SHARE = 0.75;
const CASES_PER_TEST_STEP = 3;

/** Pre: the caller holds the folder's lock. */
export async function tune(tuning: Tuning): Promise<TuningResult> {
  const { target, limits, budget, seed, maxfolio, onProgress } = tuning;
  const { parameters, start } = scopeOf(target, tuning.start);
  const random = new Random(seed);
  const { training, heldOut } = split(await readable(tuning.instances, tuning.warn), random);
  const files = digestOf([...training, ...heldOut].map(identityOf).join());
  const trials: Trials = await Trials.resume({
    ...tuning,
    setUp: { engine: target, start, ...limits, seed, files, maxfolio },
    onRun: () => onProgress(trials.spent, trials.runCount),
  });
  const configurationAt = (point: Point): Configuration => ({
    ...start,
    options: overridesAt(parameters, point, start.options ?? {}),
  });
  const trackUntil = (deadline: number): Track => ({
    timeLimit: limits.timeLimit,
    isOutOfTime: () => trials.spent >= deadline,
    measure: (attempts) =>
      trials.measure(
        attempts.map(({ point, ...rest }) => ({ ...rest, configuration: configurationAt(point) })),
      ),
  });

  const origin = pointOf(parameters, start.options ?? {});
  const racing = trackUntil(RACING_SHARE * budget);
  const { best, tried } = await search(parameters, origin, training, racing, random);
  const changes = parameters
    .map(({ owner, name }, at) => ({ name: `${owner}.${name}`, from: origin[at], to: best[at] }))
    .filter(({ from, to }) => from !== to);
  const comparison =
    changes.length > 0 ? await compare(origin, best, heldOut, trackUntil(budget)) : undefined;
  const isImproved = comparison !== undefined && comparison.speedUp.low > 1;
  return {
    configuration: isImproved ? configurationAt(best) : start,
    isImproved,
    changes,
    trainingFiles: training.length,
    tried,
    runs: trials.runCount,
    comparison,
  };
}

/** Which options are tuned, and which engines run meanwhile. */
export function scopeOf(
  target: string,
  { engines: listed, options = {} }: Configuration,
): { parameters: Parameter[]; start: Configuration } {
  const names = ENGINES.map(({ name }) => name);
  const isWhole = target === PORTFOLIO;
  if (!isWhole && !names.includes(target)) {
    throw unknownName('engine', target, [...names, PORTFOLIO]);
  }
  const engines = isWhole ? listed : (listed ?? [target]);
  const runs = (name: string): boolean => engines?.includes(name) ?? true;
  if (!isWhole && !runs(target)) {
    throw new InputError(`the configuration's "engines" must include ${target} to tune it`);
  }
  if (!ENGINES.some(({ name, complete }) => complete && runs(name))) {
    throw new InputError(
      `tune measures the time to a proof, which ${engines?.join(' and ')} cannot give. ` +
        'Add a complete engine to "engines" in a --config file',
    );
  }
  const owners = isWhole
    ? Object.keys(OPTION_TABLES).filter((owner) => runs(owner) || !names.includes(owner))
    : [target];
  return { parameters: parametersOf(owners), start: { ...(engines && { engines }), options } };
}

async function readable(instances: readonly Instance[], warn: Warn): Promise<Instance[]> {
  const kept: Instance[] = [];
  for (const instance of instances.filter(({ sha256 }) => sha256 !== null)) {
    try {
      await readStated(instance.path);
      kept.push(instance);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`left out: ${error.message}`);
    }
  }
  return kept;
}

/** The split depends on the files' contents and the seed, not on their names or order. */
function split(
  instances: readonly Instance[],
  random: Random,
): Record<'training' | 'heldOut', Instance[]> {
  if (instances.length < 2 * FEWEST_HELD_OUT) {
    throw new InputError(
      `tune needs at least ${2 * FEWEST_HELD_OUT} different readable files, to hold some out, ` +
        `and has ${instances.length}`,
    );
  }
  const sorted = instances.toSorted((a, b) => (identityOf(a) < identityOf(b) ? -1 : 1));
  const mixed = shuffled(sorted, random);
  const count = Math.max(FEWEST_HELD_OUT, Math.round(HELD_OUT_SHARE * mixed.length));
  return { heldOut: mixed.slice(0, count), training: mixed.slice(count) };
}

/** Seeds of one file are no independent evidence, so each file gives one ratio. */
async function compare(
  origin: Point,
  best: Point,
  heldOut: readonly Instance[],
  track: Track,
): Promise<Comparison> {
  const cap = track.timeLimit;
  const cases = casesOf(heldOut);
  const pairs: { instance: Instance; times: number[] }[] = [];
  do {
    const step = cases.splice(0, CASES_PER_TEST_STEP);
    const times = await track.measure(
      step.flatMap((next) => [origin, best].map((point) => ({ ...next, point, cap }))),
    );
    for (const { instance } of step) pairs.push({ instance, times: times.splice(0, 2) });
  } while (cases.length > 0 && !track.isOutOfTime());

  const files = heldOut.slice(0, pairs.length);
  const [start, tuned] = [0, 1].map((side) => {
    const par2Of = (some: typeof pairs): number =>
      mean(some.map(({ times }) => penalised(times[side], cap)));
    return {
      solved: pairs.filter(({ times }) => times[side] < Infinity).length,
      par2: par2Of(pairs),
      byFile: files.map((file) => par2Of(pairs.filter(({ instance }) => instance === file))),
    };
  });
  const gain = speedUp(start.byFile, tuned.byFile);
  return { files: files.length, runs: pairs.length, start, tuned, speedUp: gain };
}
