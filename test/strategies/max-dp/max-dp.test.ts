import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { Bucket } from '../../../src/strategies/max-dp/bucket.js';
import { maxDp } from '../../../src/strategies/max-dp/engine.js';
import { type PackedClauses, packLiteral } from '../../../src/strategies/max-dp/packed-clauses.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { accepts, runEngine } from '../../support/run-engine.js';
import { expectToFire } from '../../support/tree-engines.js';

/** Saturates with respect to variable 1, over variables 2 and 3, and returns the sorted result. */
function saturated(clauses: Clause[]): string[] {
  const bucket = new Bucket(2, withDefaults(maxDp.options), zeroCounters(maxDp.counters));
  const bit = (lit: number) => packLiteral(Math.abs(lit) - 2, lit < 0 ? 1 : 0);
  for (const [weight, first, ...rest] of clauses) {
    const packed = rest.reduce((bits, lit) => bits | bit(lit), 0);
    (first > 0 ? bucket.positive : bucket.negative).add(packed, Number(weight));
  }
  bucket.prepare(2);
  bucket.saturate(Infinity);
  const lines = ({ clauses, weights, count }: PackedClauses, ...first: number[]) =>
    [...clauses.subarray(0, count)].flatMap((clause, i) => {
      const lits = [2, -2, 3, -3].filter((lit) => clause & bit(lit));
      return weights[i] > 0 ? [[`${weights[i]}:`, ...first, ...lits].join(' ')] : [];
    });
  const { positive, negative, resolvents } = bucket;
  return [...lines(resolvents), ...lines(positive, 1), ...lines(negative, -1)].sort();
}

// prettier-ignore
describe('the examples of the papers', () => {
  test('Larrosa et al. 15: weighted max-resolution', () => {
    expect(saturated([[3, 1, 2], [4, -1, 2, 3]])).toEqual(['1: -1 2 3', '3: 1 2 -3', '3: 2 3']);
  });

  test('Larrosa et al. 18: both compensation clauses', () => {
    expect(saturated([[1, 1, 2], [1, -1, 3]])).toEqual(['1: -1 -2 3', '1: 1 2 -3', '1: 2 3']);
  });

  test('Larrosa et al. 1: a graph of induced width 2', async () => {
    const clauses: Clause[] = [[1, -1, 4], [1, 1, 4], [1, 2, 3], [1, 2, 4], [1, 2, -5], [1, 4, 5]];
    expect((await runEngine(maxDp, clauses)).counters.width).toBe(2);
  });

  test('Bonet et al., Example 1: a clause that is needed twice', async () => {
    const clauses: Clause[] = [[1, 1], [1, -1, 2], [1, -1, 3], [1, -2, -3]];
    expect(await runEngine(maxDp, clauses)).toMatchObject({ proved: true, cost: 1n });
  });

  test('Bonet et al., Remark 1: two saturations', () => {
    expect(saturated([[1, 1], [1, -1, 2], [1, -1, 3]])).toEqual(['1: -1 2 3', '1: -2 3', '1: 1 -2 -3', '1: 2']);
    expect(saturated([[1, -1, 3], [1, 1, 2, 3]])).toEqual(['1: -1 -2 3', '1: 2 3']);
  });
});

/** Weighted Max-2-SAT between neighbours. Column c holds the variables from `rows * c + 1` on. */
function grid(rows: number, columns: number): Clause[] {
  const random = new Random(rows);
  const signed = (cell: number) => (random.chance(0.5) ? cell + 1 : -cell - 1);
  const between = (a: number, b: number) =>
    [0, 1, 2].map((): Clause => [1 + random.below(9), signed(a), signed(b)]);
  return Array.from({ length: rows * columns }, (_, cell) => [
    ...(cell % rows > 0 ? between(cell - 1, cell) : []),
    ...(cell >= rows ? between(cell - rows, cell) : []),
  ]).flat();
}

/** The optimum of a grid, by the best cost for each assignment of the latest `rows` cells. */
function sweep(rows: number, clauses: Clause[]): bigint {
  let costs = new Array<number>(2 ** (rows + 1)).fill(0);
  let latest = 0;
  for (const [weight, ...lits] of clauses) {
    for (; latest < Math.abs(lits[1]); latest++) {
      const old = costs;
      costs = old.map((_, bits) => Math.min(old[bits >> 1], old[(bits >> 1) + 2 ** rows]));
    }
    const isFalse = (bits: number) =>
      lits.every((lit) => ((bits >> (latest - Math.abs(lit))) & 1) === (lit < 0 ? 1 : 0));
    costs = costs.map((cost, bits) => cost + (isFalse(bits) ? Number(weight) : 0));
  }
  return BigInt(Math.min(...costs));
}

test('solves a long, thin grid at its true width', async () => {
  const clauses = grid(4, 500);
  const { proved, cost, counters } = await runEngine(maxDp, clauses);
  expect([proved, cost, counters.width]).toEqual([true, sweep(4, clauses), 4]);
  expect(maxDp.suitability(measureFeatures(normalFormOf(clauses).problem))).toBeGreaterThan(0.1);
});

