/** What `bench` and `tune` share: their limits, their folder and their executor. */
import { readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Executor } from '../../campaign/executors/executor.js';
import { localExecutor } from '../../campaign/executors/local.js';
import { slurmCluster } from '../../campaign/executors/slurm-client.js';
import { SlurmExecutor } from '../../campaign/executors/slurm.js';
import { digestOf, withLock } from '../../campaign/files.js';
import { canMeterGroups } from '../../campaign/runs/group-meter.js';
import type { Limits } from '../../campaign/runs/run.js';
import { usableCores } from '../../portfolio/machine.js';
import { checkSolveOptions } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import { complain } from '../terminal.js';
import { checkCount, checkSeconds } from './checks.js';
import { EXIT_INTERRUPTED, interruptibly } from './interruption.js';
import type { StatusLine } from './status-line.js';

export interface RunFlags {
  readonly timeLimit: number;
  readonly memoryLimit?: number;
  readonly threads: number;
  readonly jobs?: number;
  readonly executor: 'local' | 'slurm';
}

export interface Workplace {
  readonly folder: string;
  readonly executor: Executor;
  /** The version and build of maxfolio. */
  readonly maxfolio: string;
}

const MAX_JOBS = 10_000;

export function limitsOf({ timeLimit, memoryLimit, threads, jobs = 1 }: RunFlags): Limits {
  if (process.platform === 'win32') throw new InputError('bench and tune need a POSIX system');
  checkSeconds('--time-limit', timeLimit);
  checkCount('--jobs', jobs, MAX_JOBS);
  checkSolveOptions({ memoryLimit, threads });
  if (memoryLimit !== undefined && !(canMeterGroups() && Number.isFinite(memoryLimit))) {
    throw new InputError('--memory-limit needs a finite size, and a system with /proc');
  }
  return { timeLimit, memoryLimit: memoryLimit ?? null, threads };
}

/** Runs `work` as the only user of `folder`, and returns the exit code. */
export async function workIn(
  folder: string,
  { executor: kind, jobs, threads }: RunFlags,
  status: StatusLine,
  work: (workplace: Workplace) => Promise<void>,
): Promise<number> {
  const { warn } = status;
  const script = realpathSync(process.argv[1]);
  const site = { maxfolio: [process.execPath, script], directory: process.cwd() };
  if (kind === 'local' && (jobs ?? 1) * threads > usableCores()) {
    warn(`--jobs times --threads is more than the ${usableCores()} cores, which distorts times`);
  }
  const code = await interruptibly((signal) => {
    const tasks = resolve(folder, 'slurm');
    const executor =
      kind === 'local'
        ? localExecutor(site, jobs ?? 1, signal)
        : new SlurmExecutor({ cluster: slurmCluster, site, folder: tasks, jobs, signal, warn });
    const done = withLock(folder, () => work({ folder, executor, maxfolio: buildOf(script) }));
    return done.finally(() => status.clear());
  });
  if (code === EXIT_INTERRUPTED) complain('interrupted. The same command resumes');
  return code;
}

/** The entry script names the other chunks by their hashes, so its own covers them. */
function buildOf(script: string): string {
  const manifest = readFileSync(join(script, '../../package.json'), 'utf8');
  const { version } = JSON.parse(manifest) as { version: string };
  return `${version}+${digestOf(readFileSync(script))}`;
}
