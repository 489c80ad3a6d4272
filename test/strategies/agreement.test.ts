/** Past the reach of brute force, engines that share no bound must still find the same optimum. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src/shared/base/random.js';
import { ahmaxsat } from '../../src/strategies/ahmaxsat/engine.js';
import { maxsatz } from '../../src/strategies/maxsatz/engine.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { type Clause, fuzz, randomClauses } from '../support/instances.js';
import { accepts, runEngine } from '../support/run-engine.js';

/** An engine that needs more is still held to the bounds that it has reached. One runs to the end. */
const MAX_SLICES = 12;

/** Each gives a weight to one of `count` clauses. */
const WEIGHTS = {
  unit: () => 1,
  small: (random: Random) => 1 + random.below(4),
  levels: (random: Random) => 1000 ** random.below(4) + random.below(2),
  tiedAtTheLimitOfIlp: (random: Random) => 2 ** 23 - random.below(3),
  tiedAtTheLimitOfDoubles: (random: Random, count: number) =>
    Math.floor(2 ** 53 / count) - random.below(3),
  lopsidedAtThatLimit: (random: Random, count: number) =>
    random.chance(0.5) ? Math.floor(2 ** 53 / count) : 1 + random.below(3),
};

function shapes(random: Random, n: number) {
  const some = (perVariable: number, length: number, weight: Clause[0]) =>
    randomClauses(random, n, Math.ceil(perVariable * n), length, () => weight);
  const soft = (perVariable: number, length: number) => some(perVariable, length, 1);
  const hard = (perVariable: number, length: number) => some(perVariable, length, 'h');
  const signed = (sign: number, clauses: Clause[]) =>
    clauses.map(([w, ...lits]): Clause => [w, ...lits.map((lit) => sign * Math.abs(lit))]);
  const units = (sign: number) => Array.from({ length: n }, (_, v): Clause => [1, sign * (v + 1)]);
  const cut = (edges: Clause[]) => [...signed(1, edges), ...signed(-1, edges)];
  return {
    max2sat: () => [...hard(0.3, 2), ...hard(0.5, 3), ...soft(4, 2), ...soft(0.3, 1)],
    max3sat: () => [...hard(1, 3), ...soft(5, 3)],
    maxcut: () => cut(soft(2, 2)),
    long: () => [...hard(2, 3), ...hard(3, 6), ...soft(2, 2), ...soft(3, 4), ...soft(1, 9)],
    packing: () => [...signed(-1, hard(5, 2)), ...units(1)],
    covering: () => [...signed(1, hard(2, 3)), ...units(-1)],
  };
}

const SHAPES = Object.keys(shapes(new Random(0), 1)) as (keyof ReturnType<typeof shapes>)[];

const midSized = (shape: (typeof SHAPES)[number]) =>
  fc
    .record({
      varCount: fc.integer({ min: 30, max: 60 }),
      weights: fc.constantFrom(...(Object.keys(WEIGHTS) as (keyof typeof WEIGHTS)[])),
      seed: fc.nat(),
    })
    .map(({ varCount, weights, seed }) => {
      const random = new Random(seed);
      const clauses = shapes(random, varCount)[shape]();
      const count = clauses.filter(([weight]) => weight !== 'h').length;
      for (const clause of clauses)
        if (clause[0] !== 'h') clause[0] = WEIGHTS[weights](random, count);
      return clauses;
    });

async function expectAgreement(clauses: Clause[], copies: number, seed: number) {
  const runs = [{ name: 'maxsatz alone', ...(await runEngine(maxsatz, clauses)) }];
  expect(runs[0].proved).toBe(true);
  const witness = runs[0].cost === null ? undefined : runs[0].model;
  for (const engine of ENGINES.filter((it) => it.complete && accepts(it, clauses))) {
    const isBlocking = engine.parallelism === 'blocking';
    const run = await runEngine(engine, clauses, {
      seed,
      witness,
      copies: isBlocking || engine.parallelism === 'single' ? 1 : copies,
      maxSlices: engine === ahmaxsat ? Infinity : isBlocking ? 1 : MAX_SLICES,
      options: isBlocking ? { firstBudget: 0.05 } : {},
    });
    runs.push({ name: engine.name, ...run });
  }
  const costs = runs.flatMap(({ cost }) => cost ?? []);
  const overshoots = ({ lowerBound }: { lowerBound: bigint | null }) =>
    costs.some((cost) => lowerBound === null || lowerBound > cost);
  expect(runs.filter(overshoots).map(({ name }) => name)).toEqual([]);
  const provers = runs.filter(({ name, proved }) => proved && !name.startsWith(maxsatz.name));
  expect(provers.length, 'other engines that proved the optimum').toBeGreaterThan(0);
}

test.each(SHAPES)('on %s, no engine proves a bound that another beats', (shape) =>
  fc.assert(
    fc.asyncProperty(midSized(shape), fc.integer({ min: 1, max: 4 }), fc.nat(), expectAgreement),
    { ...fuzz(1), seed: fuzz(1).seed + SHAPES.indexOf(shape), unbiased: true, endOnFailure: true },
  ),
);
