import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { flag, integer } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';
import type { Features } from '../../shared/problem/features.js';
import { hasLongRows, isDenseCovering } from '../../shared/problem/kinds.js';

const OPTIONS = {
  steps: integer(40, [1, 300], 'the most subgradient steps at a node'),
  fixing: flag(true, 'exclude the columns whose reduced cost is more than the gap'),
};

const COUNTERS = {
  nodes: 'nodes of the search tree',
  steps: 'subgradient steps',
  fixings: 'columns excluded by their reduced costs',
  models: 'better covers found',
  ...TREE_COUNTERS,
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** The matrices on a path shrink by their density at each level, so together they are about this. */
const cellsOf = ({ hardCount, varCount }: Features): number => hardCount * varCount;
const MAX_CELLS = 2 ** 25;
const MAX_LITERALS = 2_000_000;
const FINEST_SCALE = 2 ** 20;

/**
 * Costs count in steps of 1 over this. A sum in the bound has at most one term for each row, column
 * and entry, and no term is above the scaled total weight, so every sum is exact.
 */
export function scaleFor({ totalWeight, literalCount }: Features): number {
  let scale = FINEST_SCALE;
  while (scale * totalWeight * 2 * literalCount > 2 ** 52) scale /= 2;
  return scale;
}

function declines(features: Features): string | undefined {
  if (!features.isCovering) return 'it is not a covering problem';
  if (cellsOf(features) > MAX_CELLS || features.literalCount > MAX_LITERALS) {
    return 'its matrix is too large';
  }
  return scaleFor(features) < 1 ? 'its sums of weights could pass 2^52' : undefined;
}

export const covering: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'covering',
  summary: 'branch and bound on a Lagrangian bound, for set covering',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines,
  suitability: (features) => (isDenseCovering(features) ? 1 : hasLongRows(features) ? 0.1 : 0),
  memory: (features) => 1e6 + 4 * cellsOf(features) + 16 * features.literalCount,
  load: () => import('./search.js'),
};
