import { expect, test } from 'vitest';
import { cpuQuota, memoryQuota } from '../../src/portfolio/machine.js';

const quotaWith = (files: Record<string, string>) => cpuQuota((path) => files[path] ?? '');

test('a version 2 quota counts, also on an ancestor group', () => {
  const files = {
    '/proc/self/cgroup': '0::/jobs/one\n',
    '/sys/fs/cgroup/jobs/one/cpu.max': 'max 100000\n',
    '/sys/fs/cgroup/jobs/cpu.max': '250000 100000\n',
  };
  expect(quotaWith(files)).toBe(2.5);
});

test('a version 1 quota counts, where the container sees only its own group', () => {
  const files = {
    '/proc/self/cgroup': '5:memory:/docker/x\n4:cpu,cpuacct:/docker/x\n',
    '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '50000\n',
    '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
  };
  expect(quotaWith(files)).toBe(0.5);
  expect(quotaWith({ ...files, '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n' })).toBe(Infinity);
});

test('without control groups there is no quota', () => {
  expect(quotaWith({})).toBe(Infinity);
});

test.each([
  ['0::/job/step/task\n', 'job/step/task/memory.max', 'max', 'job/memory.max'],
  [
    '5:memory:/job/step\n',
    'memory/job/step/memory.limit_in_bytes',
    '9223372036854771712',
    'memory/job/memory.limit_in_bytes',
  ],
])('regression: a memory limit on an ancestor of %j counts', (groups, own, unlimited, ancestor) => {
  const files = {
    '/proc/self/cgroup': groups,
    [`/sys/fs/cgroup/${own}`]: `${unlimited}\n`,
    [`/sys/fs/cgroup/${ancestor}`]: '1073741824\n',
  };
  expect(memoryQuota((path) => files[path] ?? '')).toBe(2 ** 30);
});
