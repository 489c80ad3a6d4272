// What the checks of bench that need outside programs have in common.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Whatever is called this must stay text in shells, job scripts, file patterns and pages. */
export const AWKWARD_NAME = `=it's "a" <script> $(false) %a`;

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'maxfolio-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command. `exited` resolves with its exit code. */
export function maxfolio(...args) {
  const cli = join(import.meta.dirname, '..', 'dist', 'cli.js');
  const child = spawn(process.execPath, [cli, ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
  return { child, exited: once(child, 'exit').then(([code]) => code) };
}

export function linesOf(path) {
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
}

export const resultsIn = (folder) => linesOf(join(folder, 'results.jsonl')).map(JSON.parse);

export async function until(condition) {
  const deadline = Date.now() + 120_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`this never came true: ${condition}`);
    await sleep(100);
  }
}
