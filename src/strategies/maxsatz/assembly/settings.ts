/** The rows of the tables in `../options.ts`, in the same order. */

/** The choices of `propagation`, in the order of its table row. */
export const TWO_QUEUES = 0;
export const QUEUE = 1;
export const STACK = 2;
export const NO_PROPAGATION = 3;

@unmanaged
export class Options {
  propagation: i32;
  sortedStarts: i32;
  failedLiterals: i32;
  likelierFirst: i32;
  generalised: i32;
  finalRounds: i32;
  chainRules: i32;
  cycleRules: i32;
  cycleResolution: i32;
  longestCycle: i32;
  unitShifting: i32;
  neighbourShare: f64;
  binaryFactor: f64;
  longFactor: f64;
}

@unmanaged
export class Counters {
  propagations: f64;
  unitSubsets: f64;
  sortedLists: f64;
  probes: f64;
  likelierProbes: f64;
  failedSubsets: f64;
  keptLemmas: f64;
  finalRounds: f64;
  rule3: f64;
  rule4: f64;
  rule5: f64;
  rule6: f64;
  cycleResolutions: f64;
  longCycles: f64;
  unitShifts: f64;
  neighbourScorings: f64;
  discountedClauses: f64;
  forcedLiterals: f64;
}

export const options = changetype<Options>(memory.data(offsetof<Options>(), 8));
export const counters = changetype<Counters>(memory.data(offsetof<Counters>(), 8));
