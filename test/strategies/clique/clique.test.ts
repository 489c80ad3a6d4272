import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { clique } from '../../../src/strategies/clique/engine.js';
import { type Clause, fuzz } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { accepts, runEngine } from '../../support/run-engine.js';
import { expectToFire } from '../../support/tree-engines.js';

/** A random graph whose soft literals have random signs. */
function randomGraph(seed: number, size: number, conflictDensity: number, maxWeight = 1) {
  const random = new Random(seed);
  const vertices = Array.from({ length: size }, (_, v) => ({
    lit: random.chance(0.5) ? v + 1 : -v - 1,
    weight: 1 + random.below(maxWeight),
    conflicts: Array.from({ length: v }, () => random.chance(conflictDensity)),
  }));
  const clauses = vertices.flatMap(({ lit, weight, conflicts }): Clause[] => [
    [weight, lit],
    ...vertices.filter((_, u) => conflicts[u]).map((other): Clause => ['h', -lit, -other.lit]),
  ]);
  return { vertices, clauses };
}

/** The optimum, by listing every set without conflicts. */
function enumerate({ vertices }: ReturnType<typeof randomGraph>) {
  const heaviest = (candidates: number[]): number =>
    candidates.reduce((best, v) => {
      const rest = candidates.filter((u) => u < v && !vertices[v].conflicts[u]);
      return Math.max(best, vertices[v].weight + heaviest(rest));
    }, 0);
  const total = vertices.reduce((sum, { weight }) => sum + weight, 0);
  return BigInt(total - heaviest([...vertices.keys()]));
}

test('agrees with enumeration on graphs of several words, under any options', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.constantFrom([20, 0.1], [32, 0.25], [33, 0.3], [64, 0.45], [70, 0.5]),
      fc.constantFrom(1, 3, 200, 2 ** 30),
      settingsOf(clique.options),
      async (seed, [size, density], maxWeight, options) => {
        const graph = randomGraph(seed, size, density, maxWeight);
        const result = await runEngine(clique, graph.clauses, { options });
        expect(result).toMatchObject({ proved: true, cost: enumerate(graph) });
      },
    ),
    fuzz(80),
  ));

test('copies that divide the tree find the optimum of one copy', async () => {
  let given = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(1, 50), async (seed, maxWeight) => {
      const { clauses } = randomGraph(seed, 100, 0.2, maxWeight);
      const alone = await runEngine(clique, clauses);
      const together = await runEngine(clique, clauses, { copies: 4, witness: alone.model });
      expect(together).toMatchObject({ proved: true, cost: alone.cost });
      given += together.counters.subtreesGiven;
    }),
    fuzz(6),
  );
  expect(given).toBeGreaterThan(6);
});

test.each([
  ['absorbed', 1, { absorption: false }],
  ['absorbed', 100, { absorption: false }],
  ['splits', 100, { weightSplitting: false }],
  ['reordered', 1, { order: 'input' }],
])('%s fires with weights up to %i, and the optimum is the same', (counter, maxWeight, off) =>
  expectToFire(clique, randomGraph(1, 60, 0.2, maxWeight).clauses, counter, off),
);

test('keeps an input order that lists finite domains in runs', async () => {
  const [domains, values] = [14, 8];
  const { vertices, clauses } = randomGraph(1, domains * values, 0.2);
  vertices.forEach(({ lit }, v) => {
    for (let u = v - (v % values); u < v; u++) clauses.push(['h', -lit, -vertices[u].lit]);
  });
  const auto = await runEngine(clique, clauses);
  const sorted = await runEngine(clique, clauses, { options: { order: 'degeneracy' } });
  expect([auto.counters.reordered, sorted.counters.reordered]).toEqual([0, 1]);
  expect(auto).toMatchObject({ proved: true, cost: sorted.cost });
});

test.each<[string, Clause[]]>([
  ['a soft clause that is no unit', [[1, 1, 2]]],
  [
    'opposite soft units',
    [
      [1, 1],
      [2, -1],
    ],
  ],
  [
    'a hard clause with a soft literal',
    [
      ['h', 1, -2],
      [1, 1],
      [1, 2],
    ],
  ],
  [
    'a hard clause with a variable that is not soft',
    [
      ['h', -1, -2],
      [1, 1],
    ],
  ],
  [
    'weights that do not fit a double',
    [
      [2n ** 53n, 1],
      [1, 2],
    ],
  ],
  ['too many vertices', Array.from({ length: 4097 }, (_, v) => [1, v + 1])],
])('declines %s', (_, clauses) => {
  expect(accepts(clique, clauses)).toBe(false);
});
