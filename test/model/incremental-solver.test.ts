import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type IncrementalOptions, IncrementalSolver } from '../../src/model/incremental-solver.js';
import { Random } from '../../src/shared/base/random.js';
import { bruteForce, type Clause, fuzz, randomClauses } from '../support/instances.js';

/** Random calls, with each solve checked against brute force. */
async function play(seed: number, rounds: number, options: IncrementalOptions) {
  const random = new Random(seed);
  const solver = new IncrementalSolver(options);
  const clauses: Clause[] = [];
  const unit = random.chance(0.2) ? 2n ** 54n + 1n : 1n;
  const weight = () => unit * BigInt(random.below(6));
  for (let round = 0; round < rounds; round++) {
    const draw = (length: number) =>
      Array.from(
        { length },
        () => (1 + random.below(4 + (round >> 1))) * (random.chance(0.5) ? 1 : -1),
      );
    if (random.chance(0.6)) {
      const literals = draw(random.chance(0.05) ? 1 : 2 + random.below(2));
      clauses.push(['h', ...literals]);
      solver.addHard(literals);
    }
    for (let count = random.below(6); count > 0; count--) {
      const [literals, given] = [draw(random.chance(0.03) ? 0 : 1 + random.below(2)), weight()];
      expect(solver.addSoft(literals, given)).toBe(clauses.push([given, ...literals]));
    }
    clauses.forEach((clause, index) => {
      if (clause[0] !== 'h' && random.chance(0.1))
        solver.setWeight(index + 1, (clause[0] = weight()));
    });
    const assumptions = draw(random.below(3));
    const { status, cost, falsified, failedAssumptions } = await solver.solve({ assumptions });
    const optimum = bruteForce([...clauses, ...assumptions.map((lit): Clause => ['h', lit])]);
    expect([status, cost]).toEqual([optimum === null ? 'unsatisfiable' : 'optimal', optimum]);
    expect(failedAssumptions === null).toBe(optimum !== null);
    if (failedAssumptions) {
      expect(assumptions).toEqual(expect.arrayContaining([...failedAssumptions]));
      expect(
        bruteForce([...clauses, ...failedAssumptions.map((lit): Clause => ['h', lit])]),
      ).toBeNull();
    }
    expect(falsified.reduce((sum, at) => sum + BigInt(clauses[at - 1][0]), 0n)).toBe(optimum ?? 0n);
  }
  solver.close();
}

test('sequences of calls agree with brute force', () =>
  fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), (seed) => play(seed, 12, {})),
    fuzz(40),
  ));

test('so they do on the workers alone', () => play(3, 12, { threads: 2, engines: ['tableau'] }));

function solverFor(clauses: Clause[]) {
  const solver = new IncrementalSolver({ threads: 1 });
  for (const [weight, ...literals] of clauses) {
    if (weight === 'h') solver.addHard(literals);
    else solver.addSoft(literals, weight);
  }
  return solver;
}

test('names only the assumptions that failed', async () => {
  const { failedAssumptions } = await solverFor([['h', -1, 3]]).solve({ assumptions: [1, 2, -3] });
  expect(failedAssumptions).toEqual([1, -3]);
});

test('a second solve needs no new core, and keeps the model', async () => {
  const solver = solverFor(randomClauses(new Random(1), 12, 70, 2));
  const [first, second] = [await solver.solve(), await solver.solve()];
  const { cores } = first.engines[0].counters;
  expect(cores).toBeGreaterThan(3);
  expect(second).toMatchObject({ status: 'optimal', cost: first.cost, foundBy: 'start' });
  expect(second.engines[0].counters).toMatchObject({ keptCores: cores, cores: 0 });
});

test('the workers join in on a hard problem, and it can be stopped from outside', async () => {
  const solver = solverFor(randomClauses(new Random(1), 150, 2000, 3));
  for (const how of ['signal', 'close']) {
    const controller = new AbortController();
    const stop = () => (how === 'close' ? solver.close() : controller.abort());
    const solving = solver.solve({
      signal: controller.signal,
      onProgress: ({ engines, model }) => engines.length > 1 && model && stop(),
    });
    await expect(solver.solve()).rejects.toThrow(/has not ended/);
    expect((await solving).status).toBe('feasible');
  }
  await expect(solver.solve()).rejects.toThrow(/closed/);
});

test('a call that is refused changes nothing', async () => {
  const solver = solverFor([
    ['h', 1],
    [2, -1],
  ]);
  expect(() => solver.addHard([-1, 0])).toThrow(/other than 0/);
  expect(() => solver.addSoft([-1], -1)).toThrow(/whole weight/);
  expect(() => solver.setWeight(1, 5)).toThrow(/what addSoft returned/);
  await expect(solver.solve({ assume: [1] } as never)).rejects.toThrow(/unknown option/);
  expect((await solver.solve()).cost).toBe(2n);
});
