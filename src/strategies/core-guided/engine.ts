import { CDCL_COUNTERS, CDCL_OPTIONS, cdclMemory } from '../../kernels/cdcl/options.js';
import type { CounterTable, Engine, EngineContext } from '../../shared/engine/engine.js';
import { isDenseAndSoft, isDensePacking, LONG_SHOT } from '../../shared/problem/kinds.js';
import { flag, integer, real } from '../../shared/engine/options.js';

const OPTIONS = {
  stratify: flag(true, 'assume the heaviest soft literals first'),
  stratumRatio: real(2, [1, 100], 'how much lighter than its heaviest literal a stratum may reach'),
  atMostOnes: flag(true, 'first merge soft literals of which at most one can hold'),
  harvestCores: flag(true, 'take the small cores that one propagation of all assumptions shows'),
  delayTotalizers: flag(
    true,
    'relax cores only once no disjoint one is left; always on without strata',
  ),
  delayAcrossStrata: flag(
    true,
    'look for disjoint cores in the lighter strata too before relaxing',
  ),
  trimCores: flag(true, 'solve a core again in another order, as long as that shrinks it'),
  minimizeCores: flag(true, 'try to drop each literal of a core'),
  exhaustCores: flag(true, 'raise the bound of a new totalizer as far as it goes on its own'),
  probeConflicts: integer(100, [1, 100_000], 'conflicts for each call that shrinks or exhausts'),
  harden: flag(true, 'make a soft literal hard once its weight closes the gap between the bounds'),
  shuffleSofts: flag(false, 'take soft literals of equal weight in a random order'),
  readOnceSteps: integer(
    0,
    [0, 200],
    'apply max-resolution along read-once refutations up to this length; 0 for never',
  ),
  ...CDCL_OPTIONS,
  // Nearly all the conflicts go into refutations that count, which these two slow down.
  recencyOrder: { ...CDCL_OPTIONS.recencyOrder, default: false },
  targetPhases: { ...CDCL_OPTIONS.targetPhases, default: false },
};

const COUNTERS = {
  cores: 'cores found',
  coreLiterals: 'literals in those cores, after shrinking',
  harvestedCores: 'cores taken from a propagation of all assumptions',
  strata: 'strata opened',
  atMostOnes: 'at-most-one groups merged',
  totalizers: 'totalizers built',
  delayedCores: 'cores found while others waited to be relaxed',
  trimmedLiterals: 'literals dropped from cores by solving again',
  minimizedCoreLiterals: 'literals dropped from cores one by one',
  exhaustedBounds: 'totalizer bounds raised by exhaustion',
  hardenedLiterals: 'soft literals made hard',
  readOnceCores: 'cores removed by max-resolution instead of a totalizer',
  ...CDCL_COUNTERS,
} satisfies CounterTable;

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** Each soft clause has an entry in a map, and about two totalizer variables. */
const BYTES_PER_SOFT_CLAUSE = 400;
/** Node's maps hold 2^24 entries, and relaxing adds to them. */
const MAX_SOFT_CLAUSES = 2 ** 23;

export const coreGuided: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'core-guided',
  summary: 'stratified OLL: raises the lower bound with unsatisfiable cores from a SAT solver',
  complete: true,
  parallelism: 'vary',
  sharesClauses: true,
  options: OPTIONS,
  counters: COUNTERS,
  declines: ({ softCount }) =>
    softCount > MAX_SOFT_CLAUSES ? 'there are more than 2^23 soft clauses' : undefined,
  suitability(features) {
    if (!features.fitsDouble) return 1;
    if (isDensePacking(features)) return 0.15;
    if (!isDenseAndSoft(features)) return 1;
    return features.hardShare < 0.3 && features.varCount <= 400 ? 2 * LONG_SHOT : 0.3;
  },
  memory: (features) => cdclMemory(features) + BYTES_PER_SOFT_CLAUSE * features.softCount,
  load: () => import('./search.js'),
};
