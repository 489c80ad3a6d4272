// Runs the built solver as a process of its own, as a user would.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CLI = join(import.meta.dirname, '../../dist/cli.js');

/** The `--json` answer, with `proved`, the process's `wall` seconds, and `count(counter)`. */
export function solveFile(file, { engines, threads, limit = 20, set = [] } = {}) {
  const args = [CLI, file, '--json', '--time-limit', limit, ...set.flatMap((it) => ['--set', it])];
  if (engines) args.push('--engines', engines);
  if (threads) args.push('--threads', threads);
  const started = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, args.map(String), { maxBuffer: 2 ** 30 });
  const wall = (performance.now() - started) / 1000;
  const declined = /no engine accepts/.test(stderr);
  if (!declined && stdout.length === 0) throw new Error(`${file}: ${stderr}`);
  const answer = declined ? { status: 'declined', engines: [] } : JSON.parse(stdout);
  return {
    ...answer,
    wall,
    proved: answer.status === 'optimal' || answer.status === 'unsatisfiable',
    count: (name) => sum(answer.engines.map((engine) => engine.counters[name] ?? 0)),
  };
}

/** The files among `paths`, and the instances in the folders among them. */
export const instancesIn = (paths) =>
  paths.flatMap((path) =>
    statSync(path).isDirectory()
      ? readdirSync(path, { recursive: true })
          .filter((name) => /\.w?cnf(\.\w+)?$/.test(name))
          .sort()
          .map((name) => join(path, name))
      : [path],
  );

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'maxfolio-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Files from `maxfolio generate`, for a recipe such as `max-cut vertices=40 edges=200`. */
export function generated(recipe, count) {
  const folder = scratchFolder();
  const args = ['generate', ...recipe.split(' '), '--count', String(count), '--out', folder];
  execFileSync(process.execPath, [CLI, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
  return instancesIn([folder]);
}

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);
