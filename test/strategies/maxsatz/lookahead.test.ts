/** The three promises of a lower bound, checked on every assignment. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPTIONS } from '../../../src/strategies/maxsatz/options.js';
import { allCosts, holds, smallInstances, subproblemOf } from '../../kernels/bnb/costs.js';
import { fuzz } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { boundOnce } from './support.js';

test('the bound is valid, transformations keep all costs, and forced literals lose nothing', () =>
  fc.assert(
    fc.property(smallInstances(8), settingsOf(OPTIONS), fc.nat(3), (clauses, settings, slack) => {
      const costs = allCosts(subproblemOf(clauses));
      const optimum = Math.min(...costs);
      const upper = optimum + slack;
      const { bound, formula, lookahead } = boundOnce(clauses, settings, upper);
      expect(bound).toBeLessThanOrEqual(optimum);
      expect(allCosts(formula)).toEqual(costs);
      if (bound >= upper) return;
      const forced = [...lookahead.forcedLiterals(upper - bound)];
      const lost = costs.filter(
        (cost, bits) => cost < upper && !forced.every((lit) => holds(bits, lit)),
      );
      expect(lost).toEqual([]);
    }),
    fuzz(250),
  ));
