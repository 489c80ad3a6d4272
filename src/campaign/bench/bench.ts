/** Runs every contestant on every instance and seed, except what has been run already. */
import { InputError } from '../../shared/base/errors.js';
import type { Executor } from '../executors/executor.js';
import type { Instance } from '../instances.js';
import { describeChange, type Warn } from '../journal.js';
import { isFault, type Limits, nonStarter, type Outcome, type Solver } from '../runs/run.js';
import { keyOf, type Result, resultsIn } from './results.js';

export interface Campaign {
  readonly folder: string;
  readonly instances: readonly Instance[];
  readonly contestants: ReadonlyMap<string, Solver>;
  readonly seeds: number;
  readonly limits: Limits;
  /** The version and build of maxfolio. */
  readonly maxfolio: string;
}

export interface BenchProgress {
  readonly total: number;
  /** Runs that an earlier start finished. */
  readonly resumed: number;
  readonly done: number;
  readonly latest: Result | undefined;
}

type PlannedRun = Omit<Result, keyof Outcome>;

const MAX_RUNS = 1_000_000;

/** Pre: the caller holds the folder's lock. */
export async function bench(
  campaign: Campaign,
  executor: Executor,
  onProgress: (progress: BenchProgress) => void,
  warn: Warn,
): Promise<void> {
  const planned = planRuns(campaign);
  const journal = resultsIn(campaign.folder, warn);
  const earlier = await journal.resume();
  checkSameSettings(campaign, earlier, journal.path);
  if (earlier.some(({ maxfolio }) => maxfolio !== campaign.maxfolio)) {
    warn(`${journal.path} holds runs by another build of maxfolio`);
  }
  // A file that another build refused may be in a format that this one reads.
  const isFinal = ({ status, maxfolio }: Result): boolean =>
    status === 'unreadable' ? maxfolio === campaign.maxfolio : status !== 'lost';
  const finished = new Set(earlier.filter(isFinal).map(keyOf));
  const open = planned.filter((run) => !finished.has(keyOf(run)));
  const counts = { total: planned.length, resumed: planned.length - open.length };
  let done = counts.resumed;
  onProgress({ ...counts, done, latest: undefined });

  function record(run: PlannedRun, outcome: Outcome): void {
    const latest = { ...run, ...outcome };
    journal.append(latest);
    if (outcome.status === 'unreadable') warn(outcome.note);
    else if (isFault(outcome.status)) {
      warn(`${run.contestant} on ${run.instance.path}: ${outcome.status}: ${outcome.note}`);
    }
    onProgress({ ...counts, done: ++done, latest });
  }
  for (const run of open.filter(({ instance }) => instance.sha256 === null)) {
    record(run, nonStarter('unreadable', `${run.instance.path} is marked as unreadable`));
  }
  const runs = open.filter(({ instance }) => instance.sha256 !== null);
  await executor.execute(
    runs.map(({ instance: { path }, solver, seed, limits }) => ({
      path,
      solver,
      seed,
      limits,
      clock: 'wall',
    })),
    (index, outcome) => record(runs[index], outcome),
  );
}

/** Contestants take turns, so that a campaign cut short still compares them all. */
function planRuns({ instances, contestants, seeds, limits, maxfolio }: Campaign): PlannedRun[] {
  const count = instances.length * contestants.size * seeds;
  if (count > MAX_RUNS) throw new InputError(`${count} runs are past the limit of ${MAX_RUNS}`);
  const runs: PlannedRun[] = [];
  for (let seed = 0; seed < seeds; seed++) {
    for (const instance of instances) {
      for (const [contestant, solver] of contestants) {
        runs.push({ contestant, instance, seed, solver, limits, maxfolio });
      }
    }
  }
  return runs;
}

/** A campaign may gain contestants, instances and seeds. Nothing that it has may change. */
function checkSameSettings(campaign: Campaign, earlier: readonly Result[], path: string): void {
  const hashes = new Map(campaign.instances.map(({ path, sha256 }) => [path, sha256]));
  for (const { contestant, solver, limits, instance, status } of earlier) {
    const solverChange = describeChange(solver, campaign.contestants.get(contestant) ?? solver);
    const hash = hashes.get(instance.path);
    const isEdited = hash && hash !== instance.sha256 && status !== 'unreadable';
    const change =
      describeChange(limits, campaign.limits) ??
      (solverChange && `for ${contestant}, ${solverChange}`) ??
      (isEdited && `${instance.path} has changed`);
    if (change) {
      throw new InputError(
        `${path} was made with other settings: ${change}. Restore that, or choose another --out`,
      );
    }
  }
}
