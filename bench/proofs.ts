// Proves each file, checks the proof, and prints its size and both times.
//
//   npx tsx bench/proofs.ts [--limit SECONDS] [--method NAME] PATH...
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { instancesIn, scratchFolder, timeCommand } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '60' },
    method: { type: 'string', default: 'auto' },
  },
});
const files = await instancesIn(positionals);
const proof = join(scratchFolder(), 'proof');

/** What `prove --json` prints. */
interface Summary {
  readonly status: string;
  readonly lowerBound: string;
  readonly cost: string | null;
  readonly steps: number;
  readonly bytes: number;
  readonly counters: Readonly<Partial<Record<string, number>>>;
}

let certified = 0;
let slowChecks = 0;
printHeader('File', 'Status', 'Bound', 'Cases', 'Steps', 'Bytes', 'Proving (s)', 'Checking (s)');
for (const file of files) {
  const flags = ['--out', proof, '--json', '--time-limit', values.limit, '--method', values.method];
  const proving = timeCommand('prove', file, ...flags);
  const checking = timeCommand('verify', file, '--proof', proof);
  const { status, lowerBound, cost, steps, bytes, counters } = JSON.parse(
    proving.stdout,
  ) as Summary;
  if (status !== 'bound' && proving.seconds <= Number(values.limit)) certified++;
  if (checking.seconds > proving.seconds) slowChecks++;
  const bound = status === 'bound' ? `${lowerBound} of ${cost}` : lowerBound;
  const times = [proving, checking].map(({ seconds }) => seconds.toFixed(2));
  printRow(basename(file), status, bound, 1 + (counters.branches ?? 0), steps, bytes, ...times);
}
console.log(`\n${certified} of ${files.length} certified; ${slowChecks} took longer to check.`);
