import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { covering } from '../../../src/strategies/covering/engine.js';
import { bruteForce, type Clause, fuzz } from '../../support/instances.js';
import { setCover } from '../../support/programs.js';
import { accepts, runEngine } from '../../support/run-engine.js';

/** With some variables negated throughout, and some soft units repeated. */
function disguisedCover(random: Random, weight: () => number): Clause[] {
  const signs = Array.from({ length: 13 }, () => (random.chance(0.5) ? 1 : -1));
  const clauses = setCover(random, 12, 30, weight);
  return [...clauses, ...clauses.slice(-2)].map(([weight, ...lits]) => [
    weight,
    ...lits.map((lit) => lit * signs[Math.abs(lit)]),
  ]);
}

test.each([
  [5, true],
  [5, false],
  [2 ** 38, true],
])('it is right on weights near %d, with fixing %s', async (size, fixing) => {
  let fixings = 0;
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed);
      const clauses = disguisedCover(random, () => size - random.below(4));
      expect(accepts(covering, clauses)).toBe(true);
      const { proved, cost, counters } = await runEngine(covering, clauses, {
        options: { fixing },
      });
      expect({ proved, cost }).toEqual({ proved: true, cost: bruteForce(clauses) });
      fixings += counters.fixings;
    }),
    fuzz(25),
  );
  expect(fixings > 0).toBe(fixing);
});

test('copies that divide the tree find the optimum that one does', async () => {
  let given = 0;
  for (let seed = 0; seed < 2; seed++) {
    const random = new Random(seed);
    const clauses = setCover(random, 36, 150, () => 3 + random.below(3));
    const { cost, model } = await runEngine(covering, clauses);
    const split = await runEngine(covering, clauses, { copies: 3, witness: model });
    expect([split.proved, split.cost]).toEqual([true, cost]);
    given += split.counters.subtreesGiven;
  }
  expect(given).toBeGreaterThan(0);
});

test('it declines a hard literal that costs nothing, and weights past its exact range', () => {
  const units: Clause[] = [
    [1, -1],
    [2, -2],
  ];
  expect(accepts(covering, [['h', 1, 2], ...units])).toBe(true);
  expect(accepts(covering, [['h', 1, -2], ...units])).toBe(false);
  expect(accepts(covering, [['h', 1, 2], ...units, [2 ** 50, -3]])).toBe(false);
});