test('a star goes from the leaves inwards', async () => {
  const star = Array.from({ length: 3000 }, (_, leaf): Clause => [1, 1, leaf + 2]);
  expect(await runEngine(maxDp, star)).toMatchObject({ cost: 0n, counters: { width: 1 } });
});

test('gives up on a wide formula before it resolves anything', async () => {
  const result = await runEngine(maxDp, randomClauses(new Random(1), 300, 1200, 2));
  expect(result).toMatchObject({ proved: false, counters: { eliminated: 0 } });
  expect(accepts(maxDp, randomClauses(new Random(1), 17, 1, 17))).toBe(false);
});

test('takes the widest clause that it accepts', async () => {
  const variables = Array.from({ length: 16 }, (_, v) => v + 1);
  const clauses: Clause[] = [['h', ...variables.map((v) => -v)]];
  for (const variable of variables) clauses.push([variable + 1, variable]);
  expect(await runEngine(maxDp, clauses)).toMatchObject({ proved: true, cost: 2n });
});

const HARD_3_SAT = randomClauses(new Random(1), 11, 35, 3, () => 'h');

test.each([
  ['absorbed', HARD_3_SAT, { absorption: false }],
  ['splitBuckets', grid(6, 8), { splitting: false }],
])('%s fires, and the optimum is the same', (counter, clauses, off) =>
  expectToFire(maxDp, clauses, counter, off),
);

test('the two rules give different orders, and the same optimum', async () => {
  const run = (minFill: boolean) => runEngine(maxDp, grid(6, 12), { options: { minFill } });
  const [byFill, byDegree] = [await run(true), await run(false)];
  expect(byFill).toMatchObject({ proved: true, cost: byDegree.cost });
  expect(byFill.counters.fillEdges).not.toBe(byDegree.counters.fillEdges);
});

/** Tables over each run of `arity` neighbouring domains, where each value is positive by the chance `plain`. */
function graphicalModel(random: Random, sizes: number[], arity: number, plain = 1): Clause[] {
  let variable = 0;
  const domains = sizes.map((size) =>
    Array.from({ length: size }, () => ++variable * (random.chance(plain) ? 1 : -1)),
  );
  const tuplesOf = ([first, ...rest]: number[][]): number[][] =>
    first ? tuplesOf(rest).flatMap((tuple) => first.map((value) => [-value, ...tuple])) : [[]];
  const tuples = domains.flatMap((_, i) => tuplesOf(domains.slice(i, i + arity)));
  const atMostOnes = domains.filter(({ length }) => length > 1 && random.chance(0.3));
  return [
    ...domains.map((domain): Clause => ['h', ...domain]),
    ...atMostOnes.map(([a, b]): Clause => ['h', -a, -b]),
    ...tuples.map((lits): Clause => [random.chance(0.05) ? 'h' : 1 + random.below(20), ...lits]),
  ];
}

describe('many-valued variables', () => {
  test('in binary, they have the optimum that brute force finds', async () => {
    let recoded = 0;
    const sizes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 3 });
    const check = async (seed: number, domainSizes: number[], arity: number) => {
      const clauses = graphicalModel(new Random(seed), domainSizes, arity, 0.7);
      const run = await runEngine(maxDp, clauses);
      expect(run).toMatchObject({ proved: true, cost: bruteForce(clauses) });
      if (run.counters.recodedDomains > 0) recoded++;
    };
    await fc.assert(fc.asyncProperty(fc.nat(), sizes, fc.constantFrom(2, 3), check), fuzz(60));
    expect(recoded).toBeGreaterThan(40);
  });

  test('recoding fires, and the optimum is the same', () =>
    expectToFire(maxDp, graphicalModel(new Random(1), [3, 4, 2, 3, 4, 3], 2), 'recodedDomains', {
      recoding: false,
    }));

  test('a thin graph of them is claimed and solved, though its clauses are too wide', async () => {
    const clauses = graphicalModel(new Random(1), Array(10).fill(7), 3);
    expect(maxDp.suitability(measureFeatures(normalFormOf(clauses).problem))).toBe(1);
    expect(await runEngine(maxDp, clauses)).toMatchObject({ proved: true, counters: { width: 8 } });
    expect((await runEngine(maxDp, clauses, { options: { recoding: false } })).proved).toBe(false);
  });

  test('the clauses stay as they are if bits would make them too wide', async () => {
    const others = [1, 2, 3, 4].map((value): Clause => [
      value,
      -value,
      3 + 2 * value,
      4 + 2 * value,
    ]);
    const clauses: Clause[] = [['h', 1, 2, 3, 4], ...others, [1, -1, 5, 6, 13]];
    const run = await runEngine(maxDp, clauses, { options: { maxWidth: 3 } });
    expect(run).toMatchObject({ proved: true, cost: 0n, counters: { recodedDomains: 1 } });
  });
});
