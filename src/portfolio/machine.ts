/** What this process may use of the machine. */
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';

export const MEGABYTE = 2 ** 20;

function readText(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** The tightest CPU quota, in cores, of this process's control groups and their ancestors. */
export function cpuQuota(read: (path: string) => string = readText): number {
  let cores = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    const isVersion2 = controllers === '';
    if (!isVersion2 && !controllers?.split(',').includes('cpu')) continue;
    for (let path = group; ; path = posix.dirname(path)) {
      const file = (name: string): string =>
        read(posix.join('/sys/fs/cgroup', isVersion2 ? '' : 'cpu', path, name));
      const [quota, period] = isVersion2
        ? file('cpu.max').split(' ')
        : [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')];
      const share = Number(quota) / Number(period);
      if (share > 0) cores = Math.min(cores, share);
      if (path === '/') break;
    }
  }
  return cores;
}

/** Node 20 counts the cores that we may run on, but ignores a container's quota. */
export const usableCores = (): number => Math.min(availableParallelism(), Math.ceil(cpuQuota()));

export const usableMemory = (): number =>
  Math.min(totalmem(), process.constrainedMemory() || Infinity);
