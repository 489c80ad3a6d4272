/** Each technique fires, saves what it is meant to save, and leaves the optimum alone. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { LONG_SHOT } from '../../../src/shared/problem/kinds.js';
import { Random } from '../../../src/shared/base/random.js';
import { ahmaxsat } from '../../../src/strategies/ahmaxsat/engine.js';
import { maxsatz } from '../../../src/strategies/maxsatz/engine.js';
import {
  type Clause,
  fuzz,
  instances,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { accepts, runEngine } from '../../support/run-engine.js';

const SAMPLES = {
  max2sat: [1, 2, 3].map((seed) => randomClauses(new Random(seed), 60, 600, 2)),
  max3sat: [1, 2, 3].map((seed) => randomClauses(new Random(seed), 38, 380, 3)),
};

async function totals(kind: keyof typeof SAMPLES, options = {}) {
  const runs = await Promise.all(SAMPLES[kind].map((c) => runEngine(ahmaxsat, c, { options })));
  return {
    costs: runs.map(({ cost }) => cost),
    of: (counter: string) => runs.reduce((sum, { counters }) => sum + counters[counter], 0),
  };
}

const defaults = { max2sat: totals('max2sat'), max3sat: totals('max3sat') };

test.each([
  [{ multipleSources: false }, 'keptPropagations', 'propagations', 'max3sat'],
  [{ smallestResolvent: false }, 'reorderedSteps', 'nodes', 'max3sat'],
  [{ chains: false }, 'keptChains', 'subsets', 'max2sat'],
  [{ binaryPatternSize: 0, ternaryPatternSize: 0 }, 'unitSubsets', 'nodes', 'max2sat'],
  [{ localResolution: false }, 'localResolutions', 'nodes', 'max3sat'],
  [{ failedLiterals: false }, 'failedProbes', 'nodes', 'max3sat'],
  [{ probeBinaries: 0 }, 'skippedCandidates', 'probes', 'max3sat'],
  [{ optimism: 0 }, 'abandonedPasses', 'probes', 'max3sat'],
  [{ persistence: 0 }, 'extraPasses', 'nodes', 'max3sat'],
  [{ hardening: false }, 'hardenedMembers', 'estimates', 'max3sat'],
  [{ dynamicExtension: false }, 'extensions', 'nodes', 'max3sat'],
] as const)('%o stops %s and costs more %s', async (options, counter, saved, kind) => {
  const on = await defaults[kind];
  const off = await totals(kind, options);
  expect(off.costs).toEqual(on.costs);
  expect(off.of(counter)).toBe(0);
  expect(on.of(counter)).toBeGreaterThan(0);
  expect(on.of(saved)).toBeLessThan(off.of(saved));
});

test('choosing among sources makes subsets smaller', async () => {
  const runs = [await defaults.max3sat, await totals('max3sat', { smallestSubset: false })];
  const [on, off] = runs.map(({ of }) => of('subsetClauses') / of('subsets'));
  expect(runs.map(({ of }) => of('betterSources') > 0)).toEqual([true, false]);
  expect(on).toBeLessThan(off);
});

test('it agrees with maxsatz on instances too large for brute force', () =>
  fc.assert(
    fc.asyncProperty(
      instances({ maxVars: 32 }).filter((clauses) => accepts(ahmaxsat, clauses)),
      settingsOf(ahmaxsat.options),
      fc.integer({ min: 1, max: 4 }),
      async (clauses, options, copies) => {
        const { cost } = await runEngine(maxsatz, clauses);
        const run = await runEngine(ahmaxsat, clauses, { options, copies });
        expect(run).toMatchObject({ proved: true, cost });
      },
    ),
    fuzz(40),
  ));

test('it asks for time on Max-One only while the hard clauses are sparse', () => {
  const claim = (hardCount: number) => {
    const hards = randomClauses(new Random(1), 100, hardCount, 3, () => 'h');
    const ones = Array.from({ length: 100 }, (_, i): Clause => [1, i + 1]);
    return ahmaxsat.suitability(measureFeatures(normalFormOf([...hards, ...ones]).problem));
  };
  expect([claim(300), claim(430)]).toEqual([1, LONG_SHOT]);
});
