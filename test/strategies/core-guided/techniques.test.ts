/** Each technique fires on the kind of problem that it is for, and keeps the optimum. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { OptionValues } from '../../../src/shared/engine/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { isStopped } from '../../../src/shared/board/board.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { type Clause, fuzz, normalFormOf, randomClauses } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';

const range = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

function maxOne(
  varCount: number,
  seed: number,
  weight: (random: Random) => number = () => 1,
): Clause[] {
  const random = new Random(seed);
  const hard = randomClauses(random, varCount, 3 * varCount, 3, () => 'h');
  return [...hard, ...range(varCount).map((v): Clause => [weight(random), v])];
}

const onlyOneOf = (count: number) =>
  range(count).flatMap((a): Clause[] => [
    [1, a],
    ...range(a - 1).map((b): Clause => ['h', -a, -b]),
  ]);

/**
 * Any two of the soft literals 2, 3 and 4 clash, but only a search over 5 and 6 shows it, while
 * propagation shows that the three do. Variable 1 lets the first model avoid them all.
 */
function hiddenExclusions(): Clause[] {
  const cases = [5, -5].flatMap((a) => [6, -6].map((b) => [a, b]));
  const clauses = [2, 3, 4].flatMap((v): Clause[] => [
    [1, v],
    ['h', 1, -v],
    ...cases.map((lits): Clause => ['h', -v, v === 4 ? -2 : -v - 1, ...lits]),
  ]);
  return [...clauses, ['h', -2, -3, -4]];
}

/** The soft literals 2 and 13 clash, but in the given order the long clause refutes 13 first. */
function roundabout(): Clause[] {
  const softs = range(12).map((v) => v + 1);
  return [
    ['h', ...softs.map((v) => -v)],
    ...softs.flatMap((v): Clause[] => [
      [1, v],
      ['h', 1, -v],
    ]),
    ['h', -2, -13, 14],
    ['h', -2, -13, -14],
  ];
}

function cover(seed: number): Clause[] {
  const random = new Random(seed);
  const rows = randomClauses(random, 100, 50, 8).map(([, ...lits]): Clause => [
    'h',
    ...lits.map(Math.abs),
  ]);
  return [...rows, ...range(100).map((v): Clause => [1 + random.below(100), -v])];
}

const SEEDS = [1, 2, 3];
const plain = SEEDS.map((seed) => maxOne(50, seed));
const weighted = SEEDS.map((seed) => maxOne(50, seed, (random) => 1 + random.below(1000)));
const covers = SEEDS.map(cover);
const layered = SEEDS.map((seed) => maxOne(60, seed, (random) => 100 ** random.below(3)));

async function effort(problems: Clause[][], options: OptionValues) {
  const runs = await Promise.all(
    problems.map((clauses) => runEngine(coreGuided, clauses, { options })),
  );
  expect(runs.every((run) => run.proved)).toBe(true);
  return {
    costs: runs.map((run) => run.cost),
    total: (name: string) => runs.reduce((sum, run) => sum + run.counters[name], 0),
  };
}

test.each<[string, string, Clause[][], OptionValues]>([
  ['atMostOnes', 'atMostOnes', [onlyOneOf(12)], {}],
  ['harvestCores', 'harvestedCores', plain, {}],
  ['stratify', 'strata', weighted, { harvestCores: false }],
  ['shareCounts', 'sharedCounts', covers, {}],
  ['delayTotalizers', 'delayedCores', covers, {}],
  ['delayAcrossStrata', 'delayedCores', covers, {}],
  [
    'trimCores',
    'trimmedLiterals',
    [roundabout()],
    { harvestCores: false, minimizeCores: false, atMostOnes: false },
  ],
  ['minimizeCores', 'minimizedCoreLiterals', plain, { harvestCores: false }],
  [
    'exhaustCores',
    'exhaustedBounds',
    [hiddenExclusions()],
    { atMostOnes: false, minimizeCores: false },
  ],
  ['harden', 'hardenedLiterals', layered, { delayAcrossStrata: false }],
])('%s raises %s', async (option, counter, problems, others) => {
  const on = await effort(problems, others);
  const off = await effort(problems, { ...others, [option]: false });
  expect(on.costs).toEqual(off.costs);
  expect(on.total(counter)).toBeGreaterThan(off.total(counter));
});

test('the lower bound and a model are published before the proof is done', async () => {
  const { proved, cost, lowerBound } = await runEngine(coreGuided, maxOne(200, 1), {
    maxSlices: 5,
  });
  expect(proved).toBe(false);
  expect(lowerBound).toBeGreaterThan(0n);
  expect(cost).toBeGreaterThan(lowerBound!);
});

test('regression: without strata, cores are delayed whatever the option says', async () => {
  const asked = await effort(weighted, { stratify: false, delayTotalizers: false });
  const delayed = await effort(weighted, { stratify: false });
  expect(asked.total('cores')).toBe(delayed.total('cores'));
});

test('weights that add up to nearly 2^64 are exact', async () => {
  const heavy = 2n ** 62n;
  const clauses: Clause[] = [
    [heavy - 1n, 1],
    [heavy - 2n, 2],
    [heavy - 4n, 3],
    [heavy - 8n, -3, 4],
    ['h', -1, -2, -3],
    ['h', -4, -1],
  ];
  expect((await runEngine(coreGuided, clauses)).cost).toBe(heavy - 4n);
});

test('on problems past brute force, all settings and numbers of copies agree', () => {
  const hurried = { reduceInterval: 10, modeInterval: 10, minimizeCores: true };
  const setups = fc.record({
    options: settingsOf(coreGuided.options).map((options) => ({ ...options, ...hurried })),
    copies: fc.integer({ min: 1, max: 4 }),
    seed: fc.nat(),
  });
  const property = fc.asyncProperty(setups, fc.constantFrom(1, 5), async (setup, heaviest) => {
    const clauses = maxOne(45, setup.seed, (random) => 1 + random.below(heaviest));
    clauses.push(...randomClauses(new Random(setup.seed, 1), 45, 20, 2));
    const expected = await runEngine(coreGuided, clauses);
    const { proved, cost } = await runEngine(coreGuided, clauses, setup);
    expect({ proved, cost }).toEqual({ proved: true, cost: expected.cost });
  });
  return fc.assert(property, fuzz(8));
});

test('after many cores, every second follower searches on its own', async () => {
  const { problem } = normalFormOf(maxOne(200, 1));
  const { board, contexts } = contextsFor(coreGuided, problem, { copies: 3 });
  const { search } = await coreGuided.load();
  const searches = contexts.map((context) => search(context as never));
  while (!isStopped(board) && contexts[1].counters.cores === 0) searches.forEach((it) => it.next());
  expect(contexts.map(({ counters }) => counters.cores > 0)).toEqual([true, true, false]);
  expect(contexts[0].counters.cores).toBeGreaterThanOrEqual(30);
});
