// Nodes of one thread each, against one node with as many threads, and the load on their server.
// A file counts if a first run of that one node takes from --least to --limit seconds. That run is
// not scored, since it picks lucky ones. Each round then times both sides with a new seed, for up to
// twice the limit. With --traffic, the nodes run up to --limit, and nothing else does.
//
//   npx tsx bench/cluster.ts [--nodes 2] [--engines a,b] [--least 5] [--limit 60] [--rounds 2]
//                            [--traffic] PATH...
import { spawn } from 'node:child_process';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { isProof } from '../src/campaign/runs/run.js';
import type { SolveResult } from '../src/index.js';
import { geometricMean, sum } from './lib/figures.js';
import { CLI, instancesIn } from './lib/product.js';
import { startServer } from './lib/redis-server.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    nodes: { type: 'string', default: '2' },
    engines: { type: 'string' },
    least: { type: 'string', default: '5' },
    limit: { type: 'string', default: '60' },
    rounds: { type: 'string', default: '2' },
    traffic: { type: 'boolean' },
  },
});
const [nodes, limit] = [Number(values.nodes), Number(values.limit)];
const files = await instancesIn(positionals);
const server = await startServer();

type Result = Pick<SolveResult, 'status'> & {
  cost: string | null;
  seconds: number;
};

/** Its seconds include the start of the process. */
async function solve(file: string, timeLimit: number, ...flags: string[]): Promise<Result> {
  if (values.engines) flags.push('--engines', values.engines);
  const words = [CLI, file, '--json', '--time-limit', String(timeLimit), ...flags];
  const started = performance.now();
  const child = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  const result = JSON.parse(await text(child.stdout)) as Result;
  return { ...result, seconds: (performance.now() - started) / 1000 };
}

/** The server's totals so far: kilobytes in, kilobytes out, and milliseconds of CPU. */
async function serverTotals(): Promise<number[]> {
  const info = await server.client.info();
  const read = (name: string): number => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)![1]);
  return [
    read('total_net_input_bytes') / 1000,
    read('total_net_output_bytes') / 1000,
    1000 * (read('used_cpu_sys') + read('used_cpu_user')),
  ];
}

async function solveTogether(
  file: string,
  timeLimit: number,
  ...flags: string[]
): Promise<{ results: Result[]; load: string[] }> {
  await server.client.flushall();
  const before = await serverTotals();
  flags.push('--threads', '1', '--cluster', server.url);
  const results = await Promise.all(
    Array.from({ length: nodes }, () => solve(file, timeLimit, ...flags)),
  );
  const nodeSeconds = sum(results.map(({ seconds }) => seconds));
  const totals = await serverTotals();
  return {
    results,
    load: totals.map((total, i) => ((total - before[i]) / nodeSeconds).toFixed(1)),
  };
}

const LOAD = ['Sent, kB/s', 'Received, kB/s', 'Server CPU, ms/s'];

async function measureTraffic(): Promise<void> {
  printHeader('File', 'Nodes', ...LOAD);
  for (const file of files) {
    printRow(basename(file), nodes, ...(await solveTogether(file, limit)).load);
  }
}

async function chooseFiles(): Promise<string[]> {
  const chosen: string[] = [];
  for (const file of files) {
    const { status, seconds } = await solve(file, limit, '--threads', values.nodes);
    if (isProof(status) && seconds >= Number(values.least)) chosen.push(file);
  }
  return chosen;
}

/** Prints a row, and returns the speed. A run that was stopped counts with the time that it had. */
async function compare(file: string, seed: string): Promise<number> {
  const alone = await solve(file, 2 * limit, '--seed', seed, '--threads', values.nodes);
  const { results, load } = await solveTogether(file, 2 * limit, '--seed', seed);
  const proofs = [alone, ...results].filter(({ status }) => isProof(status));
  if (proofs.some(({ cost }) => cost !== proofs[0].cost)) throw new Error(`${file}: costs differ`);
  const last = results.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  const times = [alone, last].map(
    ({ status, seconds }) => `${isProof(status) ? '' : 'over '}${seconds.toFixed(1)}`,
  );
  const speed = alone.seconds / last.seconds;
  printRow(basename(file), seed, ...times, speed.toFixed(2), ...load);
  return speed;
}

async function measureSpeed(): Promise<void> {
  const chosen = await chooseFiles();
  printHeader('File', 'Seed', `${nodes} threads, s`, `${nodes} nodes, s`, 'Speed', ...LOAD);
  const speeds: number[] = [];
  for (let round = 1; round <= Number(values.rounds); round++) {
    for (const file of chosen) speeds.push(await compare(file, String(round)));
  }
  const mean = speeds.length > 0 ? geometricMean(speeds).toFixed(2) : 'none';
  console.log(`\nGeometric mean of ${speeds.length} speeds on ${chosen.length} files: ${mean}`);
}

await (values.traffic ? measureTraffic() : measureSpeed()).finally(() => server.stop());
