import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '..', '..');

/** The process does not outlive its test, even one that fails. */
export function startNode(...args: string[]) {
  const child = spawn(process.execPath, args, { cwd: ROOT });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

export const start = (...args: string[]) => startNode('dist/cli.js', ...args);

export async function outcomeOf(child: ChildProcessWithoutNullStreams) {
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const [code] = await once(child, 'close');
  return { code, ...output };
}

/** Runs the built command, with `input` on its standard input. */
export function maxfolio(args: string[], input = '') {
  const child = start(...args);
  child.stdin.on('error', () => {}).end(input);
  return outcomeOf(child);
}

/** Returns a function that names a temporary file, and fills it if given content. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'maxfolio-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name: string, content?: string) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
}
