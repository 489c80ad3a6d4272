/** The SIMD kernel of the `sdp` engine, in AssemblyScript. `../kernel.ts` documents its exports. */
import { allocateBarrier } from './barrier';
import { allocateGraph } from './graph';
import { allocateShared, roundUp } from './memory';
import { allocateMixing } from './mixing';
import { allocateSeparation } from './separation';

export { updateBarrier } from './barrier';
export { factorRows } from './cholesky';
export { link } from './graph';
export {
  RANK,
  cutFloors,
  cutKeys,
  found,
  matrix,
  multipliers,
  prices,
  stiffness,
  termRows,
  termWeights,
  vectors,
} from './memory';
export { beginPolish, endPolish, iterate, lagrangian, polish, stopVectors } from './mixing';
export { separate } from './separation';

export function allocate(maxRows: i32, maxTerms: i32, maxCuts: i32): void {
  const paddedCuts = roundUp(maxCuts, 4);
  const maxEdges = min((maxRows * maxRows) / 2, maxTerms + 3 * maxCuts) + 4 * maxRows;
  allocateShared(maxRows, maxTerms, paddedCuts);
  allocateGraph(maxRows, maxEdges, paddedCuts);
  allocateBarrier(maxRows);
  allocateMixing(maxRows, maxEdges);
  allocateSeparation(maxRows, maxEdges);
}
