// Proves each file, checks the proof, and prints its size and both times.
//
//   node bench/proofs.js [--limit SECONDS] [--method NAME] PATH...
import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { CLI, instancesIn, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '60' },
    method: { type: 'string', default: 'auto' },
  },
});
const files = instancesIn(positionals);
if (files.length === 0) throw new Error('name some instances, or a folder of them');
const proof = join(scratchFolder(), 'proof');

/** The output and the wall time of a whole process. */
function timed(...args) {
  const started = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });
  if (stdout === '') throw new Error(`${args.join(' ')}: ${stderr}`);
  return { stdout, seconds: (performance.now() - started) / 1000 };
}

let certified = 0;
let slowChecks = 0;
printHeader('File', 'Status', 'Bound', 'Cases', 'Steps', 'Bytes', 'Proving (s)', 'Checking (s)');
for (const file of files) {
  const flags = ['--out', proof, '--json', '--time-limit', values.limit, '--method', values.method];
  const proving = timed('prove', file, ...flags);
  const checking = timed('verify', file, '--proof', proof);
  const { status, lowerBound, cost, steps, bytes, counters } = JSON.parse(proving.stdout);
  if (status !== 'bound' && proving.seconds <= Number(values.limit)) certified++;
  if (checking.seconds > proving.seconds) slowChecks++;
  const bound = status === 'bound' ? `${lowerBound} of ${cost}` : lowerBound;
  const times = [proving, checking].map(({ seconds }) => seconds.toFixed(2));
  printRow(basename(file), status, bound, 1 + (counters.branches ?? 0), steps, bytes, ...times);
}
console.log(`\n${certified} of ${files.length} certified; ${slowChecks} took longer to check.`);
