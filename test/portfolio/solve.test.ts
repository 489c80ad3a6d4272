/** The whole portfolio on real threads. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { usableCores } from '../../src/portfolio/machine.js';
import { pool } from '../../src/portfolio/threads/pool.js';
import { Run } from '../../src/portfolio/run.js';
import { solve } from '../../src/portfolio/solve.js';
import { stateFormula } from '../../src/portfolio/statement.js';
import { Random } from '../../src/shared/base/random.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  instances,
  optimumOf,
  randomClauses,
  toFormula,
} from '../support/instances.js';

const max3sat = (varCount: number, count: number, seed = 1) =>
  toFormula(randomClauses(new Random(seed), varCount, count, 3));
const OUT_OF_REACH = max3sat(300, 4000);

test.each([
  [1, 12, false],
  [1, 1, false],
  [2, 0, false],
  [2, 1, true],
  [16, 0, false],
])(
  'agrees with brute force on %i threads after %i opening slices (own thread: %s)',
  async (threads, openingSlices, ownsThread) => {
    const property = fc.asyncProperty(instances(), fc.nat(), async (clauses, seed) => {
      const optimum = optimumOf(clauses);
      const statement = stateFormula(toFormula(clauses), { witness: optimum?.model });
      const options = { threads, seed, options: { portfolio: { openingSlices } } };
      const { status, cost } = await Run.within(options, (run) => run.solve(statement), {
        ownsThread,
      });
      expect([status, cost]).toEqual(optimum ? ['optimal', optimum.cost] : ['unsatisfiable', null]);
    });
    await fc.assert(property, fuzz(threads > 2 ? 10 : 50));
  },
);

test('one thread and one seed give the same run', async () => {
  const trace = async () => {
    const costs = new Set<bigint | null>();
    const onProgress = ({ cost }) => cost !== null && costs.add(cost);
    const { model, engines } = await solve(max3sat(40, 400), { threads: 1, seed: 5, onProgress });
    return { model, costs, counters: engines.map((engine) => engine.counters) };
  };
  expect(await trace()).toEqual(await trace());
});

test.each([
  ['a large formula', 1],
  ['one with gaps in its numbers', 1000],
])('local search starts while %s is simplified, and the optimum is the same', async (_, stride) => {
  const clauses = randomClauses(new Random(2), 14, 150, 3);
  const spread = clauses.map(([weight, ...lits]): Clause => [
    weight,
    ...lits.map((lit) => stride * lit),
  ]);
  const searched = async (scoutedLiterals: number) => {
    const options = { portfolio: { scoutedLiterals } };
    const engines = ['maxsatz', 'local-search'];
    const result = await solve(toFormula(spread), { threads: 2, engines, options });
    expect([result.status, result.cost]).toEqual(['optimal', bruteForce(clauses)]);
    return result.engines[0].name;
  };
  // Engines are listed in the order in which they entered.
  expect([await searched(0), await searched(1000)]).toEqual(['local-search', 'maxsatz']);
});

test('solves side by side do not disturb each other', async () => {
  const cases = [1, 2, 3].map((seed) => randomClauses(new Random(seed), 14, 150, 3));
  const results = await Promise.all(cases.map((it) => solve(toFormula(it), { threads: 2 })));
  expect(results.map((result) => result.cost)).toEqual(cases.map(bruteForce));
});

describe.skipIf(usableCores() > 16)('with no core to spare', () => {
  const threads = Math.max(2, usableCores());

  test.each([0, 1])('the last worker may start %i s late', async (compilerSeconds) => {
    const clauses = randomClauses(new Random(4), 14, 150, 3);
    const options = { portfolio: { compilerSeconds } };
    const result = await solve(toFormula(clauses), { threads, options });
    expect([result.status, result.cost]).toEqual(['optimal', bruteForce(clauses)]);
  });

  test('the wait of a late worker counts as idle time', async () => {
    const options = { portfolio: { compilerSeconds: 0.01 } };
    const stop = new AbortController();
    for (const thread of pool.threads) thread.isNew = true;
    // Racing copies never wait for work, so nothing else is idle.
    const { idleSeconds } = await solve(OUT_OF_REACH, {
      threads,
      options,
      engines: ['core-guided'],
      signal: stop.signal,
      onProgress: ({ engines }) => engines[0]?.threads === threads && stop.abort(),
    });
    expect(idleSeconds).toBeGreaterThan(0);
  });
});

test('copies of a tree search share its subtrees', async () => {
  const formula = max3sat(50, 500);
  const [alone, shared] = [
    await solve(formula, { threads: 1, engines: ['maxsatz'] }),
    await solve(formula, { threads: 3, engines: ['maxsatz'] }),
  ];
  expect([shared.status, shared.cost]).toEqual(['optimal', alone.cost]);
  expect(shared.engines[0].counters.subtreesGiven).toBeGreaterThan(0);
});

describe('limits', () => {
  test('an abort returns the best model so far', async () => {
    const controller = new AbortController();
    const result = await solve(OUT_OF_REACH, {
      signal: controller.signal,
      onProgress: ({ cost }) => cost !== null && controller.abort(),
    });
    expect(result).toMatchObject({ status: 'feasible', provedBy: null });
    expect(BigInt(result.falsified.length)).toBe(result.cost);
  });

  test('the time limit covers the reading', async () => {
    const result = await solve(new Promise(() => {}), { threads: 1, timeLimit: 0.01 });
    expect(result).toMatchObject({ status: 'unknown', cost: null, model: null });
  });

  test('a start is kept even if there is no time to search', async () => {
    const start = new Uint8Array(OUT_OF_REACH.varCount);
    const result = await solve(OUT_OF_REACH, { threads: 1, start, signal: AbortSignal.abort() });
    expect(result).toMatchObject({ status: 'feasible', foundBy: 'start', model: start });
  });

  test('a memory limit that nothing fits in ends the run with a reason', async () => {
    const result = await solve(OUT_OF_REACH, { threads: 8, memoryLimit: 1 });
    expect(result.provedBy).toBeNull();
    expect(result.warnings).toContain('the memory limit leaves room for 1 of 8 threads');
  });
});

test.each([
  [{ engines: ['maxsats'] }, 'Did you mean "maxsatz"?'],
  [{ timelimit: 3 }, 'Did you mean "timeLimit"?'],
  [{ threads: 0 }, 'a whole number from 1 to 256, not 0'],
  [{ options: { portfolio: { adaptive: 1 } } }, 'portfolio.adaptive must be true or false, not 1'],
  [{ options: { portfolio: { adaptiv: true } } }, 'Did you mean "adaptive"?'],
  [{ engines: ['sdp'] }, 'no engine accepts this instance: sdp sits out because'],
])('%j is refused', async (options, message) => {
  await expect(solve(max3sat(20, 100), { threads: 1, ...options })).rejects.toThrow(message);
});

test.each(['MAXSATZ', 'ｍａｘｓａｔｚ'])(
  'regression: %s is taken to mean maxsatz',
  async (name) => {
    await expect(solve(max3sat(20, 100), { threads: 1, engines: [name] })).rejects.toThrow(
      'Did you mean "maxsatz"?',
    );
  },
);
