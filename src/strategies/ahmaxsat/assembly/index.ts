/** What `estimator.ts` uses: routines, shared arrays, options and counters. */
export { branch } from './branching';
export { reserveList } from './clauses';
export {
  changeCount,
  changedOrigin,
  changedWeight,
  lits,
  loadNode,
  reserve,
  sizes,
  starts,
  vars,
  weights,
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
export { freeAll, keptPropagations, propagations } from './propagation';
export { betterSources, subsetClauses, subsets } from './subset';
