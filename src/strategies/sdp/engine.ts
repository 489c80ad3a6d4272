import {
  declinesHugeWeights,
  type Engine,
  type EngineContext,
} from '../../shared/engine/engine.js';
import { isDenseAndSoft, isDenseQuadratic } from '../../shared/problem/kinds.js';
import { flag } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

/** A cut packs three rows of 9 bits. A node's time also grows with the cube of this. */
const MAX_VARIABLES = 500;
/** Set-up, and the passes over the hard clauses at each node, do not pause. */
const MAX_LITERALS = 600_000;
export const CUTS_PER_ROW = 30;
export const MAX_EQUATIONS = 20_000;

const OPTIONS = {
  triangles: flag(true, 'tighten the bound with triangle inequalities'),
  barrier: flag(true, 'keep the vectors spread over all their dimensions'),
  polishing: flag(
    true,
    'average the multipliers, and fit the dual solution to them before a proof',
  ),
  hardEquations: flag(true, 'price hard clauses with two free literals into the bound'),
  warmStart: flag(true, "start from the parent's vectors, cuts and multipliers"),
  earlyBranching: flag(true, 'branch as soon as the bound rises too slowly to prune'),
  rounding: flag(true, 'round the vectors to models'),
  symmetry: flag(true, 'fix one variable if flipping all of them keeps the cost'),
  granularity: flag(true, 'skip the costs that divisibility rules out'),
};

const COUNTERS = {
  nodes: 'nodes of the search tree',
  sweeps: 'passes over the vectors and multipliers',
  triangles: 'violated triangle inequalities added',
  barrierUpdates: "computations of the barrier's gradient",
  polishes: 'dual solutions fitted before a proof',
  equations: 'hard clauses priced in, summed over the nodes',
  warmStarts: "nodes that started from another's solution",
  earlyBranches: 'nodes split because their bound rose too slowly',
  certificates: 'attempts to prove a bound',
  prunings: 'nodes closed by a proved bound',
  granularPrunings: 'prunings whose target was lowered by divisibility',
  roundedModels: 'better models found by rounding',
  symmetries: 'variables fixed by the flip symmetry',
  ...TREE_COUNTERS,
};

export type SdpContext = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const sdp: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'sdp',
  summary: 'branch and bound on a semidefinite bound, for Max-2-SAT and Max-Cut',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines(features) {
    if (features.longestSoft > 2) return 'a soft clause has more than two literals';
    if (features.varCount > MAX_VARIABLES) return `there are more than ${MAX_VARIABLES} variables`;
    if (features.literalCount > MAX_LITERALS) return `there are more than ${MAX_LITERALS} literals`;
    return declinesHugeWeights(features);
  },
  suitability(features) {
    if (isDenseQuadratic(features)) return 1;
    if (features.softDensity < 1) return 0;
    // Unit propagation does as well on sparse formulas, and hard clauses give it more to work on.
    return isDenseAndSoft(features) ? 0.5 : 0.1;
  },
  memory: ({ varCount, literalCount }) => 2e6 + 300 * varCount ** 2 + 16 * literalCount,
  load: () => import('./search.js'),
};
