/** The lookahead of the `maxsatz` engine, in AssemblyScript. `../lookahead.ts` is its host. */
import { resolveAllTriangles } from './cycles';
import { effort } from './effort';
import { loadNode } from './exchange';
import { probeVariables } from './failed-literals';
import { allocateLiterals, empty } from './formula';
import { retract, trail } from './propagation';
import { NO_PROPAGATION, options } from './settings';
import { premises } from './subset';
import { gatherUnits, isFinished, propagateUnits } from './units';

export * from '../../../kernels/bnb/assembly/exports';
export { chooseBranch } from './branching';
export { sendChanges, sendForced } from './exchange';
export { counters, options } from './settings';

export function setUp(varCount: i32): void {
  allocateLiterals(varCount);
  trail.reserve(varCount);
  premises.reserve(varCount + 1);
}

/** The lower bound of the node that the host sent. It stops on reaching `upper`. */
export function raiseBound(upper: f64, narrowGap: f64, allTriangles: bool): f64 {
  effort.steps = 0;
  retract(0);
  loadNode();
  if (allTriangles) resolveAllTriangles();
  if (options.propagation === NO_PROPAGATION) return empty.spare;
  gatherUnits(upper);
  propagateUnits();
  if (options.failedLiterals && !isFinished()) probeVariables(narrowGap);
  return empty.spare;
}

export function stepsTaken(): i32 {
  return effort.steps;
}
