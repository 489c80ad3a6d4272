import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { linearSearch } from '../../../src/strategies/linear-search/engine.js';
import { bruteForce, type Clause, fuzz, randomClauses } from '../../support/instances.js';
import { runEngine } from '../../support/run-engine.js';

const { seed: firstSeed, numRuns } = fuzz(5);
const SEEDS = Array.from({ length: numRuns }, (_, i) => 1000 * firstSeed + i);

const WEIGHTS = {
  unit: () => 1,
  small: (random: Random) => 1 + random.below(6),
  wide: (random: Random) => 1 + random.below(2 ** (1 + random.below(12))),
  ranked: (random: Random) => (1 + random.below(2)) * 100 ** random.below(3),
};

/** Soft clauses over a few hard ones. Of the first three variables one is true, and that costs. */
function instance(seed: number, kind: keyof typeof WEIGHTS): Clause[] {
  const random = new Random(seed);
  const weight = () => WEIGHTS[kind](random);
  return [
    ['h', 1, 2, 3],
    ...[1, 2, 3].flatMap((v): Clause[] => [
      ['h', -v, -1 - (v % 3)],
      [weight(), -v],
    ]),
    ...randomClauses(random, 10, 8, 3, () => 'h'),
    ...randomClauses(random, 10, 40, 2, weight),
  ];
}

/** Checks each run against brute force, and adds up a counter. */
async function countOver(kind: keyof typeof WEIGHTS, counter: string, options: object, copies = 1) {
  let count = 0;
  for (const seed of SEEDS) {
    const clauses = instance(seed, kind);
    const setup = { seed, copies, options: { coreSlices: 0, ...options } };
    const { proved, cost, counters } = await runEngine(linearSearch, clauses, setup);
    expect({ proved, cost }).toEqual({ proved: true, cost: bruteForce(clauses) });
    count += counters[counter];
  }
  return count;
}

test.each([
  ['watchdogs', 'small', { encoding: 'watchdog' }, { encoding: 'adders' }],
  ['totalizers', 'small', { encoding: 'totalizer' }, { encoding: 'watchdog' }],
  ['adders', 'wide', { encoding: 'adders' }, {}],
  ['exclusiveGroups', 'small', { encoding: 'watchdog' }, { exclusiveCosts: false }],
  ['fixedRanks', 'ranked', { resolution: 0 }, { resolution: 0, splitRanks: false }],
  ['coarseStages', 'wide', { resolution: 2 }, { resolution: 0 }],
  ['guidedCalls', 'unit', {}, { guidedPhases: false }],
  ['hardenedLiterals', 'wide', {}, { harden: false }],
  ['cores', 'small', { coreSlices: 1 }, {}],
] as const)(
  '%s count only when on, and the optimum is the same',
  async (counter, kind, on, off) => {
    expect(await countOver(kind, counter, on)).toBeGreaterThan(0);
    expect(await countOver(kind, counter, off)).toBe(0);
  },
);

test('further copies outside a team try lower bounds', async () => {
  const clauses = randomClauses(new Random(1), 14, 150, 2, WEIGHTS.unit);
  const setup = { copies: 3, teamsUp: false, options: { coreSlices: 0 } };
  const { cost, counters } = await runEngine(linearSearch, clauses, setup);
  expect(counters.probes).toBeGreaterThan(0);
  expect(cost).toBe(bruteForce(clauses));
});

test('the search goes on from the cost as the cores left it', async () => {
  let reformulations = 0;
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const clauses = randomClauses(random, 14, 140, 2, () => WEIGHTS.small(random));
    const { cost, counters } = await runEngine(linearSearch, clauses, {
      options: { coreSlices: 1 },
    });
    expect(cost).toBe(bruteForce(clauses));
    reformulations += counters.reformulations;
  }
  expect(reformulations).toBeGreaterThan(0);
});

test('probes from below raise the lower bound while the top call is stuck', async () => {
  // Too large for brute force, which cannot reach a call of thousands of conflicts.
  const clauses = randomClauses(new Random(2), 40, 200, 2);
  const { cost: optimum } = await runEngine(coreGuided, clauses);
  for (const probeShare of [0.5, 0]) {
    const setup = { maxSlices: 80, options: { coreSlices: 0, probeShare } };
    const { lowerBound, counters } = await runEngine(linearSearch, clauses, setup);
    expect([counters.probes > 0, lowerBound! > 0n]).toEqual([probeShare > 0, probeShare > 0]);
    expect(lowerBound).toBeLessThanOrEqual(optimum!);
  }
});
