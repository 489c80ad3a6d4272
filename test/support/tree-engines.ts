/** Checks for the tree searches that start with a local search, which could hide their faults. */
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Engine } from '../../src/shared/engine/engine.js';
import type { OptionValues } from '../../src/shared/engine/options.js';
import { bruteForce, type Clause, fuzz, instances } from './instances.js';
import { settingsOf } from './options.js';
import { accepts, runEngine } from './run-engine.js';

/** The tree must find the optimum itself, in slices so short that the copies trade subtrees. */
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
    fuzz(100),
  );
  expect(given).toBeGreaterThan(0);
}

/** Changing `base` by `off` silences `counter` and makes the tree larger, with the same optimum. */
export async function expectFewerNodes(
  engine: Engine,
  clauses: Clause[],
  counter: string,
  off: OptionValues,
  base: OptionValues = {},
) {
  const withIt = await runEngine(engine, clauses, { options: base });
  const without = await runEngine(engine, clauses, { options: { ...base, ...off } });
  expect(withIt).toMatchObject({ proved: true, cost: without.cost });
  expect(withIt.counters[counter]).toBeGreaterThan(0);
  expect(without.counters[counter]).toBe(0);
  expect(withIt.counters.nodes).toBeLessThan(without.counters.nodes);
}
