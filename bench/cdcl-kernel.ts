// Compares the CDCL kernel with cadical on the cases of cdcl-kernel.cases.ts that are among the
// given files and folders. Times are CPU seconds of the whole process, so ours include Node's
// start-up and its compilers. A run that reaches the limit counts as the limit.
//
//   tsx bench/cdcl-kernel.ts [--limit SECONDS] [--options JSON] PATH...
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { boundedCnf, CASES } from './cdcl-kernel.cases.js';
import { geometricMean } from './lib/figures.js';
import { instancesIn, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

interface Run {
  readonly answer: string;
  readonly seconds: number;
  readonly conflicts: number;
}

const { values: settings, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '20' },
    options: { type: 'string', default: '{}' },
  },
});

const node = (...args: string[]): string =>
  execFileSync(process.execPath, args, { encoding: 'utf8' }).trim();

function runCadical(file: string): Run {
  // Its own limit is on the wall clock. It reports its figures at the signal too.
  const command = ['-c', 'ulimit -St "$0" && exec cadical -n "$1"', settings.limit, file];
  const { status, stdout, stderr } = spawnSync('sh', command, { encoding: 'utf8' });
  if (stdout === '') throw new Error(`cadical did not run: ${stderr}`);
  const figure = (label: string): number =>
    Number(RegExp(`${label}:\\s*([\\d.]+)`).exec(stdout)?.[1]);
  return {
    answer: status === 10 ? 'sat' : status === 20 ? 'unsat' : 'unknown',
    seconds: figure('total process time since initialization') || Number(settings.limit),
    conflicts: figure('conflicts'),
  };
}

const files = await instancesIn(paths);
const cases = CASES.flatMap(([name, bound]) =>
  files.filter((file) => basename(file).startsWith(name)).map((file) => ({ name, file, bound })),
);
if (cases.length > 0) {
  const solver = node(
    join(import.meta.dirname, '../scripts/build-benchmark.js'),
    'bench/cdcl-kernel.solve.ts',
  );
  const cnf = join(scratchFolder(), 'bounded.cnf');
  const ratios: number[] = [];
  printHeader('File', 'Bound', 'Answer', 'Conflicts', 'cadical', 'Seconds', 'cadical', 'Ratio');
  for (const { name, file, bound } of cases) {
    writeFileSync(cnf, await boundedCnf(file, BigInt(bound)));
    const ours = JSON.parse(node(solver, cnf, settings.limit, settings.options)) as Run;
    const theirs = runCadical(cnf);
    const answers = [ours.answer, theirs.answer];
    if (answers.includes('sat') && answers.includes('unsat'))
      throw new Error(`${name}: answers differ`);
    ratios.push(ours.seconds / theirs.seconds);
    const times = [ours.seconds, theirs.seconds, ours.seconds / theirs.seconds];
    const cells = times.map((figure) => figure.toFixed(2));
    printRow(name, bound, ours.answer, ours.conflicts, theirs.conflicts, ...cells);
  }
  console.log(`\nGeometric mean of the ratios: ${geometricMean(ratios).toFixed(2)}`);
}
