// The built solver, run as a user would run it. Answers are checked as in any campaign.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findInstances } from '../../src/campaign/instances.js';
import { isFault, type Outcome } from '../../src/campaign/runs/run.js';
import { Runner } from '../../src/campaign/runs/runner.js';
import type * as Library from '../../src/index.js';
import { usableCores } from '../../src/portfolio/machine.js';
import { parseAssignments } from '../../src/portfolio/settings.js';

export const CLI = join(import.meta.dirname, '../../dist/cli.js');

/** The released build of the library: the sources would run with their assertions. */
export const loadLibrary = (): Promise<typeof Library> =>
  import(new URL('../../dist/index.js', import.meta.url).href) as Promise<typeof Library>;

export interface SetUp {
  /** As for `--engines`. */
  readonly engines?: string;
  readonly threads?: number;
  /** In seconds of wall time. */
  readonly limit?: number;
  /** As for `--set`. */
  readonly set?: readonly string[];
}

const runner = new Runner({ maxfolio: [process.execPath, CLI], directory: process.cwd() });
const interruption = new AbortController();
// The solver has a process group of its own, so Ctrl-C does not reach it.
process.once('SIGINT', () => interruption.abort());

/** One run in a process of its own. Its counters are named like `maxsatz.nodes`. */
export async function solveFile(path: string, setUp: SetUp = {}): Promise<Outcome> {
  const { engines, threads = usableCores(), limit = 20, set = [] } = setUp;
  const solver = { engines: engines?.split(','), options: parseAssignments(set) };
  const limits = { timeLimit: limit, memoryLimit: null, threads };
  const request = { path, solver, seed: 0, limits, clock: 'wall' } as const;
  const outcome = await runner.run(request, interruption.signal);
  if (isFault(outcome.status)) throw new Error(`${path}: ${outcome.status}: ${outcome.note}`);
  return outcome;
}

/** The output and the wall time of any command of maxfolio. */
export function timeCommand(...words: string[]): { stdout: string; seconds: number } {
  const started = performance.now();
  const options = { encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], options);
  if (stdout === '') throw new Error(`${words.join(' ')}: ${stderr}`);
  return { stdout, seconds: (performance.now() - started) / 1000 };
}

/** The files among `paths`, and the instances in the folders among them. */
export async function instancesIn(paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) throw new Error('name some instances, or a folder of them');
  return (await findInstances(paths, console.warn)).map(({ path }) => path);
}

/** A folder that is removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'maxfolio-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

let generatedFolder: string | undefined;

/** Files from `maxfolio generate`, for a recipe such as `max-cut vertices=40 edges=200`. */
export function generated(recipe: string, count: number): string[] {
  const flags = ['--count', String(count), '--out', (generatedFolder ??= scratchFolder())];
  return timeCommand('generate', ...recipe.split(' '), ...flags)
    .stdout.trimEnd()
    .split('\n');
}
