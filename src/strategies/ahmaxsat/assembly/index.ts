/** What `estimator.ts` uses: routines, shared arrays, options and counters. */
import { emptyClause } from './clauses';
import { freeAll } from './propagation';

export { branch } from './branching';
export { reserveList } from './clauses';
export {
  changeCount,
  changedLiterals,
  changedOrigin,
  changedWeight,
  loadNode,
  reserve,
  writeChangedLiterals,
} from './exchange';
export { extensions, findNecessary, necessary } from './extension';
export {
  abandonedPasses,
  estimate,
  estimates,
  extraPasses,
  failedProbes,
  lastPropagations,
  probes,
} from './lower-bound';
export {
  compensations,
  hardenedMembers,
  keptChains,
  localResolutions,
  reorderedSteps,
  unitSubsets,
} from './max-resolution';
export * from './options';
export { skippedCandidates } from './probe-order';
export { keptPropagations, propagations } from './propagation';
export { betterSources, subsetClauses, subsets } from './subset';

export function setUp(varCount: i32): void {
  freeAll(varCount);
  emptyClause.origin = 2 * varCount;
}

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}
