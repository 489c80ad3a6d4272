// Solves each file with --proof and checks the proof. All times and limits are CPU seconds.
//
//   npx tsx bench/search-proofs.ts [--limit S] [--threads N] [--engines A,B] [--overhead]
//     [--outside COMMAND [--outside-count N] [--outside-limit S]] PATH...
//
// --overhead also runs the one engine of --engines without a proof, and so without simplification.
// --outside names another checker. It gets an old-style WCNF file and its proof, smallest first.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { ENGINES } from '../src/strategies/registry.js';
import { CLI, instancesIn, scratchFolder } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '60' },
    threads: { type: 'string', default: '1' },
    engines: { type: 'string' },
    overhead: { type: 'boolean', default: false },
    outside: { type: 'string' },
    'outside-count': { type: 'string', default: 'Infinity' },
    'outside-limit': { type: 'string', default: '300' },
  },
});
/** The shell's exit code for a command that reached its limit. */
const KILLED = 137;
const OPTIMAL = 30;
const UNSATISFIABLE = 20;
const folder = scratchFolder();

/** Runs a command, which is killed at the limit. The shell reports the time of its children. */
function runFor(limit: string, words: string[]): { code: number; text: string; seconds: number } {
  const script = 'ulimit -c 0 -t "$0"; "$@"; code=$?; times >&3; exit $code';
  const { status, output } = spawnSync('bash', ['-c', script, limit, ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const times = [...output[3]!.matchAll(/(\d+)m([\d.]+)s/g)];
  const seconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * +minutes + +rest, 0);
  return { code: status ?? 1, text: `${output[1]}${output[2]}`, seconds };
}

const maxfolio = (limit: string, ...words: string[]): ReturnType<typeof runFor> =>
  runFor(limit, [process.execPath, CLI, ...words]);

/** The flags under which a solve without a proof searches as one with a proof does. */
function flagsOfSameSearch(): string[] {
  const engine = ENGINES.find(({ name }) => name === values.engines);
  if (!engine?.certifiesWith)
    throw new Error('--overhead needs one certifying engine in --engines');
  const forced = Object.entries(engine.certifiesWith).map(
    ([name, it]) => `${engine.name}.${name}=${it}`,
  );
  return [...forced, 'simplify.enabled=false'].flatMap((it) => ['--set', it]);
}

const flags = ['--json', '--threads', values.threads];
if (values.engines) flags.push('--engines', values.engines);
const sameSearch = values.overhead && flagsOfSameSearch();
const files = await instancesIn(positionals);
const certified: { file: string; proof: string; bytes: number }[] = [];
const overheads: number[] = [];

printHeader('File', 'Optimum', 'Engine', 'Bytes', 'Solving (s)', 'Checking (s)', 'Without (s)');
for (const [index, file] of files.entries()) {
  const proof = join(folder, `${index}.pbp`);
  const solving = maxfolio(values.limit, file, ...flags, '--proof', proof);
  if (solving.code !== OPTIMAL && solving.code !== UNSATISFIABLE) {
    if (solving.code !== KILLED) throw new Error(`${file}: ${solving.text}`);
    printRow(basename(file), 'open', '', '', solving.seconds.toFixed(2), '', '');
    continue;
  }
  const answer = JSON.parse(solving.text.split('\n')[0]) as {
    cost: string | null;
    provedBy: string;
  };
  const checking = maxfolio('unlimited', 'verify', file, '--proof', proof);
  const claim =
    answer.cost === null ? 'the hard clauses have no model' : `the optimum is ${answer.cost}`;
  if (!checking.text.startsWith(`Proved: ${claim}.`)) throw new Error(`${file}: ${checking.text}`);
  const bytes = statSync(proof).size;
  certified.push({ file, proof, bytes });

  const plain = sameSearch && maxfolio(values.limit, file, ...flags, ...sameSearch);
  if (plain) overheads.push(solving.seconds / plain.seconds);
  const times = [solving, checking, plain].map((run) => (run ? run.seconds.toFixed(2) : ''));
  printRow(basename(file), answer.cost ?? 'none', answer.provedBy, bytes, ...times);
}
console.log(`\n${certified.length} of ${files.length} certified.`);
if (overheads.length > 0) {
  const meanLog = overheads.reduce((sum, ratio) => sum + Math.log(ratio), 0) / overheads.length;
  console.log(`With a proof it takes ${Math.exp(meanLog).toFixed(2)} times as long.`);
}

if (values.outside !== undefined) {
  const formula = join(folder, 'old-style.wcnf');
  const limit = values['outside-limit'];
  const tally = { accepted: 0, unfinished: 0, refused: 0 };
  certified.sort((a, b) => a.bytes - b.bytes);
  printHeader('File', 'Outside checker', 'Seconds');
  for (const { file, proof } of certified.slice(0, Number(values['outside-count']))) {
    maxfolio('unlimited', 'convert', file, formula, '--format', 'old');
    const { code, text, seconds } = runFor(limit, [...values.outside.split(' '), formula, proof]);
    const verdict = code === 0 ? 'accepted' : code === KILLED ? 'unfinished' : 'refused';
    tally[verdict]++;
    if (verdict === 'refused') console.error(text);
    printRow(basename(file), verdict, seconds.toFixed(2));
  }
  console.log(
    `\n${Object.entries(tally)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ')}.`,
  );
  if (tally.refused > 0) process.exitCode = 1;
}
