// Times three models against CP-SAT and clingo, whole processes on both sides, and compares optima.
//
//   npx tsx bench/modelling.ts [--threads N] [--limit SECONDS] [--python PATH] [--keep FOLDER] [NAME...]
//
// It needs bash, `clingo`, and a Python with `ortools`. A name is `rota`, `job` or `ranked`.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import { usableCores } from '../src/portfolio/machine.js';
import { CLI, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';
import { jobShop } from './models/job-shop.js';
import { rota } from './models/rota.js';
import { upgrades } from './models/upgrades.js';

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    threads: { type: 'string', default: String(usableCores()) },
    limit: { type: 'string', default: '25' },
    python: { type: 'string', default: 'python3' },
    keep: { type: 'string' },
  },
});
const { threads, limit } = flags;
const folder = flags.keep ?? scratchFolder();

interface Timing {
  /** Undefined without a proof. */
  readonly optimum: string | undefined;
  readonly times: string;
}

function timed(...command: string[]): Timing {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@"';
  const options = { encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const { stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...command], options);
  const messages = stderr.trimEnd().split('\n');
  const [wall, user, system] = messages.pop()!.split(' ').map(Number);
  if (stdout === '' && messages.length > 0) throw new Error(messages.join('\n'));
  const costs = [...stdout.matchAll(/^(?:o|Optimization:) (.*)$/gm)].at(-1)?.[1];
  const optimum = stdout.includes('OPTIMUM FOUND') ? costs : undefined;
  const times = `${wall.toFixed(2)} (${(user + system).toFixed(2)})`;
  return { optimum, times: optimum ? times : `no proof in ${limit}` };
}

printHeader('Model', 'Optimum', 'maxfolio, s (CPU s)', 'Peer', 'Peer, s (CPU s)');
for (const { name, lines, peer, program, data } of [rota(), jobShop(), upgrades()]) {
  if (wanted.length > 0 && !wanted.some((word) => name.startsWith(word))) continue;
  const [modelFile, dataFile] = ['txt', 'data'].map((end) =>
    join(folder, `${parse(program).name}.${end}`),
  );
  writeFileSync(modelFile, lines.join('\n'));
  writeFileSync(dataFile, data);
  const inputs = [join(import.meta.dirname, 'models', program), dataFile];

  const ours = timed(process.execPath, CLI, modelFile, '--threads', threads, '--time-limit', limit);
  const theirs =
    peer === 'CP-SAT'
      ? timed(flags.python, '-B', ...inputs, threads, limit)
      : timed(
          'clingo',
          ...inputs,
          '--opt-strategy=usc',
          '--quiet=2,1',
          `-t${threads}`,
          `--time-limit=${limit}`,
        );
  if (ours.optimum && theirs.optimum) assert.equal(ours.optimum, theirs.optimum, name);
  printRow(name, ours.optimum ?? theirs.optimum ?? 'unknown', ours.times, peer, theirs.times);
}
