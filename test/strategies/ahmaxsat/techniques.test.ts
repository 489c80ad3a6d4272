/** Each technique fires and leaves the optimum the same. */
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
import { expectToFire } from '../../support/tree-engines.js';

const SAMPLE = randomClauses(new Random(1), 28, 280, 3);

test.each([
  [{ multipleSources: false }, ['keptPropagations']],
  [{ smallestSubset: false }, ['betterSources', 'laterSources']],
  [{ smallestResolvent: false }, ['reorderedSteps']],
  [{ chains: false }, ['keptChains']],
  [{ binaryPatternSize: 0, ternaryPatternSize: 0 }, ['unitSubsets']],
  [{ localResolution: false }, ['localResolutions']],
  [{ failedLiterals: false }, ['failedProbes']],
  [{ probeBinaries: 0 }, ['skippedCandidates']],
  [{ optimism: 0 }, ['abandonedPasses']],
  [{ persistence: 0 }, ['extraPasses']],
  [{ hardening: false }, ['hardenedMembers']],
  [{ dynamicExtension: false }, ['extensions']],
])('%o silences %j, and the optimum is the same', (off, counters) =>
  expectToFire(ahmaxsat, SAMPLE, counters, off),
);

test('it agrees with maxsatz on instances too large for brute force', () =>
  fc.assert(
    fc.asyncProperty(
      instances({ maxVars: 32 }).filter((clauses) => accepts(ahmaxsat, clauses)),
      settingsOf(ahmaxsat.options),
      fc.integer({ min: 1, max: 4 }),
      async (clauses, options, copies) => {
        const { cost, model } = await runEngine(maxsatz, clauses);
        const witness = cost === null ? undefined : model;
        const run = await runEngine(ahmaxsat, clauses, { options, copies, witness });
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
