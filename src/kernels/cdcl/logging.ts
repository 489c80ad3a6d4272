import type { ProofLog } from '../../shared/engine/proof-log.js';
import type { Solver } from './solver.js';
import { TRUE } from './trail.js';

/** Keeps the clauses of a proof in step with those that the solver learns and forgets. */
export function logLearning(solver: Solver, proof: ProofLog): void {
  solver.onLearnt = (lits) => proof.learn(lits);
  solver.onForgotten = (lits) => {
    // The solver keeps a unit when the clause that gave it goes, but a checker need not.
    if (!lits.some((lit) => solver.trail.rootValue(lit) === TRUE)) proof.forget(lits);
  };
}
