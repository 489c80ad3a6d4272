// How the work grows with the threads. With more threads than cores the wall time says nothing, so
// the speed-up is also estimated, as threads * (1 - share spent waiting) / growth of the work.
//
//   node bench/threads.js [--engines a,b] [--threads 1,2,4] [--limit SECONDS] PATH...
import { parseArgs } from 'node:util';
import { geometricMean, instancesIn, solveFile, sum } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engines: { type: 'string' },
    threads: { type: 'string', default: '1,2,4,8,16' },
    limit: { type: 'string', default: '120' },
  },
});
const files = instancesIn(positionals);
const workOf = (answer) => answer.count('nodes') || answer.count('conflicts');
const busySeconds = (answer) => sum(answer.engines.map((engine) => engine.seconds));

let baseline;
printHeader('Threads', 'Work', 'Waiting', 'Measured speed-up', 'Estimated speed-up');
for (const threads of values.threads.split(',').map(Number)) {
  const answers = files.map((file) => solveFile(file, { ...values, threads }));
  if (!answers.every((answer) => answer.proved)) throw new Error('raise --limit: a file is open');
  baseline ??= answers;
  const growth = (measure) =>
    geometricMean(answers.map((answer, i) => measure(answer) / measure(baseline[i])));
  const idle = sum(answers.map((answer) => answer.idleSeconds));
  const waiting = idle / (idle + sum(answers.map(busySeconds)));
  printRow(
    threads,
    growth(workOf).toFixed(2),
    `${(100 * waiting).toFixed(1)}%`,
    (1 / growth((answer) => answer.wall)).toFixed(2),
    ((threads * (1 - waiting)) / growth(workOf)).toFixed(1),
  );
}
