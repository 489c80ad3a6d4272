/** Slurm's commands. Arrays go by name, since a name can be saved before the job exists. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describeFailure } from '../../formats/byte-source.js';
import { InputError, messageOf } from '../../shared/base/errors.js';

export interface ArrayJob {
  readonly name: string;
  readonly folder: string;
  readonly size: number;
  /** How many tasks may run at once. */
  readonly jobs: number | undefined;
  readonly cpus: number;
  readonly minutes: number;
  readonly megabytes: number | undefined;
  /** The script and its arguments. */
  readonly command: readonly string[];
}

export interface Cluster {
  largestArray(): Promise<number>;
  /** Rejects with `QueueFull` if the site's limit on submitted jobs has no room for the array. */
  submit(job: ArrayJob): Promise<void>;
  /** Whether any task of the array is waiting or running. */
  isQueued(name: string): Promise<boolean>;
  cancel(name: string): Promise<void>;
}

export class QueueFull extends InputError {}

/** Slurm's default. Larger arrays tend to meet limits on a user's jobs. */
const USUAL_ARRAY_SIZE = 1000;
/** The reason with which sbatch opens a refusal, such as `QOSMaxSubmitJobPerUserLimit`. */
const REASON = /error: (\w+)$/m;

/** The last line of a refusal lists several kinds of limit, so it counts only without a reason. */
const isQueueFull = (refusal: string): boolean =>
  /SubmitJob|job submit limit/.test(REASON.exec(refusal)?.[1] ?? refusal);

async function call(program: string, words: readonly string[]): Promise<string> {
  // A user's defaults for these commands could hide our jobs.
  const variables = Object.entries(process.env).filter(([name]) => !/^S(QUEUE|CANCEL)_/.test(name));
  try {
    const env = Object.fromEntries(variables);
    return (await promisify(execFile)(program, words, { env })).stdout;
  } catch (error) {
    const { stderr = '' } = error as { stderr?: string };
    throw new InputError(`Slurm's ${program} failed: ${stderr.trim() || describeFailure(error)}`);
  }
}

/** Only sbatch reads SBATCH_CLUSTERS, so the other commands are sent to each cluster that it names. */
async function callEverywhere(program: string, words: readonly string[]): Promise<string> {
  const chosen = process.env.SBATCH_CLUSTERS;
  if (!chosen) return call(program, words);
  const listing = ['--noheader', '--parsable2', 'list', 'clusters', 'format=cluster'];
  const names = chosen === 'all' ? await call('sacctmgr', listing) : chosen;
  let output = '';
  for (const [name] of names.matchAll(/[^,\s]+/g)) {
    output += await call(program, [`--clusters=${name}`, ...words]);
  }
  return output;
}

/** Slurm expands `%` in the whole path, and offers no way to keep both `%a` and a backslash. */
export const logPatternIn = (folder: string): string =>
  folder.includes('\\') ? '/dev/null' : `${folder.replaceAll('%', '%%')}/%a.log`;

export const slurmCluster: Cluster = {
  async largestArray() {
    const configuration = await callEverywhere('scontrol', ['show', 'config']);
    const limits = configuration.matchAll(/\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)/g);
    const size = Math.min(USUAL_ARRAY_SIZE, ...Array.from(limits, ([, limit]) => Number(limit)));
    if (size === 0) throw new InputError('this Slurm cluster does not allow job arrays');
    return size;
  },

  async submit({ name, folder, size, jobs, cpus, minutes, megabytes, command }) {
    await call('sbatch', [
      `--job-name=${name}`,
      `--chdir=${folder}`,
      `--output=${logPatternIn(folder)}`,
      `--array=0-${size - 1}${jobs ? `%${jobs}` : ''}`,
      `--cpus-per-task=${cpus}`,
      `--time=${minutes}`,
      ...(megabytes ? [`--mem=${megabytes}M`] : []),
      ...command,
    ]).catch((error) => {
      throw isQueueFull(messageOf(error)) ? new QueueFull(messageOf(error)) : error;
    });
  },

  async isQueued(name) {
    const words = ['--all', '--noheader', `--name=${name}`, '--format=%i'];
    // Even without a header, there may be a line with the name of the cluster.
    return /^\s*\d/m.test(await callEverywhere('squeue', words));
  },

  async cancel(name) {
    await callEverywhere('scancel', [`--name=${name}`]);
  },
};
