/** Workers are killed wherever they happen to be. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Run } from '../../src/portfolio/run.js';
import { solve } from '../../src/portfolio/solve.js';
import { WORKER_FLAGS, WorkerPool } from '../../src/portfolio/worker-pool.js';
import { Random } from '../../src/shared/base/random.js';
import { fuzz, randomClauses, toFormula } from '../support/instances.js';

/** Kills `victims` of the threads at random moments after the first model. */
async function solveUnderFire(formula, options, threads: number, victims: number, random: Random) {
  const pool = new WorkerPool(threads);
  const targets = pool.threadIds;
  random.shuffle(targets);
  let assault: Promise<void> | undefined;
  const attack = async () => {
    for (const target of targets.slice(0, victims)) {
      await sleep(random.below(25));
      void pool.kill(target);
    }
  };
  const onProgress = ({ engines, cost }) => {
    if (engines.length > 0 && cost !== null) assault ??= attack();
  };
  const result = await new Run(pool, { ...options, onProgress }).solve(formula);
  await assault;
  await pool.destroy();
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
  const result = await solveUnderFire(formula, { engines: [engine] }, 4, 3, random);
  expect([result.status, result.cost]).toEqual(['optimal', calm.cost]);
});

test('when every worker dies, the best model is kept and nothing is claimed', async () => {
  const random = new Random(1);
  const formula = toFormula(randomClauses(random, 300, 4000, 3));
  const result = await solveUnderFire(formula, {}, 2, 2, random);
  expect(result).toMatchObject({ status: 'feasible', provedBy: null });
  expect(result.warnings.toSorted()).toEqual([
    expect.stringMatching(/^worker 1\b.* was lost/),
    expect.stringMatching(/^worker 2\b.* was lost/),
  ]);
});

test('regression: workers cannot require an ES module, in which a stop would abort Node', async () => {
  const worker = new Worker("require('./dist/worker.js')", { eval: true, execArgv: WORKER_FLAGS });
  const [error] = await once(worker, 'error');
  expect(error.code).toBe('ERR_REQUIRE_ESM');
});
