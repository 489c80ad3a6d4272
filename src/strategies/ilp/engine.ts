import { cdclMemory } from '../../kernels/cdcl/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, real } from '../../shared/engine/options.js';

const OPTIONS = {
  cliques: flag(true, 'merge binary hard clauses into at-most-one rows'),
  tables: flag(true, 'state the clauses over the same few variables as one cost table'),
  linearRows: flag(true, 'take linear constraints as they were stated, not as their clauses'),
  importModels: flag(true, 'hand HiGHS the better models of other engines'),
  leanCalls: flag(true, 'make most calls branch early instead of working hard at each node'),
  firstBudget: real(2, [0.001, 3600], 'seconds for the first call; later calls get more'),
};

const COUNTERS = {
  calls: 'calls into HiGHS',
  leanCalls: 'those that branched early',
  nodes: 'nodes of their trees',
  iterations: 'their simplex iterations',
  rows: 'rows of the program',
  linearRows: 'rows that were stated as linear constraints',
  cliqueRows: 'at-most-one rows over three or more literals',
  tables: 'cost tables',
  models: 'better models that HiGHS found',
  imports: 'models handed to it',
  rejected: 'solutions that broke a hard clause once rounded',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** Up to these, HiGHS can tell costs one unit apart. docs/engines/ilp.md gives the reasons. */
export const MAX_WEIGHT = 2 ** 24;
export const MAX_TOTAL_WEIGHT = 2 ** 31;
const MAX_LITERALS = 2_000_000;
/** Past this, the first relaxation alone holds a thread for too long to try unasked. */
const MAX_SUITABLE_LITERALS = 200_000;

const sizeOf = (features: Features): number => features.linearSize || features.literalCount;

function declines(features: Features): string | undefined {
  const { maxWeight, totalWeight } = features;
  if (maxWeight > MAX_WEIGHT || totalWeight > MAX_TOTAL_WEIGHT) {
    return 'floating point is not trusted with a weight above 2^24 or a total above 2^31';
  }
  return sizeOf(features) > MAX_LITERALS ? 'it has more than 2 million literals' : undefined;
}

/** The relaxation is tight where clauses say "one of these" and "not both", and little else. */
function suitability(features: Features): number {
  const { varCount, hardCount, binaryHardCount, mixedHardCount, unitSoftCount } = features;
  if (hardCount === 0 || sizeOf(features) > MAX_SUITABLE_LITERALS) return 0;
  // Other engines see only the encodings of linear constraints.
  if (features.linearSize > 0) return 1;
  const isWeighted = features.maxWeight > features.minWeight;
  const longCount = hardCount - binaryHardCount;
  const choosesAmongMany = features.longestHard > 3 && mixedHardCount <= longCount / 20;
  if (choosesAmongMany && features.softCount >= varCount / 3) return isWeighted ? 1 : 0.5;
  return isWeighted && unitSoftCount >= 0.9 * varCount ? 0.15 : 0;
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
    100e6 + 1500 * sizeOf(features) + (features.linearSize && cdclMemory(features)),
  load: async () => (await import('./search.js')).load(),
};
