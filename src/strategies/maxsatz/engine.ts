import { bnbDeclines, bnbMemory } from '../../kernels/bnb/options.js';
import type { Engine } from '../../shared/engine.js';
import type { Features } from '../../shared/features.js';
import { COUNTERS, OPTIONS } from './options.js';

/** Without clause learning, only small formulas of mostly soft, short clauses are within reach. */
function suitability({ varCount, hardShare, softDensity, longestSoft }: Features): number {
  if (varCount > 2000) return 0;
  if (varCount > 400 || softDensity < 2 || hardShare > 0.5) return 0.02;
  // On dense binary clauses a semidefinite bound is tighter, unless hard clauses help propagation.
  return longestSoft > 2 || softDensity < 12 || hardShare > 0 ? 1 : 0.3;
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
