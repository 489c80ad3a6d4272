/** Each technique fires and leaves the optimum the same, on instances too large for brute force. */
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { maxsatz } from '../../../src/strategies/maxsatz/engine.js';
import { normalFormOf, randomClauses } from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import { expectToFire } from '../../support/tree-engines.js';
import type { Settings } from './support.js';

const SAMPLES = {
  max2sat: randomClauses(new Random(1), 50, 500, 2),
  max3sat: randomClauses(new Random(1), 22, 300, 3),
  max5sat: randomClauses(new Random(1), 12, 300, 5),
};

/** Later techniques cover for earlier ones, which therefore show best without them. */
const EARLY: Settings = {
  failedLiterals: false,
  unitShifting: false,
  allTriangles: 'never',
  extraPasses: 0,
};
const NO_RULES: Settings = { ...EARLY, chainRules: false, cycleRules: false };

type Case = [keyof typeof SAMPLES, off: Settings, counters: string[], base: Settings];
const CASES: Case[] = [
  ['max3sat', { propagation: 'none' }, ['unitSubsets'], EARLY],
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
  ['max3sat', { longestCycle: 3 }, ['longCycles'], { longestCycle: 6 }],
  ['max2sat', { unitShifting: false }, ['unitShifts'], { failedLiterals: false }],
  ['max2sat', { extraPasses: 0 }, ['extraPasses'], {}],
  ['max3sat', { neighbourShare: 0 }, ['neighbourScorings'], EARLY],
  ['max5sat', { longFactor: 1 }, ['discountedClauses'], {}],
  ['max3sat', { likelierFirst: false }, ['likelierProbes'], { likelierFirst: true }],
];

test.each(CASES)(
  'on %s, %o silences %j, and the optimum is the same',
  (name, off, counters, base) => expectToFire(maxsatz, SAMPLES[name], counters, off, base),
);

test.each<Settings>([{ propagation: 'queue' }, { propagation: 'stack' }, { binaryFactor: 6 }])(
  '%o gives another search, and the same optimum',
  async (options) => {
    const usual = await runEngine(maxsatz, SAMPLES.max3sat);
    const other = await runEngine(maxsatz, SAMPLES.max3sat, { options, witness: usual.model });
    expect(other).toMatchObject({ proved: true, cost: usual.cost });
    expect(other.counters.propagations).not.toBe(usual.counters.propagations);
  },
);

describe('in company', () => {
  const clauses = randomClauses(new Random(1), 36, 440, 3);
  const first = runEngine(maxsatz, clauses);

  test('16 copies divide the tree, and do not repeat it', async () => {
    const { model: start, cost } = await first;
    const alone = await runEngine(maxsatz, clauses, { start });
    const options = { sliceWork: 50_000 };
    const together = await runEngine(maxsatz, clauses, { start, options, copies: 16 });
    expect(together).toMatchObject({ proved: true, cost });
    expect(together.counters.subtreesGiven).toBeGreaterThan(15);
    expect(together.counters.nodes).toBeLessThan(2 * alone.counters.nodes);
  });

  test('a running search takes up an optimum from elsewhere at its next node', async () => {
    const { problem } = normalFormOf(clauses);
    const { outsider, contexts } = contextsFor(maxsatz, problem, { options: { sliceWork: 1 } });
    const [{ counters, bounds }] = contexts;
    const search = (await maxsatz.load()).search(contexts[0]);
    while (counters.nodes < 5) search.next();
    expect(outsider.offerModel((await first).model)).toBe(true);
    search.next();
    expect(bounds.upper).toBe(outsider.upper);
  });
});
