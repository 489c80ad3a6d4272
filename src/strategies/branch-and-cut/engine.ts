import { CDCL_COUNTERS, CDCL_OPTIONS, cdclMemory } from '../../kernels/cdcl/options.js';
import {
  choosesAmongMany,
  isMostlyPriced,
  isWeighted,
  MAX_SUITABLE_SIZE,
  programSize,
} from '../../kernels/lp/kinds.js';
import { withHighs } from '../../kernels/lp/load.js';
import { FORMULATION_COUNTERS, FORMULATION_OPTIONS } from '../../kernels/lp/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { flag, integer } from '../../shared/engine/options.js';
import type { Features } from '../../shared/problem/features.js';
import { isDenseAndSoft, isDenseCovering } from '../../shared/problem/kinds.js';

const OPTIONS = {
  ...FORMULATION_OPTIONS,
  cliqueCuts: flag(true, 'cut with at-most-one constraints that propagation shows'),
  importCores: flag(true, 'cut with the cores that other engines find'),
  fixing: flag(true, 'fix the variables whose reduced cost is more than the gap'),
  reliability: integer(1, [0, 8], 'times that a branch is tried before its record is trusted'),
  ...CDCL_OPTIONS,
};

const COUNTERS = {
  nodes: 'nodes of the search tree',
  relaxations: 'linear programs solved',
  iterations: 'simplex iterations',
  trials: 'branches tried before choosing one',
  importedCores: 'cores taken from other engines',
  cliqueCuts: 'at-most-one constraints added as cuts',
  fixings: 'variables fixed by their reduced costs',
  fixedUnits: 'those fixed for all threads',
  models: 'better models found',
  ...FORMULATION_COUNTERS,
  ...CDCL_COUNTERS,
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** It leaves the duals of `dual-bound.ts` some room below 2^51. */
const MAX_TOTAL_WEIGHT = 2 ** 48;
const MAX_SIZE = 2_000_000;
/** Up to this many variables, a node takes milliseconds however many rows there are. */
const MAX_SMALL_BASIS = 400;

function declines(features: Features): string | undefined {
  if (features.totalWeight > MAX_TOTAL_WEIGHT) return 'the soft weights add up to more than 2^48';
  return programSize(features) > MAX_SIZE ? 'it has more than 2 million literals' : undefined;
}

function suitability(features: Features): number {
  if (features.hardCount === 0 || programSize(features) > MAX_SUITABLE_SIZE) return 0;
  if (features.linearSize > 0) return 0.5;
  // Simplex iterations are slow on a dense matrix, but a tight root may still end the run.
  if (isDenseCovering(features)) return 0.2;
  if (choosesAmongMany(features)) return isWeighted(features) ? 1 : 0.5;
  // Unequal weights splinter the cores of other engines, and cost a relaxation nothing.
  if (!isWeighted(features) || !isMostlyPriced(features) || isDenseAndSoft(features)) return 0;
  return features.varCount <= MAX_SMALL_BASIS && !features.isPacking ? 0.7 : 0.1;
}

export const branchAndCut: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'branch-and-cut',
  summary: 'branch and bound on a linear relaxation whose bounds are proved exactly',
  complete: true,
  parallelism: 'single',
  needsWorker: true,
  sharesClauses: true,
  options: OPTIONS,
  counters: COUNTERS,
  declines,
  suitability,
  memory: (features) => 60e6 + cdclMemory(features) + 200 * programSize(features),
  load: () => withHighs(import('./search.js')),
};
