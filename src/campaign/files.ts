/** Writing files that must be whole, and keeping a folder to one campaign at a time. */
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describeFailure } from '../formats/byte-source.js';
import { Draft } from '../formats/draft.js';
import { InputError } from '../shared/base/errors.js';

export const hasCode = (error: unknown, code: string): boolean =>
  error instanceof Error && 'code' in error && error.code === code;

export const digestOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 16);

export const unwritable = (path: string, error: unknown): InputError =>
  new InputError(`${path}: cannot write there: ${describeFailure(error)}`);

/** Runs `action`, and blames `path` for its failure. */
export function writingTo<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw unwritable(path, error);
  }
}

export function makeFolder(path: string): void {
  writingTo(path, () => mkdirSync(path, { recursive: true }));
}

/** A reader sees the old file or the new one, never a part. */
export function replaceFile(path: string, content: string): void {
  writingTo(path, () => {
    const draft = new Draft(path);
    try {
      writeFileSync(draft.path, content, { flush: true });
      draft.commit();
    } finally {
      draft.discard();
    }
  });
}

/** The file's text, or nothing if it cannot be read. */
export function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Runs `work` as the only user of `folder`. The lock of a process that died is taken over. */
export async function withLock<Result>(
  folder: string,
  work: () => Promise<Result>,
): Promise<Result> {
  makeFolder(folder);
  const path = join(folder, 'lock');
  const [, pid, host] = /^(\d+) (.*)\n$/.exec(readIfThere(path)) ?? [];
  if (pid && (host !== hostname() || isAlive(Number(pid)))) {
    throw new InputError(
      `${folder} is in use by process ${pid} on ${host}. If that has ended, delete ${path}`,
    );
  }
  writingTo(path, () => {
    if (pid) rmSync(path);
    writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
  });
  try {
    return await work();
  } finally {
    rmSync(path, { force: true });
  }
}

function isAlive(pid: number): boolean {
  // A container that restarts hands out the same number again, and a zombie still takes signals.
  if (pid === process.pid || /\) Z /.test(readIfThere(`/proc/${pid}/stat`))) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, 'EPERM');
  }
}
