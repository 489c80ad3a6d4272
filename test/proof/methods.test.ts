import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ProofMethod } from '../../src/proof/api.js';
import { Random } from '../../src/shared/base/random.js';
import { bruteForce, type Clause, fuzz, instances, randomClauses } from '../support/instances.js';
import { build, check } from './support.js';

const COMPLETE: [ProofMethod, counter: string, maxVars: number][] = [
  ['auto', 'readOnceRefutations', 7],
  ['read-once', 'readOnceRefutations', 6],
  ['crossing-free', 'crossingFreeRefutations', 6],
  ['substitute', 'substitutes', 6],
  ['split', 'splitRefutations', 6],
  ['branch', 'branches', 12],
  ['saturation', 'saturatedVariables', 7],
];

describe.each(COMPLETE)('%s', (method, counter, maxVars) => {
  test('proves what brute force finds', () => {
    let uses = 0;
    const property = fc.property(instances({ maxVars }), (clauses) => {
      const optimum = bruteForce(clauses);
      const { text, counters } = build(clauses, method);
      uses += counters[counter] ?? 0;
      expect(check(clauses, text, method === 'saturation' ? 'res' : 'res-sv')).toMatchObject(
        optimum === null ? { status: 'unsatisfiable' } : { status: 'optimal', lowerBound: optimum },
      );
    });
    fc.assert(property, fuzz(80));
    expect(uses).toBeGreaterThan(0);
  });

  test('stopped at any moment, proves a true bound', () => {
    const property = fc.property(instances({ maxVars }), fc.nat(100), (clauses, turns) => {
      const { lowerBound } = check(clauses, build(clauses, method, turns).text);
      expect(lowerBound).toBeLessThanOrEqual(bruteForce(clauses) ?? lowerBound);
    });
    fc.assert(property, fuzz(30));
  });

  test.each<[string, Clause[], bigint | null]>([
    ['no clauses', [], 0n],
    ['an empty hard clause', [['h'], [1, 1]], null],
    ['empty soft clauses', [[3], [4], [0]], 7n],
    [
      'tautologies and repeats',
      [
        [5, 1, -1],
        ['h', 2, -2],
        [2, 1, 1],
        [3, -1, -1],
      ],
      2n,
    ],
    [
      'the largest weights',
      [
        [2n ** 63n - 1n, 1],
        [2n ** 63n - 1n, -1],
      ],
      2n ** 63n - 1n,
    ],
  ])('copes with %s', (_, clauses, optimum) => {
    const { status, cost } = check(clauses, build(clauses, method).text);
    expect([status, cost]).toEqual([optimum === null ? 'unsatisfiable' : 'optimal', optimum]);
  });
});

test('hard clauses are refuted by resolution alone, from the clauses that the kernel learns', () => {
  const clauses = randomClauses(new Random(1), 60, 330, 3, () => 'h');
  const { text, counters } = build(clauses, 'auto');
  expect(check(clauses, text, 'res').status).toBe('unsatisfiable');
  expect(counters.resolutions).toBeGreaterThan(100);
});

test('auto turns to branching when compensation clauses pile up, which keeps the proof small', () => {
  const clauses = randomClauses(new Random(1), 14, 150, 3);
  const { text, counters, steps } = build(clauses, 'auto');
  expect(check(clauses, text, 'res-s').lowerBound).toBe(bruteForce(clauses));
  expect(counters.readOnceRefutations).toBeUndefined();
  expect(counters.branches).toBeGreaterThan(0);
  expect(steps).toBeLessThan(build(clauses, 'read-once', 50_000).steps);
});

test('auto keeps the bound of its refutations if it is stopped before branching passes that', () => {
  const clauses = randomClauses(new Random(1), 14, 250, 3);
  const bounds = [20, 100, 400, 1600, 6400].map(
    (turns) => check(clauses, build(clauses, 'auto', turns).text).lowerBound,
  );
  expect(bounds).toEqual(bounds.toSorted((a, b) => Number(a - b)));
  expect(bounds[0]).toBeLessThan(bounds.at(-1)!);
});
