import { cdclMemory } from '../../kernels/cdcl/options.js';
import { declinesHugeWeights, type Engine } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import {
  isDenseAndSoft,
  isDenseCovering,
  isDensePacking,
  LONG_SHOT,
} from '../../shared/problem/kinds.js';
import { COUNTERS, OPTIONS } from './options.js';

/** Each lookahead visits every soft literal, and set-up sorts them in one step. */
const MAX_SOFT_CLAUSES = 1_000_000;
/** On top of the kernel's: the lookahead's arrays and the local search. */
const BYTES_PER_VARIABLE = 180;
const BYTES_PER_CLAUSE = 30;

export const maxcdcl: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'maxcdcl',
  summary: 'branch and bound that learns clauses from hard and soft conflicts',
  complete: true,
  parallelism: 'split',
  sharesClauses: true,
  // Only a core that propagation has just found is a clause that the proof can derive.
  certifiesWith: {
    unlocking: false,
    keptCoreSize: 0,
    trialConflicts: 0,
    encodingClauses: 0,
    splitting: false,
  },
  options: OPTIONS,
  counters: COUNTERS,
  declines: (features) =>
    features.softCount > MAX_SOFT_CLAUSES
      ? 'there are more than a million soft clauses'
      : declinesHugeWeights(features),
  suitability,
  memory: (features) =>
    cdclMemory(features) +
    BYTES_PER_VARIABLE * (features.varCount + features.softCount) +
    BYTES_PER_CLAUSE * (features.hardCount + features.softCount),
  load: () => import('./search.js'),
};

function suitability(features: Features): number {
  const { isPacking, hardShare, softCount } = features;
  if (softCount > 50_000) return LONG_SHOT;
  if (isDenseAndSoft(features)) return hardShare < 0.3 ? LONG_SHOT : 0.5;
  if (isDenseCovering(features)) return 0.15;
  if (isPacking) return isDensePacking(features) ? 0.05 : 0.3;
  if (softCount > 2000) return 0.3;
  if (features.maxWeight === features.minWeight) return 1;
  // A lookahead core counts only for its lightest literal, so unequal weights weaken the bound.
  // Each lookahead also propagates through the whole encoding, which a weak bound does not repay.
  return features.varCount <= 2000 ? 0.9 : 0.4;
}
