/**
 * Finds many small cores with one propagation. A SAT call makes its assumptions one at a time, so
 * its core comes from the end of a long chain of implications. Here all are made at once, and
 * propagation spreads from them breadth first and goes on past each conflict.
 */
import { NO_CLAUSE } from '../cdcl/clauses.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { FALSE, NO_REASON, UNASSIGNED } from '../cdcl/trail.js';
import type { Lit } from '../../shared/problem/literals.js';

/** Tracing conflicts back may visit this many variables, and as many again for each assumption. */
const TRACING_BASE = 5000;
const TRACING_PER_ASSUMPTION = 10;

/** Cores by rising size; they may overlap. */
export function harvestCores(solver: SatSolver, assumptions: readonly Lit[]): Lit[][] {
  const { trail, analyzer } = solver;
  if (!solver.returnToRoot()) return [];
  const refuted = assumptions.filter((lit) => trail.values[lit] === FALSE);
  if (refuted.length > 0) return refuted.map((lit) => [lit]);

  for (const lit of assumptions) {
    if (trail.values[lit] !== UNASSIGNED) continue;
    if (trail.level === 0) trail.decide(lit);
    else trail.assign(lit, NO_REASON);
  }
  solver.charge(assumptions.length);

  const cores: Lit[][] = [];
  let allowance = TRACING_BASE + TRACING_PER_ASSUMPTION * assumptions.length;
  while (allowance > 0) {
    const conflict = solver.propagate();
    if (conflict === NO_CLAUSE) break;
    cores.push(solver.coreOf(conflict));
    allowance -= analyzer.metCount;
    solver.charge(analyzer.metCount);
  }
  trail.undo(0);
  return cores.sort((a, b) => a.length - b.length);
}
