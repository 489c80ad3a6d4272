import {
  BNB_COUNTERS,
  BNB_OPTIONS,
  bnbDeclines,
  bnbMemory,
  PAIR_COUNTERS,
  PAIR_OPTIONS,
} from '../../kernels/bnb/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { isDenseAndSoft, isDenseQuadratic, LONG_SHOT } from '../../shared/problem/kinds.js';
import { ESTIMATE_COUNTERS, ESTIMATE_OPTIONS, MAX_VARIABLES } from './options.js';

const OPTIONS = { ...ESTIMATE_OPTIONS, ...PAIR_OPTIONS, ...BNB_OPTIONS };
const COUNTERS = { ...BNB_COUNTERS, ...PAIR_COUNTERS, ...ESTIMATE_COUNTERS };

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** Past about 4 ternary clauses a variable, hard conflicts abound and learning from them wins. */
function hasSparseTernaryHards(features: Features): boolean {
  const { hardCount, binaryHardCount, longestHard, varCount } = features;
  return longestHard === 3 && binaryHardCount < hardCount / 2 && hardCount <= 4 * varCount;
}

/**
 * It learns nothing from hard conflicts, so it needs few variables. With many short soft clauses,
 * its smaller trees only sometimes outweigh the cheaper nodes of `maxsatz`.
 */
function suitability(features: Features): number {
  if (features.varCount > 2000) return 0;
  if (features.varCount > 400) return LONG_SHOT;
  if (!isDenseAndSoft(features)) return hasSparseTernaryHards(features) ? 1 : LONG_SHOT;
  return isDenseQuadratic(features) ? 0.03 : 0.15;
}

/** The estimate's fixed arrays, and its copy of the clauses with room for compensation clauses. */
const estimateMemory = ({ varCount, literalCount, hardCount, softCount }: Features): number =>
  2 ** 23 + 1300 * varCount + 80 * literalCount + 100 * (hardCount + softCount);

export const ahmaxsat: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'ahmaxsat',
  summary: 'branch and bound that transforms every inconsistent subset by max-resolution',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines: (features) =>
    features.varCount > MAX_VARIABLES
      ? `it has more than ${MAX_VARIABLES} variables`
      : bnbDeclines(features),
  suitability,
  memory: (features) => bnbMemory(features) + estimateMemory(features),
  load: () => import('./search.js'),
};
