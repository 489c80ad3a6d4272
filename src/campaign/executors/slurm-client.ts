/** Slurm's commands. Arrays go by name, since a name can be saved before the job exists. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describeFailure } from '../../formats/byte-source.js';
import { InputError } from '../../shared/base/errors.js';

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
  submit(job: ArrayJob): Promise<void>;
  /** Whether any task of the array is waiting or running. */
  isQueued(name: string): Promise<boolean>;
  cancel(name: string): Promise<void>;
}

/** Slurm's default. Larger arrays tend to meet limits on a user's jobs. */
const USUAL_ARRAY_SIZE = 1000;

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

/** Slurm expands `%` in the whole path, and offers no way to keep both `%a` and a backslash. */
export const logPatternIn = (folder: string): string =>
  folder.includes('\\') ? '/dev/null' : `${folder.replaceAll('%', '%%')}/%a.log`;

export const slurmCluster: Cluster = {
  async largestArray() {
    const configuration = await call('scontrol', ['show', 'config']);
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
    ]);
  },

  async isQueued(name) {
    const words = ['--all', '--noheader', `--name=${name}`, '--format=%i'];
    return (await call('squeue', words)).trim() !== '';
  },

  async cancel(name) {
    await call('scancel', [`--name=${name}`]);
  },
};
