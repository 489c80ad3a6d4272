import { bench, type BenchProgress } from '../../campaign/bench/bench.js';
import { findInstances } from '../../campaign/instances.js';
import { checkCount } from '../campaign/checks.js';
import { type ContestantFlags, contestantsOf } from '../campaign/contestants.js';
import { describeDuration, StatusLine } from '../campaign/status-line.js';
import { limitsOf, type RunFlags, workIn } from '../campaign/workplace.js';

export interface BenchFlags extends RunFlags, ContestantFlags {
  readonly seeds: number;
  readonly out: string;
}

const MAX_SEEDS = 10_000;

export async function run(paths: readonly string[], flags: BenchFlags): Promise<number> {
  const { seeds, out } = flags;
  const limits = limitsOf(flags);
  checkCount('--seeds', seeds, MAX_SEEDS);
  const contestants = await contestantsOf(flags);
  const status = new StatusLine();
  const instances = await findInstances(paths, status.warn);
  const startedAt = performance.now();
  const show = (progress: BenchProgress): void =>
    status.show(describeProgress(progress, (performance.now() - startedAt) / 1000));
  const code = await workIn(out, flags, status, ({ executor, ...place }) =>
    bench({ ...place, instances, contestants, seeds, limits }, executor, show, status.warn),
  );
  // Loaded only now, so that the plotting code does not make each start of a solver slower.
  return code || (await import('./report.js')).run(out, status.warn);
}

export function describeProgress(progress: BenchProgress, seconds: number): string {
  const { total, resumed, done, latest } = progress;
  const count = `${done} of ${total} runs done`;
  if (!latest) return count;
  const left = describeDuration((seconds / (done - resumed)) * (total - done));
  return `${count}, about ${left} left. Last: ${latest.contestant}, ${latest.status}`;
}
