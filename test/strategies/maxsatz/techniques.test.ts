/** Each technique fires and shrinks the tree, on instances too large for brute force. */
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { maxsatz } from '../../../src/strategies/maxsatz/engine.js';
import { type Clause, normalFormOf, randomClauses } from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import type { Settings } from './support.js';

const suite = (varCount: number, count: number, length: number) =>
  [1, 2, 3].map((seed) => randomClauses(new Random(seed), varCount, count, length));
const SUITES = {
  max2sat: suite(50, 500, 2),
  'larger max2sat': suite(85, 850, 2),
  max3sat: suite(24, 350, 3),
};

const optima = new Map<Clause[], Awaited<ReturnType<typeof runEngine>>>();
async function optimumOf(clauses: Clause[]) {
  if (!optima.has(clauses)) optima.set(clauses, await runEngine(maxsatz, clauses));
  return optima.get(clauses)!;
}

/** The counters, added up over proofs that start from an optimal model. */
async function prove(instances: Clause[][], options: Settings, copies = 1) {
  const sums: Record<string, number> = {};
  for (const clauses of instances) {
    const { model, cost } = await optimumOf(clauses);
    const run = await runEngine(maxsatz, clauses, { options, copies, start: model });
    expect(run).toMatchObject({ proved: true, cost });
    for (const name in run.counters) sums[name] = (sums[name] ?? 0) + run.counters[name];
  }
  return sums;
}

/** Later techniques cover for earlier ones, which therefore show best without them. */
const EARLY: Settings = {
  failedLiterals: false,
  unitShifting: false,
  allTriangles: 'never',
  extraPasses: 0,
};
const NO_RULES: Settings = { ...EARLY, chainRules: false, cycleRules: false };

type Case = [keyof typeof SUITES, off: Settings, counters: string[], base: Settings];
const CASES: Case[] = [
  ['max3sat', { propagation: 'none' }, ['unitSubsets'], EARLY],
  ['max3sat', { propagation: 'queue' }, [], EARLY],
  ['max3sat', { propagation: 'stack' }, [], EARLY],
  ['max3sat', { failedLiterals: false }, ['probes', 'failedSubsets'], {}],
  ['max3sat', { generalised: false }, ['keptLemmas'], {}],
  ['max3sat', { finalRounds: 0 }, ['finalRounds'], {}],
  ['max3sat', { forcing: false }, ['forcedLiterals'], {}],
  ['max3sat', { sortedStarts: false }, ['sortedLists'], {}],
  ['max3sat', { almostCommon: false }, ['rule1'], EARLY],
  ['max3sat', { almostCommonTernary: false }, ['rule1Ternary'], EARLY],
  ['max2sat', { complementaryUnits: false }, ['rule2'], NO_RULES],
  ['max3sat', { chainRules: false }, ['rule3', 'rule4'], EARLY],
  ['max2sat', { cycleRules: false }, ['rule5', 'rule6'], EARLY],
  ['max2sat', { cycleResolution: false }, ['cycleResolutions'], { allTriangles: 'never' }],
  ['max2sat', { allTriangles: 'never' }, ['cycleResolutions'], { cycleResolution: false }],
  ['larger max2sat', { longestCycle: 3 }, ['longCycles'], {}],
  ['max2sat', { unitShifting: false }, ['unitShifts'], { failedLiterals: false }],
  ['larger max2sat', { extraPasses: 0 }, ['extraPasses'], {}],
  ['max3sat', { neighbourShare: 0 }, ['neighbourScorings'], EARLY],
  ['larger max2sat', { binaryFactor: 4 }, [], {}],
];

test.each(CASES)('on %s, the tree grows with %o', async (name, setting, counters, base) => {
  const on = await prove(SUITES[name], base);
  const off = await prove(SUITES[name], { ...base, ...setting });
  for (const counter of counters) {
    expect(on[counter]).toBeGreaterThan(0);
    expect(off[counter]).toBe(0);
  }
  expect(on.nodes).toBeLessThan(off.nodes);
});

// The third paper compares this variant, and finds that the further cycles do not pay.
test('probing the likelier literal first resolves more cycles at a node', async () => {
  const plain: Settings = { generalised: false };
  const off = await prove(SUITES.max3sat, plain);
  const on = await prove(SUITES.max3sat, { ...plain, likelierFirst: true });
  expect([off.likelierProbes, on.likelierProbes]).toEqual([0, on.probes]);
  expect(on.cycleResolutions / on.nodes).toBeGreaterThan(off.cycleResolutions / off.nodes);
});

describe('in company', () => {
  const clauses = randomClauses(new Random(1), 42, 520, 3);

  test('16 copies visit at most 1.3 times the nodes of one', async () => {
    const alone = await prove([clauses], {});
    const together = await prove([clauses], { sliceWork: 100_000 }, 16);
    expect(together.subtreesGiven).toBeGreaterThan(15);
    expect(together.nodes).toBeLessThan(1.3 * alone.nodes);
  });

  test('a model that another thread publishes shrinks the running search', async () => {
    const { model, counters } = await optimumOf(clauses);
    const { problem } = normalFormOf(clauses);
    const { outsider, contexts } = contextsFor(maxsatz, problem, { options: { sliceWork: 1 } });
    const search = (await maxsatz.load()).search(contexts[0]);
    while (contexts[0].counters.nodes < 5) search.next();
    outsider.offerModel(model);
    while (!search.next().done);
    expect(contexts[0].counters.nodes).toBeLessThan(counters.nodes);
  });
});
