/** The options and counters of core-guided search, for engines to spread into their own tables. */
import type { Counters, CounterTable } from '../../shared/engine/engine.js';
import { flag, integer, type OptionValues, real } from '../../shared/engine/options.js';

export const CORE_OPTIONS = {
  stratify: flag(true, 'assume the heaviest soft literals first'),
  stratumRatio: real(2, [1, 100], 'how much lighter than its heaviest literal a stratum may reach'),
  atMostOnes: flag(true, 'first merge soft literals of which at most one can hold'),
  harvestCores: flag(true, 'take the small cores that one propagation of all assumptions shows'),
  importCores: flag(true, 'pay for the cores that other threads find'),
  delayTotalizers: flag(
    true,
    'relax cores only once no disjoint one is left; always on without strata',
  ),
  delayAcrossStrata: flag(
    true,
    'look for disjoint cores in the lighter strata too before relaxing',
  ),
  shareCounts: flag(true, 'let totalizers count the literals that they have in common once'),
  trimCores: flag(true, 'solve a core again in another order, as long as that shrinks it'),
  minimizeCores: flag(true, 'try to drop each literal of a core'),
  coreChoices: integer(8, [0, 100], 'other orders of the assumptions to try for a better core'),
  exhaustCores: flag(true, 'raise the bound of a new totalizer as far as it goes on its own'),
  probeConflicts: integer(100, [1, 100_000], 'conflicts for each call that shrinks or exhausts'),
  harden: flag(true, 'make a soft literal hard once its weight closes the gap between the bounds'),
  shuffleSofts: flag(false, 'take soft literals of equal weight in a random order'),
  readOnceSteps: integer(
    0,
    [0, 10_000],
    'apply max-resolution along read-once refutations up to this length; 0 for never',
  ),
};

export const CORE_COUNTERS = {
  cores: 'cores found',
  coreLiterals: 'literals in those cores, after shrinking',
  harvestedCores: 'cores taken from a propagation of all assumptions',
  importedCores: 'cores taken from other threads',
  strata: 'strata opened',
  atMostOnes: 'at-most-one groups merged',
  totalizers: 'totalizers built',
  sharedCounts: 'subtrees that a totalizer took from an earlier one',
  delayedCores: 'cores found while others waited to be relaxed',
  trimmedLiterals: 'literals dropped from cores by solving again',
  minimizedCoreLiterals: 'literals dropped from cores one by one',
  chosenCores: 'cores that gave way to a better one',
  exhaustedBounds: 'totalizer bounds raised by exhaustion',
  hardenedLiterals: 'soft literals made hard',
  readOnceCores: 'cores removed by max-resolution instead of a totalizer',
} satisfies CounterTable;

export type CoreOptions = OptionValues<typeof CORE_OPTIONS>;
export type CoreCounters = Counters<typeof CORE_COUNTERS>;
