import { CDCL_COUNTERS, CDCL_OPTIONS, cdclMemory } from '../../kernels/cdcl/options.js';
import type { CounterTable, Engine, EngineContext } from '../../shared/engine/engine.js';
import { choice, flag, integer, real } from '../../shared/engine/options.js';
import { isDenseAndSoft, isDensePacking } from '../../shared/problem/kinds.js';

const OPTIONS = {
  encoding: choice(
    'auto',
    ['auto', 'watchdog', 'totalizer', 'adders'],
    'the circuit that bounds the cost; auto chooses by size',
  ),
  coreSlices: integer(200, [0, 10_000], 'slices of core-guided search that rewrite the cost first'),
  exclusiveCosts: flag(true, 'in a watchdog, count costs that exclude each other as one input'),
  splitRanks: flag(true, 'minimise each lexicographic level of the weights in turn'),
  resolution: integer(4, [0, 16], 'leading bits of the weights in the first stage; 0 for all'),
  guidedPhases: flag(true, 'steer decisions to the best model'),
  probeShare: real(
    0.1,
    [0, 1],
    'conflicts for bounds near the lower one, against those at the top',
  ),
  harden: flag(true, 'make a soft literal hard once its weight closes the gap between the bounds'),
  ...CDCL_OPTIONS,
};

const COUNTERS = {
  cores: 'cores found before the linear search',
  reformulations: 'times that the search went on with the cost as those rewrote it',
  models: 'models found under a bound',
  refutedBounds: 'bounds refuted',
  probes: 'calls with a bound below the highest open one',
  guidedCalls: 'calls whose phases followed the best model',
  watchdogs: 'watchdogs built',
  exclusiveGroups: 'groups of exclusive costs in them',
  totalizers: 'weighted totalizers built',
  adders: 'adder networks built',
  fixedRanks: 'heavy parts of the cost that were fixed at their least value',
  coarseStages: 'stages on rounded weights',
  hardenedLiterals: 'soft literals made hard',
  ...CDCL_COUNTERS,
} satisfies CounterTable;

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** About what its share of an adder network takes, for each bit of its weight. */
const BYTES_PER_WEIGHT_BIT = 800;
/** Node's maps hold 2^24 entries. */
const MAX_SOFT_CLAUSES = 2 ** 23;
/** The circuit grows with the square of the soft clauses, or else propagates next to nothing. */
const MOST_SUITED_SOFT_CLAUSES = 2000;

export const linearSearch: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'linear-search',
  summary: 'asks a SAT solver for ever cheaper models, under a polynomial watchdog',
  complete: true,
  parallelism: 'vary',
  sharesClauses: true,
  teamsUp: true,
  // A proof can fix the tares of a watchdog for one bound only, so there is one stage.
  certifiesWith: { encoding: 'watchdog', exclusiveCosts: false, splitRanks: false, resolution: 0 },
  options: OPTIONS,
  counters: COUNTERS,
  declines: ({ softCount }) =>
    softCount > MAX_SOFT_CLAUSES ? 'there are more than 2^23 soft clauses' : undefined,
  suitability(features) {
    if (isDenseAndSoft(features) || isDensePacking(features)) return 0;
    if (features.softCount > MOST_SUITED_SOFT_CLAUSES) return 0;
    // It is plain SAT solving, and best where the hard clauses are most of the problem.
    return features.hardShare >= 0.9 ? 0.8 : 0.2;
  },
  memory: (features) =>
    cdclMemory(features) +
    BYTES_PER_WEIGHT_BIT * features.softCount * Math.log2(1 + features.maxWeight),
  load: () => import('./search.js'),
};
