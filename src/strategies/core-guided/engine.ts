import { CDCL_COUNTERS, CDCL_OPTIONS, cdclMemory } from '../../kernels/cdcl/options.js';
import { CORE_COUNTERS, CORE_OPTIONS } from '../../kernels/cores/options.js';
import type { CounterTable, Engine, EngineContext } from '../../shared/engine/engine.js';
import { choice, integer, untunable } from '../../shared/engine/options.js';
import {
  isDenseAndSoft,
  isDenseCovering,
  isDensePacking,
  LONG_SHOT,
} from '../../shared/problem/kinds.js';

const OPTIONS = {
  relaxation: untunable(
    choice(
      'oll',
      ['oll', 'fu-malik'],
      'relax a core with a totalizer (oll), or with copies of its clauses (fu-malik)',
    ),
  ),
  ...CORE_OPTIONS,
  partSize: integer(
    1000,
    [0, 1_000_000],
    'solve parts that share no variable apart, about this many variables at a time; 0 for never',
  ),
  ...CDCL_OPTIONS,
  // Nearly all the conflicts go into refutations that count, which these two slow down.
  recencyOrder: { ...CDCL_OPTIONS.recencyOrder, default: false },
  targetPhases: { ...CDCL_OPTIONS.targetPhases, default: false },
};

const COUNTERS = {
  ...CORE_COUNTERS,
  relaxedClauses: 'clauses that fu-malik relaxed',
  partlyReadOnceCores: 'cores that max-resolution made smaller before that',
  parts: 'parts solved apart',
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
  teamsUp: true,
  certifiesWith: { relaxation: 'oll', readOnceSteps: 0, partSize: 0 },
  options: OPTIONS,
  counters: COUNTERS,
  declines: ({ softCount }) =>
    softCount > MAX_SOFT_CLAUSES ? 'there are more than 2^23 soft clauses' : undefined,
  suitability(features) {
    if (!features.fitsDouble) return 1;
    if (isDensePacking(features) || isDenseCovering(features)) return 0.15;
    if (!isDenseAndSoft(features)) return 1;
    return features.hardShare < 0.3 && features.varCount <= 400 ? 2 * LONG_SHOT : 0.3;
  },
  memory: (features) => cdclMemory(features) + BYTES_PER_SOFT_CLAUSE * features.softCount,
  load: () => import('./search.js'),
  resident: () => import('./resident.js'),
};
