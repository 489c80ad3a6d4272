// Solved count and time of the portfolio and of single engines, on the given files or folders.
//
//   node bench/engines.js [--limit SECONDS] [--only portfolio,sdp] PATH...
import { parseArgs } from 'node:util';
import { geometricMean, instancesIn, solveFile } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const withLocalSearch = (name) => ({ engines: `${name},local-search`, threads: 1 });
const SETUPS = {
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
const files = instancesIn(positionals);
if (files.length === 0) throw new Error('name a folder of instances');
const limit = Number(values.limit);
const optima = new Map();

function checkAgreement(file, { cost }) {
  if (!optima.has(file)) optima.set(file, cost);
  if (optima.get(file) !== cost) throw new Error(`${file}: ${cost} against ${optima.get(file)}`);
}

printHeader('Set-up', `Proved, of ${files.length}`, 'Mean time (s)');
for (const name of values.only?.split(',') ?? Object.keys(SETUPS)) {
  const setup = SETUPS[name] ?? { engines: name, threads: 1 };
  const times = files.map((file) => {
    const answer = solveFile(file, { ...setup, limit });
    if (answer.proved) checkAgreement(file, answer);
    return answer.proved && answer.wall <= limit ? answer.wall : 2 * limit;
  });
  const mean = geometricMean(times.map((seconds) => seconds + 1)) - 1;
  printRow(name, times.filter((seconds) => seconds <= limit).length, mean.toFixed(2));
}
