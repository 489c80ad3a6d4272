// Start-up on a three-clause file, then reading speed, time to the first model and peak memory on
// large files with a planted model.
//
//   node bench/scale.js [VARIABLES...]
import { spawnSync } from 'node:child_process';
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CLI, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const HARD_PER_VARIABLE = 3;
const SOFT_PER_VARIABLE = 2;
/** The search goes on this long after its first model, so that every engine has set up. */
const SECONDS_AFTER_FIRST_MODEL = 10;
const folder = scratchFolder();

/** Hard ternary clauses that a hidden model satisfies, and weighted soft binary ones. */
function writePlanted(varCount) {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const planted = Uint8Array.from({ length: varCount + 1 }, () => below(2));
  const lit = () => (1 + below(varCount)) * (below(2) ? 1 : -1);
  const hard = () => {
    for (;;) {
      const lits = [lit(), lit(), lit()];
      if (lits.some((it) => planted[Math.abs(it)] === Number(it > 0)))
        return `h ${lits.join(' ')} 0\n`;
    }
  };
  const soft = () => `${1 + below(100)} ${lit()} ${lit()} 0\n`;
  const file = join(folder, `planted-${varCount}.wcnf`);
  for (let batch = 0; batch < HARD_PER_VARIABLE + SOFT_PER_VARIABLE; batch++) {
    const line = batch < HARD_PER_VARIABLE ? hard : soft;
    appendFileSync(file, Array.from({ length: varCount }, line).join(''));
  }
  return file;
}

/** Runs in a fresh process, so that the peak is this file's alone. */
async function measure(library, file, secondsAfterFirstModel) {
  const { readFormula, solve } = await import(library);
  const started = performance.now();
  const figures = {};
  const note = (name) => (figures[name] ??= (performance.now() - started) / 1000);
  const stop = new AbortController();
  await solve(
    readFormula(file).finally(() => note('read')),
    {
      threads: 2,
      timeLimit: 120,
      signal: stop.signal,
      onProgress: ({ cost, seconds }) => {
        if (cost !== null && seconds > note('firstModel') + secondsAfterFirstModel) stop.abort();
      },
    },
  );
  console.log(JSON.stringify({ ...figures, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

function medianMilliseconds(args) {
  const times = Array.from({ length: 11 }, () => {
    const started = performance.now();
    spawnSync(process.execPath, args);
    return performance.now() - started;
  });
  return Math.round(times.sort((a, b) => a - b)[5]);
}

const tiny = join(folder, 'tiny.wcnf');
writeFileSync(tiny, 'h 1 2 0\n3 -1 0\n5 -2 0\n');
printHeader('Command', 'Median of 11 (ms)');
printRow('`node -e 0`', medianMilliseconds(['-e', '0']));
printRow('a three-clause file', medianMilliseconds([CLI, tiny]));

printHeader('Variables', 'Clauses', 'File (MB)', 'Reading (MB/s)', 'First model (s)', 'Peak (MB)');
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
for (const varCount of sizes) {
  const file = writePlanted(varCount);
  const library = pathToFileURL(join(CLI, '../index.js')).href;
  const call = `(${measure})(...${JSON.stringify([library, file, SECONDS_AFTER_FIRST_MODEL])})`;
  const { read, firstModel, megabytes } = JSON.parse(
    spawnSync(process.execPath, ['-e', call]).stdout,
  );
  const size = statSync(file).size / 1e6;
  const clauses = varCount * (HARD_PER_VARIABLE + SOFT_PER_VARIABLE);
  const first = firstModel?.toFixed(1) ?? 'none';
  printRow(
    varCount,
    clauses,
    Math.round(size),
    Math.round(size / read),
    first,
    Math.round(megabytes),
  );
}
