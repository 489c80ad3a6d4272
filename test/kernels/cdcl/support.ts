import {
  CDCL_COUNTERS,
  CDCL_OPTIONS,
  type CdclOptions,
} from '../../../src/kernels/cdcl/options.js';
import { SatSolver } from '../../../src/kernels/cdcl/sat-solver.js';
import type { SolverSetup } from '../../../src/kernels/cdcl/solver.js';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { fromDimacs } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { type Clause, randomClauses, varCountOf } from '../../support/instances.js';

export const litsOf = ([, ...lits]: Clause) => lits.map(fromDimacs);

/** A solver that holds `clauses` as hard ones, whatever their weights. */
export function solverFor(
  clauses: Clause[],
  options: Partial<CdclOptions> = {},
  setup: Partial<SolverSetup> = {},
) {
  const counters = zeroCounters(CDCL_COUNTERS);
  const solver = new SatSolver(varCountOf(clauses), {
    options: withDefaults(CDCL_OPTIONS, options),
    counters,
    ...setup,
  });
  for (const clause of clauses) solver.addClause(litsOf(clause));
  return { solver, counters };
}

export const random3Sat = (varCount: number, density: number, seed: number) =>
  randomClauses(new Random(seed), varCount, Math.round(density * varCount), 3, () => 'h');
