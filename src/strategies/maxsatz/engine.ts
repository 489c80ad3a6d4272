import { bnbDeclines, bnbMemory } from '../../kernels/bnb/options.js';
import type { Engine } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { isDenseAndSoft, isDenseQuadratic, LONG_SHOT } from '../../shared/problem/kinds.js';
import { COUNTERS, OPTIONS } from './options.js';

/** Without clause learning, only small formulas of mostly soft, short clauses are within reach. */
function suitability(features: Features): number {
  if (features.varCount > 2000) return 0;
  if (!isDenseAndSoft(features)) return LONG_SHOT;
  // Hard clauses help propagation more than they help a semidefinite bound.
  if (isDenseQuadratic(features)) return features.hardCount > 0 ? 1 : 0.05;
  return features.varCount <= 400 ? 1 : 0.1;
}

/** The kernel's formula, and the lookahead's copy of it. */
function memory(features: Features): number {
  const { varCount, literalCount, hardCount, softCount } = features;
  return bnbMemory(features) + 550 * varCount + 120 * (literalCount + hardCount + softCount);
}

export const maxsatz: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'maxsatz',
  summary: 'branch and bound on disjoint inconsistent subsets, with inference rules',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines: bnbDeclines,
  suitability,
  memory,
  load: () => import('./search.js'),
};
