import { cdclMemory } from '../../kernels/cdcl/options.js';
import { declinesHugeWeights, type Engine } from '../../shared/engine.js';
import { COUNTERS, OPTIONS } from './options.js';

export const maxcdcl: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'maxcdcl',
  summary: 'branch and bound that learns clauses from hard and soft conflicts',
  complete: true,
  parallelism: 'split',
  sharesClauses: true,
  options: OPTIONS,
  counters: COUNTERS,
  declines: declinesHugeWeights,
  suitability: (features) => (features.hardCount > 0 ? 0.6 : 0.1),
  memory: (features) => 2 * cdclMemory(features),
  load: () => import('./search.js'),
};
