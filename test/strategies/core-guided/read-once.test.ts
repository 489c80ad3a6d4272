import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromDimacs, type Lit, toDimacs } from '../../../src/shared/problem/literals.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { maxResolve, type Premise } from '../../../src/kernels/cores/max-resolution.js';
import { bruteForce, type Clause, fuzz, instances } from '../../support/instances.js';
import { runEngine } from '../../support/run-engine.js';

const soft = (...lits: number[]): Premise => ({ lits: lits.map(fromDimacs), soft: true });
const resolve = (left: Premise, right: Premise, pivot: number) =>
  maxResolve(left, right, fromDimacs(pivot));
const options = { readOnceSteps: 200, atMostOnes: false, harden: false };

test('a step keeps the cost of every assignment that keeps the hard premises', () => {
  const side = fc.record({
    lits: fc.uniqueArray(fc.integer({ min: 2, max: 9 }), { selector: (lit) => lit >> 1 }),
    soft: fc.boolean(),
  });
  const property = fc.property(side, side, fc.nat(31), (a, b, bits) => {
    const left = { ...a, lits: [0, ...a.lits] };
    const right = { ...b, lits: [1, ...b.lits] };
    const fails = (lits: readonly Lit[]) =>
      lits.every((lit) => ((bits >> (lit >> 1)) & 1) === (lit & 1));
    const broken = [left, right].filter(({ lits }) => fails(lits));
    fc.pre(broken.every((premise) => premise.soft));
    const { resolvent, compensations } = maxResolve(left, right, 0);
    const after = [[resolvent.lits], ...compensations].filter((clauses) => clauses.some(fails));
    expect(after).toHaveLength(broken.length);
  });
  fc.assert(property, fuzz(300));
});

test('Example 1: the clause that its proof reads twice is gone after the first time', () => {
  const twice = resolve(soft(1, 2), soft(-1, 2), 1).resolvent;
  expect(twice).toEqual(soft(2));
  const { resolvent, compensations } = resolve(twice, soft(-2, 3), 2);
  expect(resolvent).toEqual(soft(3));
  expect(compensations.flat().map((clause) => clause.map(toDimacs))).toEqual([[2, -3]]);
});

test('Example 2: three steps reach the empty clause and leave nothing behind', () => {
  const first = resolve(soft(1, 2), soft(-1, 2), 1);
  const second = resolve(soft(1, -2), soft(-1, -2), 1);
  const last = resolve(first.resolvent, second.resolvent, 2);
  expect(last.resolvent).toEqual(soft());
  expect([first, second, last].flatMap((step) => step.compensations)).toEqual([]);
});

test.each<[string, Clause[]]>([
  [
    'Example 1',
    [
      [1, 1, 2],
      [1, -1, 2],
      [1, -2, 3],
      [1, -2, -4],
      [1, -3, 4],
    ],
  ],
  [
    'Example 2',
    [
      [1, 1, 2],
      [1, -1, 2],
      [1, 1, -2],
      [1, -1, -2],
    ],
  ],
  [
    'a chain of implications',
    [
      [1, 1],
      [1, -1, 2],
      ['h', -2, 3],
      [1, -3],
    ],
  ],
])('%s is solved without a totalizer', async (_, clauses) => {
  // Two copies, with a costly first model, so that the proof cannot end before the core is relaxed.
  const shifted = clauses.map(([w, ...lits]): Clause => [
    w,
    ...lits.map((l) => l + 4 * Math.sign(l)),
  ]);
  const padded: Clause[] = [
    ...clauses,
    ...shifted,
    [1, 9],
    [1, 10],
    ['h', -9, -10],
    [1, -9, 11],
    [2, -11],
    [1, 11, -10],
  ];
  const { cost, counters } = await runEngine(coreGuided, padded, { options });
  expect(cost).toBe(bruteForce(padded));
  expect(counters.readOnceCores).toBeGreaterThanOrEqual(2);
  expect(counters.totalizers).toBe(0);
});

test('with every refutation allowed, it agrees with brute force', async () => {
  let resolved = 0;
  const property = fc.asyncProperty(instances({ maxVars: 8 }), async (clauses) => {
    const { proved, cost, counters } = await runEngine(coreGuided, clauses, { options });
    expect({ proved, cost }).toEqual({ proved: true, cost: bruteForce(clauses) });
    resolved += counters.readOnceCores;
  });
  await fc.assert(property, fuzz(100));
  expect(resolved).toBeGreaterThan(50);
});
