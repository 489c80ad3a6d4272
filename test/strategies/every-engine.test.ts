/** What every engine in the registry must do, checked against brute force. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../../src/strategies/registry.js';
import { type Clause, fuzz, instances, optimumOf } from '../support/instances.js';
import { settingsOf } from '../support/options.js';
import { accepts, runEngine } from '../support/run-engine.js';

/** Some options make an engine give up, and some instances have no model for a walk to find. */
const LEAST_SETTLED = 0.5;

describe.each(ENGINES.map((engine) => [engine.name, engine] as const))('%s', (_, engine) => {
  // Small dense instances are the worst case of branch and cut.
  const maxVars = engine.parallelism === 'blocking' ? 6 : engine.needsWorker ? 8 : 12;
  const accepted = instances({ maxVars }).filter((clauses) => accepts(engine, clauses));
  const maxSlices = engine.complete ? Infinity : 3;

  /** Returns the share of the runs that settled something, since the others show nothing. */
  async function agreementOn(setups: fc.Arbitrary<object>, runs: number) {
    const settled: boolean[] = [];
    const check = async (clauses: Clause[], setup: object) => {
      const optimum = optimumOf(clauses);
      const run = await runEngine(engine, clauses, {
        maxSlices,
        witness: optimum?.model,
        ...setup,
      });
      if (run.proved) expect(run.cost).toBe(optimum?.cost ?? null);
      if (optimum) expect(run.lowerBound).toBeLessThanOrEqual(optimum.cost);
      settled.push(run.proved || (!engine.complete && run.cost !== null));
    };
    await fc.assert(fc.asyncProperty(accepted, setups, check), fuzz(runs));
    return settled.filter(Boolean).length / settled.length;
  }

  test('agrees with brute force', async () => {
    const settled = await agreementOn(fc.record({ seed: fc.nat() }), 80);
    expect(settled).toBeGreaterThanOrEqual(engine.complete ? 1 : LEAST_SETTLED);
  });

  test('agrees with brute force under any options, in one copy or several', async () => {
    const mostCopies = ['split', 'vary'].includes(engine.parallelism) ? 3 : 1;
    const setups = fc.record({
      options: settingsOf(engine.options),
      copies: fc.integer({ min: 1, max: mostCopies }),
      seed: fc.nat(),
    });
    expect(await agreementOn(setups, 200)).toBeGreaterThanOrEqual(LEAST_SETTLED);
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
