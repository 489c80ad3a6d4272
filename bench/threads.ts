// How the work grows with the threads. With more threads than cores the wall time says nothing, so
// the speed-up is also estimated, as threads * (1 - share spent waiting) / growth of the work.
//
//   npx tsx bench/threads.ts [--engines a,b] [--threads 1,2,4] [--limit SECONDS] PATH...
import { parseArgs } from 'node:util';
import { isProof } from '../src/campaign/runs/run.js';
import type { SolveResult } from '../src/index.js';
import { geometricMean, sum } from './lib/figures.js';
import { instancesIn, timeCommand } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engines: { type: 'string' },
    threads: { type: 'string', default: '1,2,4,8,16' },
    limit: { type: 'string', default: '120' },
  },
});
const files = await instancesIn(positionals);

type Run = Readonly<Record<'work' | 'wall' | 'busy' | 'idle', number>>;

function measure(file: string, threads: number): Run {
  const flags = ['--json', '--threads', String(threads), '--time-limit', values.limit];
  if (values.engines) flags.push('--engines', values.engines);
  const { stdout, seconds } = timeCommand(file, ...flags);
  const { status, engines, idleSeconds } = JSON.parse(stdout) as Pick<
    SolveResult,
    'status' | 'engines' | 'idleSeconds'
  >;
  if (!isProof(status)) throw new Error(`raise --limit: ${file} is open`);
  const count = (name: string): number => sum(engines.map(({ counters }) => counters[name] ?? 0));
  const busy = sum(engines.map((engine) => engine.seconds));
  return { work: count('nodes') || count('conflicts'), wall: seconds, busy, idle: idleSeconds };
}

let firstRuns: Run[] | undefined;
printHeader('Threads', 'Work', 'Waiting', 'Measured speed-up', 'Estimated speed-up');
for (const threads of values.threads.split(',').map(Number)) {
  const runs = files.map((file) => measure(file, threads));
  const baseline = (firstRuns ??= runs);
  const growth = (of: keyof Run): number =>
    geometricMean(runs.map((run, i) => run[of] / baseline[i][of]));
  const waiting =
    sum(runs.map(({ idle }) => idle)) / sum(runs.map(({ idle, busy }) => idle + busy));
  printRow(
    threads,
    growth('work').toFixed(2),
    `${(100 * waiting).toFixed(1)}%`,
    (1 / growth('wall')).toFixed(2),
    ((threads * (1 - waiting)) / growth('work')).toFixed(1),
  );
}
