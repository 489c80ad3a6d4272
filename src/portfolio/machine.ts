/** What this process may use of the machine. */
import { createRequire } from 'node:module';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';
import { readSystemFile } from '../shared/base/system.js';

export const MEGABYTE = 2 ** 20;

type Reader = (path: string) => string;

/** The least that `limitOf` finds in this process's control groups and their ancestors. */
function tightestLimit(
  controller: string,
  read: Reader,
  limitOf: (file: Reader, isVersion2: boolean) => number,
): number {
  let tightest = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    const isVersion2 = controllers === '';
    if (!isVersion2 && !controllers?.split(',').includes(controller)) continue;
    for (let path = group; ; path = posix.dirname(path)) {
      const folder = posix.join('/sys/fs/cgroup', isVersion2 ? '' : controller, path);
      const limit = limitOf((name) => read(posix.join(folder, name)), isVersion2);
      if (limit > 0) tightest = Math.min(tightest, limit);
      if (path === '/') break;
    }
  }
  return tightest;
}

/** In cores. Node 20 counts the cores that we may run on, but ignores a container's quota. */
export const cpuQuota = (read: Reader = readSystemFile): number =>
  tightestLimit('cpu', read, (file, isVersion2) => {
    const [quota, period] = isVersion2
      ? file('cpu.max').split(' ')
      : [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')];
    return Number(quota) / Number(period);
  });

/** In bytes. Node reads only the process's own group, and Slurm sets the limit further up. */
export const memoryQuota = (read: Reader = readSystemFile): number =>
  tightestLimit('memory', read, (file, isVersion2) =>
    Number(file(isVersion2 ? 'memory.max' : 'memory.limit_in_bytes')),
  );

let cores: number | undefined;
let bytes: number | undefined;

export const usableCores = (): number =>
  (cores ??= Math.min(availableParallelism(), Math.ceil(cpuQuota())));

export const usableMemory = (): number =>
  (bytes ??= Math.min(totalmem(), process.constrainedMemory() || Infinity, memoryQuota()));

const RESIDENT_SIZE_LIFETIME_MILLISECONDS = 20;
let resident = { bytes: 0, readAt: -Infinity };

/** Asking the system takes a good part of a small solve, so all solves share a recent answer. */
export function residentBytes(): number {
  const now = performance.now();
  if (now - resident.readAt > RESIDENT_SIZE_LIFETIME_MILLISECONDS) {
    resident = { bytes: process.memoryUsage.rss(), readAt: now };
  }
  return resident.bytes;
}

/**
 * V8 optimises the engines anew in each thread, which can be a third of a short run's work. Where
 * no core is spare for that, it pays to wait six times as long before a function counts as hot. The
 * flag holds for the whole process, so the library leaves it alone. Later versions of V8 lack it.
 */
export function optimiseLater(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const v8 = createRequire(process.execPath)('node:v8') as typeof import('node:v8');
  v8.setFlagsFromString('--interrupt-budget=400000');
}
