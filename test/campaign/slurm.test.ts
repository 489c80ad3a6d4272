/** The Slurm executor against a mock cluster. scripts/check-slurm.js tries a real one. */
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Batch } from '../../src/campaign/executors/slurm-batch.js';
import {
  type ArrayJob,
  type Cluster,
  logPatternIn,
  QueueFull,
  slurmCluster,
} from '../../src/campaign/executors/slurm-client.js';
import { SlurmExecutor } from '../../src/campaign/executors/slurm.js';
import type { Outcome, RunRequest } from '../../src/campaign/runs/run.js';
import { scratchFiles } from '../cli/support.js';
import { LIMITS, SITE, SMALL_FORMULA, SOLVES_IT, warningLog } from './support.js';

const file = scratchFiles();
const REQUESTS: RunRequest[] = [0, 1, 2].map((seed) => ({
  path: file('small.wcnf', SMALL_FORMULA),
  solver: { command: SOLVES_IT },
  seed,
  limits: { ...LIMITS, memoryLimit: 100, threads: 2 },
  clock: 'wall',
}));
let folders = 0;

const runTask = (folder: string, task: number) =>
  new Batch(folder).runTask(task, new AbortController().signal);

async function runAll({ folder, size }: ArrayJob) {
  for (let task = 0; task < size; task++) await runTask(folder, task);
}

function setUp(perform: (job: ArrayJob) => Promise<void>, overrides: Partial<Cluster> = {}) {
  const folder = file(`slurm${folders++}`);
  const controller = new AbortController();
  const { warn, warnings } = warningLog();
  const submitted: ArrayJob[] = [];
  const cancelled: string[] = [];
  const outcomes: [number, Outcome][] = [];
  const cluster: Cluster = {
    largestArray: async () => 2,
    submit: (job) => perform(submitted[submitted.push(job) - 1]),
    isQueued: async () => false,
    cancel: async (name) => void cancelled.push(name),
    ...overrides,
  };
  const { signal } = controller;
  const settings = { cluster, site: SITE, folder, jobs: 5, signal, warn, pollMilliseconds: 0 };
  const execute = () =>
    new SlurmExecutor(settings).execute(REQUESTS, (...pair) => outcomes.push(pair));
  const statuses = () => outcomes.map(([at, { status }]) => `${at} ${status}`).sort();
  return { folder, controller, execute, statuses, outcomes, submitted, cancelled, warnings };
}

const ALL_SOLVED = ['0 optimal', '1 optimal', '2 optimal'];

test('arrays stay within the limit, ask for what the runs need, and leave nothing', async () => {
  const { execute, statuses, submitted, folder } = setUp(runAll);
  await execute();
  expect(statuses()).toEqual(ALL_SOLVED);
  const needs = { jobs: 5, cpus: 2, minutes: 3, megabytes: 1124 };
  expect(submitted).toMatchObject([2, 1].map((size) => ({ size, ...needs })));
  expect(readdirSync(folder)).toEqual([]);
});

test('a task that times out gets more time, and is marked as lost in the end', async () => {
  const { execute, statuses, outcomes, submitted } = setUp(async ({ folder }) => {
    for (const [task, { seed }] of new Batch(folder).readManifest()!.requests.entries()) {
      if (seed === 1) writeFileSync(join(folder, `${task}.log`), 'start\nDUE TO TIME LIMIT\n');
      else await runTask(folder, task);
    }
  });
  await execute();
  expect(statuses()).toEqual(['0 optimal', '1 lost', '2 optimal']);
  expect(outcomes[2][1].note).toMatch(/: DUE TO TIME LIMIT$/);
  expect(submitted.map(({ minutes }) => minutes)).toEqual([3, 5, 8]);
});

test("a killed campaign's array is adopted, not repeated", async () => {
  const { execute, statuses, submitted, folder } = setUp(runAll);
  const orphan = Batch.create(folder, SITE, [REQUESTS[2], REQUESTS[0]]);
  await runTask(orphan.folder, 0);
  await execute();
  expect(statuses()).toEqual(ALL_SOLVED);
  expect(submitted.map(({ size }) => size)).toEqual([2]);
});

