import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { Lookahead } from '../../../src/strategies/maxsatz/lookahead.js';
import { COUNTERS, type MaxsatzOptions, OPTIONS } from '../../../src/strategies/maxsatz/options.js';
import { subproblemOf } from '../../kernels/bnb/costs.js';
import type { Clause } from '../../support/instances.js';

export type Settings = Partial<MaxsatzOptions>;

/** Bounds the root once, and applies the transformations to `formula`. */
export function boundOnce(clauses: Clause[], settings: Settings, upper = Infinity) {
  const formula = subproblemOf(clauses);
  const options = withDefaults(OPTIONS, settings);
  const counters = zeroCounters(COUNTERS);
  const lookahead = new Lookahead(formula, options, 1);
  const bound = lookahead.bound(upper, options.allTriangles === 'always');
  lookahead.commit();
  lookahead.report(counters);
  return { bound, formula, counters, lookahead };
}
