import { cdclMemory } from '../../kernels/cdcl/options.js';
import { declinesHugeWeights, type Engine } from '../../shared/engine.js';
import type { Features } from '../../shared/features.js';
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

function suitability({ isPacking, softDensity, hardShare, softCount, varCount }: Features): number {
  // Clauses learnt from random-like problems span most variables, and prune next to nothing.
  const isDense = softDensity > 2 && hardShare < 0.3 && varCount < 1000;
  if (isDense || softCount > 50_000) return 0.02;
  if (isPacking) return 0.1;
  return softCount <= 2000 ? 1 : 0.3;
}
