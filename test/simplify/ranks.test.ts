import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rankOf } from '../../src/shared/problem/problem.js';
import { type Clause, fuzz, normalFormOf } from '../support/instances.js';

const problemOf = (weights: (number | bigint)[]) =>
  normalFormOf(weights.map((weight, i): Clause => [weight, i + 1])).problem;

test.each([
  [[], []],
  [[1, 1, 1], [1n]],
  [[2, 3, 4, 5], [2n]],
  [
    [1, 1, 1, 4, 4, 12, 12],
    [12n, 4n, 1n],
  ],
  [
    [2, 3, 2, 100, 300, 200, 100],
    [100n, 2n],
  ],
  [
    [2n ** 62n + 1n, 2n ** 62n + 1n, 3, 2],
    [2n ** 62n + 1n, 2n],
  ],
])('the weights %s have the ranks %s', (weights, ranks) => {
  expect(problemOf(weights).ranks).toEqual(ranks);
});

test('different costs in a rank differ by at least the weight of all later ranks', () => {
  let cuts = 0;
  const weight = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(1, 7, 8, 60, 61, 900));
  fc.assert(
    fc.property(fc.array(weight, { maxLength: 9 }), (factors) => {
      const problem = problemOf(factors.map(([a, b]) => a * b));
      const ranks = problem.ranks.map((_, rank) =>
        [...problem.weights].filter((_, clause) => rankOf(problem, clause) === rank),
      );
      expect(ranks.flat().length).toBe(factors.length);
      ranks.slice(0, -1).forEach((weights, rank) => {
        const later = ranks.slice(rank + 1).flat();
        const sums = weights.reduce((all, w) => all.flatMap((sum) => [sum, sum + w]), [0]);
        const costs = [...new Set(sums)].sort((a, b) => a - b);
        const step = Math.min(...costs.slice(1).map((cost, i) => cost - costs[i]));
        expect(step).toBeGreaterThanOrEqual(later.reduce((a, b) => a + b));
        cuts++;
      });
    }),
    fuzz(300),
  );
  expect(cuts).toBeGreaterThan(100);
});
