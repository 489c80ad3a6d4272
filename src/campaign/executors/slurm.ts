/** Runs on a Slurm cluster, one job array at a time, through a folder that the nodes share. */
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/base/errors.js';
import type { Warn } from '../journal.js';
import { nonStarter, type Outcome, type RunRequest, type Site } from '../runs/run.js';
import { Batch } from './slurm-batch.js';
import { type Cluster, QueueFull } from './slurm-client.js';
import type { Executor } from './executor.js';

export interface SlurmSettings {
  readonly cluster: Cluster;
  readonly site: Site;
  readonly folder: string;
  readonly jobs: number | undefined;
  readonly signal: AbortSignal;
  readonly warn: Warn;
  /** The first pause between two looks at the queue. Later ones are longer. */
  readonly pollMilliseconds?: number;
}

interface Run {
  readonly request: RunRequest;
  readonly settle: (outcome: Outcome) => void;
  attempts: number;
}

/** The runs of an array that have no outcome yet, by task number. */
type OpenTasks = Map<number, Run>;

const MAX_ATTEMPTS = 3;
/** On top of a run's own limits, for reading the instance and checking the model. */
const SPARE_MINUTES = 2;
const SPARE_MEGABYTES = 1024;
const POLL_MILLISECONDS = 1000;
const POLL_GROWTH = 1.1;
const LONGEST_POLL_FACTOR = 15;
const MAX_FAILED_POLLS = 30;
/** A shared file system may show an outcome only some time after its task has left the queue. */
const POLLS_AFTER_END = 3;

export class SlurmExecutor implements Executor {
  private largestArray: number | undefined;
  /** Halved when the queue is full, and doubled when an array gets in. */
  private arraySize = Infinity;
  private hasMetFullQueue = false;
  /** Runs that are in no array. */
  private waiting: Run[] = [];

  constructor(private readonly settings: SlurmSettings) {}

  async execute(
    requests: readonly RunRequest[],
    onOutcome: (index: number, outcome: Outcome) => void,
  ): Promise<void> {
    const { cluster, folder, signal } = this.settings;
    this.largestArray ??= await cluster.largestArray();
    this.waiting = requests.map((request, index) => ({
      request,
      settle: (outcome) => onOutcome(index, outcome),
      attempts: 0,
    }));
    for (const batch of Batch.allIn(folder)) await this.follow(batch, this.adopt(batch));
    while (this.waiting.length > 0) {
      signal.throwIfAborted();
      await this.runArray(this.waiting.splice(0, Math.min(this.arraySize, this.largestArray)));
    }
  }

  private async runArray(runs: Run[]): Promise<void> {
    const { site, folder } = this.settings;
    for (const run of runs) run.attempts++;
    const requests = runs.map(({ request }) => request);
    const batch = Batch.create(folder, site, requests);
    try {
      await this.follow(batch, new Map(runs.entries()), () => this.submit(batch, runs));
      this.arraySize *= 2;
    } catch (error) {
      if (!(error instanceof QueueFull)) throw error;
      batch.remove();
      await this.putBack(runs, error);
    }
  }

  /** The limit may be below the size of the array, or be taken up by the user's other jobs. */
  private async putBack(runs: Run[], refusal: QueueFull): Promise<void> {
    const { signal, warn, pollMilliseconds = POLL_MILLISECONDS } = this.settings;
    if (!this.hasMetFullQueue)
      warn(`${refusal.message}. Trying smaller arrays, or waiting for room`);
    this.hasMetFullQueue = true;
    for (const run of runs) run.attempts--;
    this.waiting.unshift(...runs);
    this.arraySize = Math.ceil(runs.length / 2);
    if (runs.length === 1)
      await sleep(pollMilliseconds * LONGEST_POLL_FACTOR, undefined, { signal });
  }

  /** Takes over the tasks of an array whose campaign was killed. */
  private adopt(batch: Batch): OpenTasks {
    const requests = batch.readManifest()?.requests ?? [];
    const tasks = new Map(requests.map((request, task) => [JSON.stringify(request), task]));
    const open: OpenTasks = new Map();
    this.waiting = this.waiting.filter((run) => {
      const task = tasks.get(JSON.stringify(run.request));
      if (task !== undefined) open.set(task, run);
      return task === undefined;
    });
    return open;
  }

  private submit({ name, folder, script }: Batch, runs: readonly Run[]): Promise<void> {
    const { cluster, site, jobs } = this.settings;
    const most = (of: (run: Run) => number): number => Math.max(...runs.map(of));
    const megabytes = most(({ request }) => request.limits.memoryLimit ?? 0);
    // A task that Slurm ended for its time gets more at the next attempt.
    const minutes = most(
      ({ request, attempts }) => attempts * (request.limits.timeLimit / 60 + SPARE_MINUTES),
    );
    return cluster.submit({
      name,
      folder,
      size: runs.length,
      jobs,
      cpus: most(({ request }) => request.limits.threads),
      minutes: Math.ceil(minutes),
      megabytes: megabytes ? Math.ceil(megabytes) + SPARE_MEGABYTES : undefined,
      command: [script, ...site.maxfolio, 'internal', 'task', folder],
    });
  }

  /** After any failure but an interruption the array goes on, for the next start to adopt. */
  private async follow(batch: Batch, open: OpenTasks, start?: () => Promise<void>): Promise<void> {
    const { cluster, signal } = this.settings;
    try {
      await start?.();
      await this.poll(batch, open);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    // An adopted array may hold runs that nobody wants any more.
    if (signal.aborted || !start) await cluster.cancel(batch.name);
    collect(batch, open);
    if (!signal.aborted) for (const [task, run] of open) this.retry(run, batch.lastWordsOf(task));
    batch.remove();
    signal.throwIfAborted();
  }

  /** Returns when each task has an outcome or has left the queue. */
  private async poll(batch: Batch, open: OpenTasks): Promise<void> {
    const { cluster, signal, warn, pollMilliseconds = POLL_MILLISECONDS } = this.settings;
    let failures = 0;
    let pollsAfterEnd = 0;
    for (let round = 0; open.size > 0 && pollsAfterEnd < POLLS_AFTER_END; round++) {
      const pause = pollMilliseconds * Math.min(POLL_GROWTH ** round, LONGEST_POLL_FACTOR);
      await sleep(pause, undefined, { signal });
      collect(batch, open);
      try {
        pollsAfterEnd = (await cluster.isQueued(batch.name)) ? 0 : pollsAfterEnd + 1;
        failures = 0;
      } catch (error) {
        if (++failures === MAX_FAILED_POLLS || signal.aborted) throw error;
        if (failures === 1) warn(`${messageOf(error)}. Trying again`);
      }
    }
  }

  private retry(run: Run, lastWords: string): void {
    const cause = `its Slurm task ended without a result${lastWords && `: ${lastWords}`}`;
    if (run.attempts === MAX_ATTEMPTS) return run.settle(nonStarter('lost', cause));
    if (run.attempts > 0) this.settings.warn(`${run.request.path} is run again, since ${cause}`);
    this.waiting.push(run);
  }
}

function collect(batch: Batch, open: OpenTasks): void {
  for (const [task, outcome] of batch.outcomesOf(open.keys())) {
    open.get(task)?.settle(outcome);
    open.delete(task);
  }
}
