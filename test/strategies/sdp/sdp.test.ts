import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { Random } from '../../../src/shared/base/random.js';
import { sdp } from '../../../src/strategies/sdp/engine.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  instances,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { runEngine } from '../../support/run-engine.js';

const max2sat = (varCount: number, count: number) =>
  randomClauses(new Random(1), varCount, count, 2);
const edge = (a: number, b: number): Clause[] => [
  [1, a, b],
  [1, -a, -b],
];
const maxCut = (varCount: number, count: number) =>
  max2sat(varCount, count).flatMap(([, a, b]) => edge(Math.abs(a), Math.abs(b)));

/** Every vertex has even degree, so every cut is even. */
function unionOfCycles(varCount: number, cycles: number): Clause[] {
  const random = new Random(1);
  const order = Array.from({ length: varCount }, (_, v) => v + 1);
  return Array.from({ length: cycles }, () => {
    random.shuffle(order);
    return order.flatMap((v, at) => edge(v, order[(at + 1) % varCount]));
  }).flat();
}

describe('each technique fires and saves work', () => {
  const plain = max2sat(70, 900);
  const partial = [...randomClauses(new Random(2), 30, 15, 2, () => 'h'), ...max2sat(30, 300)];
  test.each([
    ['triangles', 'triangles', 'nodes', max2sat(50, 500)],
    ['barrier', 'barrierUpdates', 'nodes', max2sat(100, 1200)],
    ['polishing', 'polishes', 'nodes', plain],
    ['warmStart', 'warmStarts', 'sweeps', plain],
    ['earlyBranching', 'earlyBranches', 'sweeps', maxCut(90, 900)],
    ['rounding', 'roundedModels', 'nodes', plain],
    ['hardEquations', 'equations', 'nodes', partial],
    ['symmetry', 'symmetries', 'nodes', maxCut(90, 900)],
    ['granularity', 'granularPrunings', 'sweeps', unionOfCycles(60, 8)],
  ] as const)('%s', async (option, counter, work, clauses) => {
    const on = await runEngine(sdp, clauses);
    const off = await runEngine(sdp, clauses, { options: { [option]: false } });
    expect([on.proved, off.proved, on.cost]).toEqual([true, true, off.cost]);
    expect(on.counters[counter]).toBeGreaterThan(0);
    expect(off.counters[counter]).toBe(0);
    expect(on.counters[work]).toBeLessThan(off.counters[work]);
  });
});

test('without rounding, which would hide a wrong pruning, it agrees with brute force', () =>
  fc.assert(
    fc.asyncProperty(
      instances({ maxVars: 13, shapeNames: ['max2sat', 'maxcut', 'partial2sat', 'maxOne'] }).filter(
        (clauses) => normalFormOf(clauses).problem.fitsDouble,
      ),
      async (clauses) => {
        const { proved, cost } = await runEngine(sdp, clauses, { options: { rounding: false } });
        expect([proved, cost]).toEqual([true, bruteForce(clauses)]);
      },
    ),
    fuzz(60),
  ));

test('copies share one tree', async () => {
  const clauses = max2sat(100, 1500);
  const alone = await runEngine(sdp, clauses);
  const shared = await runEngine(sdp, clauses, { copies: 4 });
  expect([shared.proved, shared.cost]).toEqual([true, alone.cost]);
  expect(shared.counters.subtreesGiven).toBeGreaterThan(0);
  expect(shared.counters.subtreesTaken).toBe(shared.counters.subtreesGiven + 1);
});

test("publishes the root's bound long before the proof", async () => {
  const { proved, cost, lowerBound } = await runEngine(sdp, max2sat(140, 2400), { maxSlices: 16 });
  expect(proved).toBe(false);
  expect(Number(lowerBound)).toBeGreaterThan(0.95 * Number(cost));
});

test('a complete graph closes at the root, where the barrier hides a tight bound', async () => {
  const clauses: Clause[] = [];
  for (let a = 1; a <= 41; a++) for (let b = 1; b < a; b++) clauses.push(...edge(a, b));
  const { proved, cost, counters } = await runEngine(sdp, clauses);
  expect([proved, cost, counters.nodes]).toEqual([true, BigInt((41 * 40) / 2 - 20 * 21), 1]);
});

test('declines long soft clauses and too many variables', () => {
  const reason = (clauses: Clause[]) =>
    sdp.declines(measureFeatures(normalFormOf(clauses).problem));
  expect(reason([[1, 1, 2, 3]])).toMatch(/more than two literals/);
  expect(reason([[1, 1, 501]])).toMatch(/more than 500 variables/);
  expect(
    reason([
      [1, 1, 500],
      ['h', 1, 2, 3],
    ]),
  ).toBeUndefined();
});

test('cuts work at the largest size', async () => {
  const triangles = Array.from({ length: 166 }, (_, at) => 500 - 3 * at).flatMap((v) =>
    [edge(v, v - 1), edge(v, v - 2), edge(v - 1, v - 2)].flat(),
  );
  const { lowerBound, cost } = await runEngine(sdp, [...triangles, [1, 1, 2]], { maxSlices: 250 });
  expect(cost).toBe(166n);
  // Without cuts the bound is 3/4 for each triangle.
  expect(lowerBound).toBeGreaterThan(125n);
});
