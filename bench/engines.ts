// Solved count and time of the portfolio and of single engines, on the given files or folders.
//
//   npx tsx bench/engines.ts [--limit SECONDS] [--only portfolio,sdp] PATH...
import { parseArgs } from 'node:util';
import { isProof, PENALTY_FACTOR } from '../src/campaign/runs/run.js';
import { geometricMean } from './lib/figures.js';
import { instancesIn, type SetUp, solveFile } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const withLocalSearch = (name: string): SetUp => ({ engines: `${name},local-search`, threads: 1 });
const SETUPS: Readonly<Record<string, SetUp>> = {
  portfolio: {},
  'one-thread': { threads: 1 },
  maxsatz: withLocalSearch('maxsatz'),
  ahmaxsat: withLocalSearch('ahmaxsat'),
  sdp: withLocalSearch('sdp'),
  'core-guided': { engines: 'core-guided', threads: 1 },
  maxcdcl: { engines: 'maxcdcl', threads: 1 },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { limit: { type: 'string', default: '20' }, only: { type: 'string' } },
});
const files = await instancesIn(positionals);
const limit = Number(values.limit);
const optima = new Map<string, string | null>();

async function secondsToProve(file: string, setUp: SetUp): Promise<number> {
  const { status, cost, wallSeconds } = await solveFile(file, { ...setUp, limit });
  if (!isProof(status)) return PENALTY_FACTOR * limit;
  if (!optima.has(file)) optima.set(file, cost);
  if (optima.get(file) !== cost) throw new Error(`${file}: ${cost} against ${optima.get(file)}`);
  return wallSeconds;
}

printHeader('Set-up', `Proved, of ${files.length}`, 'Mean time (s)');
for (const name of values.only?.split(',') ?? Object.keys(SETUPS)) {
  const setUp = SETUPS[name] ?? { engines: name, threads: 1 };
  const times: number[] = [];
  for (const file of files) times.push(await secondsToProve(file, setUp));
  const mean = geometricMean(times.map((seconds) => seconds + 1)) - 1;
  printRow(name, times.filter((seconds) => seconds <= limit).length, mean.toFixed(2));
}
