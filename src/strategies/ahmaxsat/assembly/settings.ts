/** The rows of the tables in `../options.ts`, in the same order. */

@unmanaged
export class Options {
  multipleSources: i32;
  smallestSubset: i32;
  smallestResolvent: i32;
  chains: i32;
  binaryPatternSize: i32;
  ternaryPatternSize: i32;
  localResolution: i32;
  longestCompensation: i32;
  failedLiterals: i32;
  probeBinaries: i32;
  optimism: f64;
  persistence: f64;
  hardening: i32;
  dynamicExtension: i32;
  unitScore: f64;
  binaryScore: f64;
}

@unmanaged
export class Counters {
  estimates: f64;
  propagations: f64;
  keptPropagations: f64;
  subsets: f64;
  subsetClauses: f64;
  betterSources: f64;
  laterSources: f64;
  reorderedSteps: f64;
  keptChains: f64;
  unitSubsets: f64;
  localResolutions: f64;
  compensations: f64;
  probes: f64;
  failedProbes: f64;
  skippedCandidates: f64;
  abandonedPasses: f64;
  extraPasses: f64;
  hardenedMembers: f64;
  extensions: f64;
}

export const options = changetype<Options>(memory.data(offsetof<Options>(), 8));
export const counters = changetype<Counters>(memory.data(offsetof<Counters>(), 8));
