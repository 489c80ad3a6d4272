/**
 * `npm run chaos -- [--cases N] [--seed S]`: random cases on three processes of the checked build,
 * which are killed, paused and cut off at random times. It fails at the first wrong answer.
 */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startServer } from '../../bench/lib/redis-server.js';
import { bundle, ROOT } from '../../scripts/bundle.js';
import { isProof } from '../../src/campaign/runs/run.js';
import type { Answer } from '../../src/portfolio/api.js';
import { Random } from '../../src/shared/base/random.js';
import { evaluate } from '../../src/shared/problem/formula.js';
import { type Case, drawCase } from './chaos-cases.js';

/** The last two hit all nodes at once, and so are rarer. */
const FAULTS = Object.entries({ kill: 4, pause: 12, limit: 3, cut: 1, wipe: 1 }).flatMap(
  ([fault, odds]) => Array<string>(odds).fill(fault),
);
const TIMING = {
  leaseMilliseconds: 80,
  roundMilliseconds: 8,
  listMilliseconds: 8,
  leastPatience: 2,
};
/** A few cases suit their engine so badly that they get here. Their bounds must hold all the same. */
const MAX_SECONDS = 4;
const MAX_OPEN_SHARE = 0.1;

const { values } = parseArgs({
  options: { cases: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } },
});
// As deep as the pool's source, from where the checked build looks for its worker.
const dir = 'build/cluster/chaos';
await bundle('node', join(import.meta.dirname, 'chaos-node.ts'), { dir });
const server = await startServer();
const children = new Set<ChildProcess>();
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => process.exit(1));

async function boot() {
  const options = { execArgv: [], serialization: 'advanced' as const };
  const child = fork(join(ROOT, dir, 'node.js'), options);
  children.add(child.once('exit', () => children.delete(child)));
  await once(child, 'message');
  return child;
}

type Reply = { answer?: Answer; error?: string };
const counts: Record<string, number> = {};
const count = (name: string, amount = 1) => (counts[name] = (counts[name] ?? 0) + amount);
const nodes = [boot(), boot(), boot()];
let spare = boot();
let isServerHit = false;

function faultOf({ formula, optimum }: Case, { answer, error }: Reply) {
  if (!answer) return error;
  const { status, cost, model, lowerBound, warnings } = answer;
  const expected = isServerHit
    ? /sits out|goes on alone.*(closed|ECONNRESET|EPIPE|writeable|lost the state)/
    : /sits out/;
  const failure = warnings.find((warning) => !expected.test(warning));
  if (failure) return failure;
  if (!isProof(status) && answer.idleSeconds > 0.8 * MAX_SECONDS) return 'a node waits for nothing';
  if (status === 'unsatisfiable' && optimum !== null) return 'a model exists';
  if (status === 'optimal' && cost !== optimum) return `the optimum is ${optimum}, not ${cost}`;
  if (optimum !== null && lowerBound > optimum) return `the bound ${lowerBound} is too high`;
  const checked = model && evaluate(formula, model);
  if (checked && (checked.brokenHard !== undefined || checked.cost !== cost)) return 'a bad model';
}

/** A node that is killed or meets its limit is started again, as a job's next attempt would be. */
async function live(index: number, seed: number, drawn: Case, random: Random, isSpared = false) {
  const fault = isSpared || random.chance(0.3) ? undefined : FAULTS[random.below(FAULTS.length)];
  const [start, delay, pause] = [20, 60, 200].map((most) => random.below(most));
  const timeLimit = fault === 'limit' ? (1 + delay) / 1000 : MAX_SECONDS;
  const threads = random.chance(0.1) ? 2 : 1;
  const child = await nodes[index];
  await sleep(start);
  const { formula, witness } = drawn;
  const options = { ...drawn.options, threads, timeLimit };
  child.send({ url: server.url, runId: `${seed}`, formula, witness, options, timing: TIMING });
  const replied = new Promise<Reply>((resolve) => {
    const onExit = () => resolve({ error: 'a node died' });
    child.once('exit', onExit).once('message', (reply: Reply) => {
      child.off('exit', onExit);
      resolve(reply);
    });
  });

  if (fault && (await Promise.race([replied, sleep(delay, 'due')])) === 'due') {
    count(fault);
    isServerHit ||= fault === 'cut' || fault === 'wipe';
    if (fault === 'cut') await server.client.call('CLIENT', 'KILL', 'TYPE', 'normal');
    if (fault === 'wipe') await server.client.flushall();
    if (fault === 'pause') {
      child.kill('SIGSTOP');
      await sleep(pause);
      child.kill('SIGCONT');
    }
    if (fault === 'kill') {
      child.kill('SIGKILL');
      [nodes[index], spare] = [spare, boot()];
      return live(index, seed, drawn, random, true);
    }
  }
  const reply = await replied;
  const wrong = faultOf(drawn, reply);
  if (wrong) {
    console.error(`seed ${seed} fails with ${options.engines}: ${wrong}`);
    process.exit(1);
  }
  const { status, provedBy, engines } = reply.answer!;
  count(provedBy === 'cluster' ? `${status} by the cluster` : status);
  for (const { counters } of engines) {
    count('subtrees', counters.subtreesTaken ?? 0);
    count('imported clauses', counters.importedClauses ?? 0);
  }
  return fault === 'limit' ? live(index, seed, drawn, random, true) : isProof(status);
}

const first = Number(values.seed);
for (let seed = first; seed < first + Number(values.cases); seed++) {
  const drawn = drawCase(seed);
  isServerHit = false;
  const lives = nodes.map((_, i) => live(i, seed, drawn, new Random(seed, 1 + i)));
  count('cases left open', Number((await Promise.all(lives)).includes(false)));
  if (count('cases') % 25 === 0) console.error(`${counts.cases} cases`);
}
console.log('no wrong answer:', counts);
process.exit(Number(counts['cases left open'] > MAX_OPEN_SHARE * counts.cases));