test('an interruption cancels the array and keeps what has finished', async () => {
  const { execute, statuses, submitted, cancelled, controller } = setUp(async ({ folder }) => {
    await runTask(folder, 1);
    controller.abort(new Error('interrupted'));
  });
  await expect(execute()).rejects.toThrow('interrupted');
  expect([statuses(), cancelled]).toEqual([['1 optimal'], [submitted[0].name]]);
});

test('a silent queue loses no task: the array is left for the next start', async () => {
  const isQueued = () => Promise.reject(new Error('no answer'));
  const { execute, statuses, warnings, folder } = setUp(async () => {}, { isQueued });
  await expect(execute()).rejects.toThrow('no answer');
  expect([statuses(), warnings]).toEqual([[], ['no answer. Trying again']]);
  expect(Batch.allIn(folder)).toHaveLength(1);
});

test('a limit on submitted jobs makes arrays smaller, and a full queue is waited for', async () => {
  let busyTurns = 4;
  const { execute, statuses, submitted, warnings, folder } = setUp(async (job) => {
    if (busyTurns-- > 0 || job.size > 1) throw new QueueFull('no room');
    await runAll(job);
  });
  await execute();
  expect(statuses()).toEqual(ALL_SOLVED);
  expect(submitted.map(({ size }) => size)).toEqual([2, 1, 1, 1, 1, 2, 1, 1]);
  expect(new Set(submitted.map(({ minutes }) => minutes))).toEqual(new Set([3]));
  expect([warnings.length, readdirSync(folder)]).toEqual([1, []]);
});

describe("Slurm's commands", () => {
  function mockPrograms(scripts: Record<string, string>) {
    for (const [name, text] of Object.entries(scripts)) {
      chmodSync(file(name, `#!/bin/sh\n${text}\n`), 0o755);
    }
    vi.stubEnv('PATH', file(''));
    onTestFinished(() => void vi.unstubAllEnvs());
  }

  test.each([
    ['sbatch: error: QOSMaxSubmitJobPerUserLimit', true],
    ['sbatch: error: AssocMaxSubmitJobLimit', true],
    ['', true],
    ['sbatch: error: QOSMaxWallDurationPerJobLimit', false],
  ])('the refusal %j is for a full queue: %s', async (reason, isFull) => {
    const policy = 'sbatch: error: Job violates accounting/QOS policy (job submit limit, size)';
    mockPrograms({ sbatch: `echo '${reason}\n${policy}' >&2; exit 1` });
    const job = { name: 'a', folder: '/', size: 1, cpus: 1, minutes: 1, command: [] };
    const error = await slurmCluster.submit(job as never).catch((error) => error);
    expect([error instanceof QueueFull, error.message]).toEqual([
      isFull,
      expect.stringContaining(policy),
    ]);
  });

  test.each(['near,far', 'all'])('follow a job under SBATCH_CLUSTERS=%s', async (clusters) => {
    const log = file(`cancelled-${clusters}`);
    mockPrograms({
      sacctmgr: 'echo near; echo far',
      scontrol: 'test "$1" != --clusters=far || echo MaxArraySize = 7',
      squeue: 'echo CLUSTER: any; case "$*" in --clusters=far*=ours*) echo 12_3; esac',
      scancel: `echo "$@" >>'${log}'`,
    });
    vi.stubEnv('SBATCH_CLUSTERS', clusters);
    expect(await slurmCluster.largestArray()).toBe(7);
    expect(await slurmCluster.isQueued('ours')).toBe(true);
    expect(await slurmCluster.isQueued('ended')).toBe(false);
    await slurmCluster.cancel('ours');
    expect(readFileSync(log, 'utf8')).toContain('--clusters=far --name=ours');
  });
});

test("a folder's name is not read as a file pattern", () => {
  expect(logPatternIn('/100%a')).toBe('/100%%a/%a.log');
  expect(logPatternIn('/a\\b')).toBe('/dev/null');
});
