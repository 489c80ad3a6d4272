import { cdclMemory } from '../../kernels/cdcl/options.js';
import {
  choosesAmongMany,
  isWeighted,
  MAX_SUITABLE_SIZE,
  programSize,
} from '../../kernels/lp/kinds.js';
import { withHighs } from '../../kernels/lp/load.js';
import { FORMULATION_COUNTERS, FORMULATION_OPTIONS } from '../../kernels/lp/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, real } from '../../shared/engine/options.js';
import { MAX_TOTAL_WEIGHT, MAX_WEIGHT } from './trust.js';

const OPTIONS = {
  ...FORMULATION_OPTIONS,
  importModels: flag(true, 'hand HiGHS the better models of other engines'),
  leanCalls: flag(true, 'make most calls branch early instead of working hard at each node'),
  firstBudget: real(2, [0.001, 3600], 'seconds for the first call; later calls get more'),
};

const COUNTERS = {
  calls: 'calls into HiGHS',
  leanCalls: 'those that branched early',
  nodes: 'nodes of their trees',
  iterations: 'their simplex iterations',
  ...FORMULATION_COUNTERS,
  models: 'better models that HiGHS found',
  imports: 'models handed to it',
  rejected: 'solutions that broke a hard clause once rounded',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

const MAX_LITERALS = 2_000_000;

function declines(features: Features): string | undefined {
  const { maxWeight, totalWeight } = features;
  if (maxWeight > MAX_WEIGHT || totalWeight > MAX_TOTAL_WEIGHT) {
    return 'floating point is not trusted with a weight above 2^24 or a total above 2^31';
  }
  return programSize(features) > MAX_LITERALS ? 'it has more than 2 million literals' : undefined;
}

/** Its presolve and cuts pay most on rows with coefficients, and where clauses pack. */
function suitability(features: Features): number {
  if (features.hardCount === 0 || programSize(features) > MAX_SUITABLE_SIZE) return 0;
  if (features.linearSize > 0) return 1;
  return isWeighted(features) && choosesAmongMany(features) ? 0.15 : 0;
}

export const ilp: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'ilp',
  summary: 'branch and cut on the linear relaxation, by HiGHS',
  complete: true,
  parallelism: 'blocking',
  options: OPTIONS,
  counters: COUNTERS,
  declines,
  suitability,
  memory: (features) =>
    100e6 + 1500 * programSize(features) + (features.linearSize && cdclMemory(features)),
  load: () => withHighs(import('./search.js')),
};
