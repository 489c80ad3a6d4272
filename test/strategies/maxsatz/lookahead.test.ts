/** The three promises of a lower bound, checked on every assignment. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPTIONS } from '../../../src/strategies/maxsatz/options.js';
import { allCosts, holds, smallInstances, subproblemOf } from '../../kernels/bnb/costs.js';
import { bruteForce, type Clause, fuzz } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { boundOnce } from './support.js';

test('the bound is valid, transformations keep all costs, and forced literals lose nothing', () => {
  let forcing = 0;
  fc.assert(
    fc.property(smallInstances(8), settingsOf(OPTIONS), fc.nat(3), (clauses, settings, slack) => {
      const costs = allCosts(subproblemOf(clauses));
      const optimum = Math.min(...costs);
      const upper = optimum + slack;
      const { bound, formula, lookahead } = boundOnce(clauses, settings, upper);
      expect(bound).toBeLessThanOrEqual(optimum);
      expect(allCosts(formula)).toEqual(costs);
      if (bound >= upper) return;
      if (lookahead.assignForced()) forcing++;
      const fixed = [...formula.vars.subarray(formula.freeCount)];
      const forced = fixed.map((variable) => 2 * variable + 1 - formula.model[variable]);
      expect(formula.cost).toBeLessThanOrEqual(optimum < upper ? optimum : Infinity);
      const lost = costs.filter(
        (cost, bits) => cost < upper && !forced.every((lit) => holds(bits, lit)),
      );
      expect(lost).toEqual([]);
    }),
    fuzz(200),
  );
  expect(forcing).toBeGreaterThan(20);
});

test('a unit clause is not shifted along a clause that a lemma of the subset needs too', () => {
  const [p, a, s, b, c, e, f, g, x, y, t, u, v, w] = Array.from({ length: 14 }, (_, i) => i + 1);
  // prettier-ignore
  const clauses = [
    // p fails through a → b, which leaves the lemma ¬p.
    [-p, a], [-p, e], [-a, b], [-b, -e, -p], [p, f],
    // A cycle yields the unit clause a, which meets the lemma through a → b → c.
    [a, x], [a, y], [-x, -y], [-b, c], [-c, g], [-c, -g, -f],
    // These would make a second subset with the reversed clause c → b.
    [-b, s], [-s, t], [-s, u], [-s, -t, -u], [c, v], [c, w], [c, -v, -w],
  ].map((lits): Clause => [1, ...lits]);
  const { bound, counters } = boundOnce(clauses, { sortedStarts: false }, 2);
  expect(counters.cycleResolutions).toBe(1);
  expect(BigInt(bound)).toBe(bruteForce(clauses));
});
