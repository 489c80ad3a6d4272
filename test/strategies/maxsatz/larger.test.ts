/** Past the reach of brute force, where lemmas nest and memory grows, settings must still agree. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { maxsatz } from '../../../src/strategies/maxsatz/engine.js';
import { type Clause, fuzz, instances, randomClauses } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { accepts, runEngine } from '../../support/run-engine.js';
import type { Settings } from './support.js';

const NO_INFERENCE: Settings = {
  failedLiterals: false,
  chainRules: false,
  cycleRules: false,
  unitShifting: false,
  forcing: false,
  allTriangles: 'never',
  almostCommonTernary: false,
};

test('any settings agree with plain unit propagation', () =>
  fc.assert(
    fc.asyncProperty(
      instances({ maxVars: 36 }).filter((clauses) => accepts(maxsatz, clauses)),
      settingsOf(maxsatz.options),
      async (clauses, settings) => {
        const { cost, model } = await runEngine(maxsatz, clauses, { options: NO_INFERENCE });
        const witness = cost === null ? undefined : model;
        const options = { ...settings, propagation: 'twoQueues', sliceWork: 5000 };
        expect(await runEngine(maxsatz, clauses, { witness })).toMatchObject({
          proved: true,
          cost,
        });
        const together = await runEngine(maxsatz, clauses, { options, copies: 3, witness });
        expect(together).toMatchObject({ proved: true, cost });
      },
    ),
    fuzz(30),
  ));

test('a formula that outgrows the first memory is solved', async () => {
  const part = randomClauses(new Random(1), 3, 12, 2);
  const shifted = (offset: number) =>
    part.map(([w, ...lits]): Clause => [w, ...lits.map((lit) => lit + Math.sign(lit) * offset)]);
  const { cost } = await runEngine(maxsatz, part);
  const copies = Array.from({ length: 1500 }, (_, i) => shifted(3 * i)).flat();
  expect(cost).toBeGreaterThan(0n);
  expect(await runEngine(maxsatz, copies)).toMatchObject({ proved: true, cost: 1500n * cost! });
});
