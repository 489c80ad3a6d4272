/** The options of `../options.ts`, which `estimator.ts` sets by name. */

export let multipleSources = false;
export let smallestSubset = false;
export let smallestResolvent = false;
export let chains = false;
export let binaryPatternSize = 0;
export let ternaryPatternSize = 0;
export let localResolution = false;
export let longestCompensation = 0;
export let failedLiterals = false;
export let probeBinaries = 0;
export let optimism = 0.0;
export let persistence = 0.0;
export let dynamicExtension = false;
export let hardening = false;
export let unitScore = 0.0;
export let binaryScore = 0.0;
