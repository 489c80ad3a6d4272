import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { evaluate } from '../../../src/shared/problem/formula.js';
import { toDimacs } from '../../../src/shared/problem/literals.js';
import { coreGuided } from '../../../src/strategies/core-guided/engine.js';
import { createResident } from '../../../src/strategies/core-guided/resident.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  instances,
  toFormula,
} from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';

const units = (lits: number[]) => lits.map((lit): Clause => ['h', lit]);

test('under any options, as weights and assumptions change, it finds the optimum or what failed', () => {
  const seen = { keptCores: 0, failures: 0, partialFailures: 0 };
  const property = fc.property(
    instances({ maxVars: 8 }),
    settingsOf(coreGuided.options),
    fc.nat(),
    (given, options, seed) => {
      const random = new Random(seed);
      const resident = createResident(withDefaults(coreGuided.options, options), random);
      let clauses = given;
      for (let round = 0; round < 6; round++) {
        clauses = clauses.map(([weight, ...lits]) => [
          weight !== 'h' && random.chance(0.2) ? random.below(4) : weight,
          ...lits,
        ]);
        const assumed = Array.from(
          { length: random.below(4) },
          () => (1 + random.below(8)) * (random.chance(0.5) ? 1 : -1),
        );
        const stated = [...clauses, ...units(assumed)];
        const formula = toFormula(stated, 8);
        const findings = {
          upper: null as bigint | null,
          lower: 0n as bigint | null,
          raiseLower: (bound: bigint) => void (findings.lower = bound),
          refute: () => void (findings.lower = null),
          offerModel(model: Uint8Array) {
            const { cost, brokenHard } = evaluate(formula, model);
            expect(brokenHard).toBeUndefined();
            if (findings.upper === null || cost < findings.upper) findings.upper = cost;
          },
        };
        drain(resident.solve(formula, assumed.length, findings));
        const optimum = bruteForce(stated);
        expect([findings.lower, findings.upper]).toEqual([optimum, optimum]);
        seen.keptCores += resident.counters.keptCores;
        if (optimum !== null) continue;

        const failed = resident.failedAssumptions.map(toDimacs);
        expect(assumed).toEqual(expect.arrayContaining(failed));
        expect(bruteForce([...clauses, ...units(failed)])).toBeNull();
        seen.failures++;
        if (failed.length > 0 && failed.length < new Set(assumed).size) seen.partialFailures++;
      }
    },
  );
  fc.assert(property, fuzz(100));
  for (const name in seen) expect(seen[name], name).toBeGreaterThan(5);
});
