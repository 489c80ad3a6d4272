/** What every engine in the registry must do, checked against brute force. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../src/strategies/registry.js';
import { bruteForce, fuzz, instances } from '../support/instances.js';
import { settingsOf } from '../support/options.js';
import { accepts, runEngine } from '../support/run-engine.js';

describe.each(ENGINES.map((engine) => [engine.name, engine] as const))('%s', (_, engine) => {
  // Small dense instances are the worst case of branch and cut.
  const maxVars = engine.parallelism === 'blocking' ? 6 : 12;
  const accepted = instances({ maxVars }).filter((clauses) => accepts(engine, clauses));
  const maxSlices = engine.complete ? Infinity : 3;

  async function expectAgreement(clauses, setup) {
    const optimum = bruteForce(clauses);
    const { proved, cost, lowerBound } = await runEngine(engine, clauses, { maxSlices, ...setup });
    if (proved) expect(cost).toBe(optimum);
    else expect(engine.complete && !setup.options).toBe(false);
    if (optimum !== null) expect(lowerBound).toBeLessThanOrEqual(optimum);
  }

  test('agrees with brute force', () =>
    fc.assert(
      fc.asyncProperty(accepted, fc.nat(), (clauses, seed) => expectAgreement(clauses, { seed })),
      fuzz(150),
    ));

  test('agrees with brute force under any options, in one copy or several', () => {
    const mostCopies = ['split', 'vary'].includes(engine.parallelism) ? 3 : 1;
    const setups = fc.record({
      options: settingsOf(engine.options),
      copies: fc.integer({ min: 1, max: mostCopies }),
      seed: fc.nat(),
    });
    return fc.assert(fc.asyncProperty(accepted, setups, expectAgreement), fuzz(250));
  });

  test('repeats a run exactly with the same seed', () =>
    fc.assert(
      fc.asyncProperty(accepted, async (clauses) => {
        const run = () => runEngine(engine, clauses, { maxSlices, seed: 7 });
        expect(await run()).toEqual(await run());
      }),
      fuzz(10),
    ));
});
