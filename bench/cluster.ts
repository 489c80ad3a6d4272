// Nodes of one thread each, against one node with as many threads, and the load on their server.
// A file is left out unless that one node takes from --least to --limit seconds. The script ends
// within --minutes. With --traffic, the nodes run up to --limit, and nothing else does.
//
//   npx tsx bench/cluster.ts [--nodes 2] [--engines a,b] [--least 5] [--limit 60] [--minutes 7]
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
    minutes: { type: 'string', default: '7' },
    traffic: { type: 'boolean' },
  },
});
const [nodes, limit] = [Number(values.nodes), Number(values.limit)];
const end = performance.now() + 60_000 * Number(values.minutes);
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
): Promise<{ results: Result[]; load: string[] }> {
  await server.client.flushall();
  const before = await serverTotals();
  const flags = ['--threads', '1', '--cluster', server.url];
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

async function measureSpeed(): Promise<void> {
  printHeader('File', `${nodes} threads, s`, `${nodes} nodes, s`, 'Speed', ...LOAD);
  const speeds: number[] = [];
  for (const file of files) {
    // The nodes get twice the time of the threads.
    const allowed = Math.min(limit, (end - performance.now()) / 3000);
    if (allowed <= Number(values.least)) break;
    const alone = await solve(file, allowed, '--threads', values.nodes);
    if (!isProof(alone.status) || alone.seconds < Number(values.least)) continue;
    const { results, load } = await solveTogether(file, 2 * alone.seconds);
    const proofs = results.filter(({ status }) => isProof(status));
    if (proofs.some(({ cost }) => cost !== alone.cost)) throw new Error(`${file}: costs differ`);
    const seconds = Math.max(...results.map((result) => result.seconds));
    const speed = alone.seconds / seconds;
    speeds.push(speed);
    const shown = `${proofs.length < nodes ? 'under ' : ''}${speed.toFixed(2)}`;
    printRow(basename(file), alone.seconds.toFixed(1), seconds.toFixed(1), shown, ...load);
  }
  const mean = speeds.length > 0 ? geometricMean(speeds).toFixed(2) : 'none';
  console.log(`\nGeometric mean of ${speeds.length} speeds: ${mean}`);
}

await (values.traffic ? measureTraffic() : measureSpeed()).finally(() => server.stop());
