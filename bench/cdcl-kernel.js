// Compares the CDCL kernel with minisat and cadical, both without preprocessing. Times are CPU
// seconds of the whole process, so ours include Node's start-up and its compiler threads.
//
//   node bench/cdcl-kernel.js [--limit SECONDS] [--peers a,b] [--options JSON] [FILE.cnf ...]
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'rolldown';
import { buildWasm } from '../scripts/build-wasm.js';

const { values: settings, positionals: givenFiles } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '10' },
    peers: { type: 'string', default: 'minisat,cadical' },
    options: { type: 'string', default: '{}' },
  },
});

const range = (count) => Array.from({ length: count }, (_, i) => i);

function random3Sat(varCount) {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const lit = () => (1 + below(varCount)) * (below(2) ? 1 : -1);
  return range(Math.round(4.3 * varCount)).map(() => [lit(), lit(), lit()]);
}

function pigeonhole(holes) {
  const sits = (pigeon, hole) => 1 + pigeon * holes + hole;
  return range(holes + 1).flatMap((pigeon) => [
    range(holes).map((hole) => sits(pigeon, hole)),
    ...range(pigeon).flatMap((other) =>
      range(holes).map((h) => [-sits(pigeon, h), -sits(other, h)]),
    ),
  ]);
}

/** Two shift-and-add multipliers, asked for inputs on which a * b and b * a differ. */
function multiplierMiter(bits) {
  let varCount = 0;
  const zero = ++varCount;
  const clauses = [[-zero]];
  const gate = (define) => (a, b) => {
    clauses.push(...define(a, b, ++varCount));
    return varCount;
  };
  const and = gate((a, b, out) => [
    [-out, a],
    [-out, b],
    [out, -a, -b],
  ]);
  const xor = gate((a, b, out) => [
    [-out, a, b],
    [-out, -a, -b],
    [out, -a, b],
    [out, a, -b],
  ]);
  const multiply = (xs, ys) => {
    const sum = range(2 * bits).map(() => zero);
    ys.forEach((y, shift) => {
      let carry = zero;
      xs.forEach((x, i) => {
        const [old, term] = [sum[shift + i], and(x, y)];
        const half = xor(old, term);
        sum[shift + i] = xor(half, carry);
        carry = -and(-and(old, term), -and(half, carry));
      });
      sum[shift + bits] = carry;
    });
    return sum;
  };
  const [a, b] = range(2).map(() => range(bits).map(() => ++varCount));
  const [ab, ba] = [multiply(a, b), multiply(b, a)];
  const differences = ab.map((bit, i) => xor(bit, ba[i]));
  return [...clauses, differences];
}

function generateFiles(folder) {
  const formulas = {
    'random-3sat-230': random3Sat(230),
    'pigeonhole-9': pigeonhole(9),
    'multiplier-7': multiplierMiter(7),
    'multiplier-32': multiplierMiter(32),
  };
  return Object.entries(formulas).map(([name, clauses]) => {
    const varCount = clauses.flat().reduce((most, lit) => Math.max(most, Math.abs(lit)));
    const lines = clauses.map((clause) => `${clause.join(' ')} 0\n`);
    const file = join(folder, `${name}.cnf`);
    writeFileSync(file, `p cnf ${varCount} ${clauses.length}\n${lines.join('')}`);
    return file;
  });
}

/** Builds the kernel as the product does, with its constants inlined. */
async function bundleKernel(folder) {
  symlinkSync(join(import.meta.dirname, '../node_modules'), join(folder, 'node_modules'));
  await build({
    input: join(import.meta.dirname, 'cdcl-kernel.solve.ts'),
    platform: 'node',
    external: (id) => /^[@a-z]/.test(id),
    optimization: { inlineConst: { mode: 'all', pass: 3 } },
    output: { dir: folder, entryFileNames: 'solve.mjs', chunkFileNames: '[name].mjs' },
  });
  for (const binary of await buildWasm()) copyFileSync(binary, join(folder, basename(binary)));
  return join(folder, 'solve.mjs');
}

function runKernel(script, file) {
  const args = [script, file, settings.limit, settings.options];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

const PEER_ARGUMENTS = {
  minisat: ['-no-pre', `-cpu-lim=${settings.limit}`],
  cadical: ['--plain', '-n', '-t', settings.limit],
};

function runPeer(name, file) {
  const args = [...PEER_ARGUMENTS[name], file];
  const { error, status, stdout } = spawnSync(name, args, { encoding: 'utf8' });
  if (error) throw error;
  const figure = (label) => Number(new RegExp(`(?:${label})\\s*:\\s*([\\d.]+)`).exec(stdout)?.[1]);
  return {
    answer: { 10: 'sat', 20: 'unsat' }[status] ?? 'unknown',
    seconds: figure('CPU time|total process time since initialization'),
    conflicts: figure('conflicts'),
    propagations: figure('propagations'),
  };
}

const rate = ({ propagations, seconds }) => propagations / seconds;

function compare(script, file) {
  const peers = settings.peers.split(',').filter(Boolean);
  const runs = [['kernel', runKernel(script, file)], ...peers.map((p) => [p, runPeer(p, file)])];
  const answers = runs.map(([, run]) => run.answer);
  if (answers.includes('sat') && answers.includes('unsat'))
    throw new Error(`${file}: answers differ`);
  for (const [name, run] of runs) {
    const ratio = rate(runs[0][1]) / rate(run);
    const cells = [basename(file), name, run.answer, run.seconds.toFixed(2), run.conflicts];
    console.log(`| ${[...cells, (rate(run) / 1e6).toFixed(2), ratio.toFixed(2)].join(' | ')} |`);
  }
}

const folder = mkdtempSync(join(tmpdir(), 'cdcl-kernel-'));
try {
  const script = await bundleKernel(folder);
  console.log(
    '| File | Solver | Answer | Seconds | Conflicts | M propagations/s | Our rate / theirs |',
  );
  console.log('|---|---|---|---|---|---|---|');
  for (const file of givenFiles.length > 0 ? givenFiles : generateFiles(folder))
    compare(script, file);
} finally {
  rmSync(folder, { recursive: true });
}
