import { type CounterTable, declinesHugeWeights, type Engine } from '../../shared/engine/engine.js';
import { conflictDensity, isDensePacking } from '../../shared/problem/kinds.js';
import { choice, flag, type OptionTable } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

export const CLIQUE_OPTIONS = {
  order: choice('auto', ['auto', 'degeneracy', 'input'], 'the order of the vertices'),
  weightSplitting: flag(true, "spread a vertex's weight over several colour classes"),
  absorption: flag(true, 'spare branches by unit propagation over the colour classes'),
} satisfies OptionTable;

export const CLIQUE_COUNTERS = {
  nodes: 'nodes of the search tree',
  reordered: 'copies that use the degeneracy order',
  splits: 'vertices whose weight a colour class covered only in part',
  absorbed: 'branches spared by unit propagation over the colour classes',
  ...TREE_COUNTERS,
} satisfies CounterTable;

/** A set of this many vertices takes half of a cube, which leaves room for the chosen ones. */
const MAX_VERTICES = 4096;
const BIT_MATRICES = 6;

export const clique: Engine<typeof CLIQUE_OPTIONS, typeof CLIQUE_COUNTERS> = {
  name: 'clique',
  summary: 'Bitset branch and bound with colouring bounds, for maximum weight clique problems',
  complete: true,
  parallelism: 'split',
  options: CLIQUE_OPTIONS,
  counters: CLIQUE_COUNTERS,
  declines(features) {
    if (!features.isPacking) return 'the problem is not one of cliques or independent sets';
    if (features.softCount > MAX_VERTICES) return `the graph has over ${MAX_VERTICES} vertices`;
    return declinesHugeWeights(features);
  },
  /** Colouring bounds need conflicts, unless the graph is so small that any bound will do. */
  suitability(features) {
    if (isDensePacking(features) || features.softCount <= 200) return 1;
    return conflictDensity(features) >= 0.01 ? 0.3 : 0.05;
  },
  memory: ({ softCount, varCount }) => (BIT_MATRICES * softCount ** 2) / 8 + 10 * varCount,
  load: () => import('./search.js'),
};
