/** Checks that the tree searches share. */
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Engine } from '../../src/shared/engine/engine.js';
import type { OptionValues } from '../../src/shared/engine/options.js';
import { bruteForce, type Clause, fuzz, instances } from './instances.js';
import { settingsOf } from './options.js';
import { accepts, runEngine } from './run-engine.js';

/** A first walk could hide faults, so there is none. The slices are so short that copies trade. */
export async function expectExactUnaided(engine: Engine) {
  let given = 0;
  await fc.assert(
    fc.asyncProperty(
      instances({ maxVars: 13 }).filter((clauses) => accepts(engine, clauses)),
      settingsOf(engine.options),
      fc.integer({ min: 1, max: 3 }),
      async (clauses, settings, copies) => {
        const options = { ...settings, firstWalk: 0, sliceWork: 200 };
        const result = await runEngine(engine, clauses, { options, copies });
        expect(result).toMatchObject({ proved: true, cost: bruteForce(clauses) });
        given += result.counters.subtreesGiven;
      },
    ),
    fuzz(60),
  );
  expect(given).toBeGreaterThan(0);
}

/** The counters fire under `base`, `off` silences them, and the optimum is the same either way. */
export async function expectToFire(
  engine: Engine,
  clauses: Clause[],
  counters: string | string[],
  off: OptionValues,
  base: OptionValues = {},
) {
  const on = await runEngine(engine, clauses, { options: base });
  const options = { ...base, ...off };
  const without = await runEngine(engine, clauses, { options, witness: on.model });
  expect([on.proved, without.proved, without.cost]).toEqual([true, true, on.cost]);
  for (const counter of [counters].flat()) {
    expect(on.counters[counter], counter).toBeGreaterThan(0);
    expect(without.counters[counter], counter).toBe(0);
  }
}
