/** Workers are killed wherever they happen to be. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { pool, Thread, WORKER_FLAGS } from '../../src/portfolio/threads/pool.js';
import { solve } from '../../src/portfolio/solve.js';
import { Random } from '../../src/shared/base/random.js';
import { fuzz, randomClauses, toFormula } from '../support/instances.js';

const OUT_OF_REACH = toFormula(randomClauses(new Random(1), 300, 4000, 3));
const busyThreads = () => pool.threads.filter((thread) => thread.jobCount > 0);

/** Kills up to `kills` busy threads at random moments after the first model. */
async function solveUnderFire(formula, options, kills: number, random: Random) {
  let isOver = false;
  let assault: Promise<void> | undefined;
  const attack = async () => {
    for (let left = kills; left > 0 && !isOver; left--) {
      await sleep(random.below(25));
      const targets = busyThreads();
      await targets[random.below(targets.length)]?.kill();
    }
  };
  const onProgress = ({ engines, cost }) => {
    if (engines.length > 0 && cost !== null) assault ??= attack();
  };
  const result = await solve(formula, { ...options, onProgress });
  isOver = true;
  await assault;
  return result;
}

const { seed, numRuns } = fuzz(4);
const cases = Array.from({ length: numRuns }, (_, i) => seed * 1000 + i);

test.each(cases)('the survivors prove the same optimum (case %i)', async (id) => {
  const random = new Random(id);
  const weight = () => 1 + random.below(9);
  // No local search runs, so the optimum is missed if the subtree that holds it is lost.
  const engine = ['maxsatz', 'ahmaxsat', 'sdp', 'maxcdcl'][id % 4];
  const [varCount, count, length] = { sdp: [90, 700, 2], maxcdcl: [40, 300, 3] }[engine] ?? [
    50, 500, 3,
  ];
  const formula = toFormula(randomClauses(random, varCount, count, length, weight));
  const calm = await solve(formula, { threads: 1 });
  const result = await solveUnderFire(formula, { engines: [engine], threads: 4 }, 3, random);
  expect([result.status, result.cost]).toEqual(['optimal', calm.cost]);
});

test('when workers keep dying, the best model is kept and nothing is claimed', async () => {
  const result = await solveUnderFire(OUT_OF_REACH, { threads: 1 }, Infinity, new Random(1));
  expect(result).toMatchObject({ status: 'feasible', provedBy: null });
  expect(result.warnings[0]).toMatch(/^worker 1 was lost and replaced: /);
  expect(result.warnings.at(-1)).toMatch(/^worker 1 was lost: /);
});

test.each<[string, (controller: AbortController) => object]>([
  ['abort', (it) => ({ signal: it.signal, onProgress: ({ model }) => model && it.abort() })],
  ['memory limit', () => ({ memoryLimit: process.memoryUsage.rss() / 2 ** 20 })],
  ['fault', () => ({ onProgress: ({ model }) => model && expect.unreachable() })],
])("one solve's %s does not harm another on the same threads", async (_, optionsOf) => {
  const stop = new AbortController();
  let beats = 0;
  let hasEnded = false;
  const bystander = solve(OUT_OF_REACH, {
    threads: 2,
    signal: stop.signal,
    onProgress: () => hasEnded && ++beats === 3 && stop.abort(),
  });
  const options = { threads: 2, ...optionsOf(new AbortController()) };
  await solve(OUT_OF_REACH, options).catch(() => undefined);
  hasEnded = true;
  expect(await bystander).toMatchObject({ status: 'feasible', warnings: [] });
  expect(beats).toBeGreaterThanOrEqual(3);
});

test.each([undefined, ['ilp']])(
  'regression: a stopped solve frees its threads (%j)',
  async (engines) => {
    const stop = new AbortController();
    const onProgress = ({ engines: [first] }) => first?.seconds > 0.3 && stop.abort();
    const formula = toFormula(randomClauses(new Random(1), 100, 1500, 3));
    await solve(formula, { threads: 2, engines, signal: stop.signal, onProgress });
    await expect.poll(busyThreads, { timeout: 20_000 }).toEqual([]);
  },
);

test('regression: a job does not go to a thread that is being killed', async () => {
  const { run } = Thread.prototype;
  const kills: Promise<void>[] = [];
  // As when an earlier race gives up on a straggler just before this one posts its job.
  const posting = vi.spyOn(Thread.prototype, 'run').mockImplementationOnce(function (job) {
    this.boot();
    kills.push(this.kill());
    return run.call(this, job);
  });
  const formula = toFormula(randomClauses(new Random(1), 12, 100, 3));
  const options = { portfolio: { openingSlices: 0 } };
  const result = await solve(formula, { threads: 1, options }).finally(() => posting.mockRestore());
  expect(await Promise.all(kills)).toHaveLength(1);
  expect(result).toMatchObject({ status: 'optimal', warnings: [] });
});

test('regression: workers cannot require an ES module, in which a stop would abort Node', async () => {
  const worker = new Worker("require('./dist/maxfolio-worker.js')", {
    eval: true,
    execArgv: WORKER_FLAGS,
  });
  const [error] = await once(worker, 'error');
  expect(error.code).toBe('ERR_REQUIRE_ESM');
});
