// Start-up on a three-clause file, then reading speed, time to the first model and peak memory on
// large files with a planted model, and what one SAT solver takes on them.
//
//   npx tsx bench/scale.ts [VARIABLES...]
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quantile } from './lib/figures.js';
import { CLI, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';
import type { Figures } from './scale.measure.js';
import type { SolverFigures } from './scale.solver.js';

const HARD_PER_VARIABLE = 3;
const SOFT_PER_VARIABLE = 2;
const folder = scratchFolder();

/** Hard ternary clauses that a hidden model satisfies, and weighted soft binary ones. */
function writePlanted(varCount: number): string {
  let state = 1;
  const below = (bound: number): number => (state = (state * 48271) % 2147483647) % bound;
  const planted = Uint8Array.from({ length: varCount + 1 }, () => below(2));
  const lit = (): number => (1 + below(varCount)) * (below(2) ? 1 : -1);
  const hard = (): string => {
    for (;;) {
      const lits = [lit(), lit(), lit()];
      if (lits.some((it) => planted[Math.abs(it)] === Number(it > 0)))
        return `h ${lits.join(' ')} 0\n`;
    }
  };
  const soft = (): string => `${1 + below(100)} ${lit()} ${lit()} 0\n`;
  const file = join(folder, `planted-${varCount}.wcnf`);
  for (let batch = 0; batch < HARD_PER_VARIABLE + SOFT_PER_VARIABLE; batch++) {
    const line = batch < HARD_PER_VARIABLE ? hard : soft;
    appendFileSync(file, Array.from({ length: varCount }, line).join(''));
  }
  return file;
}

const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();

function medianMilliseconds(args: readonly string[]): number {
  const times = Array.from({ length: 11 }, () => {
    const started = performance.now();
    spawnSync(process.execPath, args);
    return performance.now() - started;
  });
  return Math.round(quantile(times, 0.5));
}

const tiny = join(folder, 'tiny.wcnf');
writeFileSync(tiny, 'h 1 2 0\n3 -1 0\n5 -2 0\n');
printHeader('Command', 'Median of 11 (ms)');
printRow('`node -e 0`', medianMilliseconds(['-e', '0']));
printRow('a three-clause file', medianMilliseconds([CLI, tiny]));

printHeader(
  'Variables',
  'Clauses',
  'File (MB)',
  'Reading (s)',
  'Reading (MB/s)',
  'First model (s)',
  'Peak (MB)',
);
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000];
const files = new Map(sizes.map((varCount) => [varCount, writePlanted(varCount)]));
for (const [varCount, file] of files) {
  const output = node(...process.execArgv, join(import.meta.dirname, 'scale.measure.ts'), file);
  const { read, firstModel, megabytes } = JSON.parse(output) as Figures;
  const size = statSync(file).size / 1e6;
  const clauses = varCount * (HARD_PER_VARIABLE + SOFT_PER_VARIABLE);
  const first = firstModel?.toFixed(1) ?? 'none';
  printRow(
    varCount,
    clauses,
    Math.round(size),
    read.toFixed(1),
    Math.round(size / read),
    first,
    Math.round(megabytes),
  );
}

printHeader('Variables', 'One SAT solver (MB)', 'Its copies of the clauses (MB)');
const loader = node(
  join(import.meta.dirname, '../scripts/build-benchmark.js'),
  'bench/scale.solver.ts',
);
for (const [varCount, file] of files) {
  const { megabytes, copiedMegabytes } = JSON.parse(
    node('--expose-gc', loader, file),
  ) as SolverFigures;
  printRow(varCount, Math.round(megabytes), Math.round(copiedMegabytes));
}
