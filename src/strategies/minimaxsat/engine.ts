import { BNB_COUNTERS, BNB_OPTIONS, bnbDeclines, bnbMemory } from '../../kernels/bnb/options.js';
import { CDCL_COUNTERS, cdclMemory } from '../../kernels/cdcl/options.js';
import {
  FIRST_WALK_COUNTERS,
  FIRST_WALK_OPTIONS,
  firstWalkMemory,
} from '../../kernels/local/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { choice, flag, integer } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

const OPTIONS = {
  learning: flag(true, 'learn a clause and jump back when a hard clause is false'),
  simulation: flag(true, 'bound each node by unit propagation that takes soft clauses as hard'),
  largestResolvent: integer(3, [0, 8], 'resolve a refutation up to this size, and subtract above'),
  probing: flag(true, 'before the search, derive unit clauses from literals that fail'),
  forcing: flag(true, 'satisfy a unit clause whose weight would reach the upper bound'),
  heavyClauses: flag(true, 'make soft clauses hard that outweigh the first upper bound'),
  branching: choice(
    'auto',
    ['auto', 'vsids', 'jeroslow', 'none'],
    'auto takes vsids if a variable has both signs in hard clauses, and else jeroslow',
  ),
  ...FIRST_WALK_OPTIONS,
  sliceWork: BNB_OPTIONS.sliceWork,
};

const COUNTERS = {
  nodes: BNB_COUNTERS.nodes,
  softConflicts: 'nodes closed by the bound',
  resolvedRefutations: 'refutations turned into cost by max-resolution',
  subtractedRefutations: 'refutations that counted for one node only',
  probedUnits: 'unit clauses derived by probing',
  forcedLiterals: 'literals assigned because of the weight of their unit clause',
  heavyClauses: 'soft clauses made hard before the search',
  vsidsDecisions: 'branches chosen by VSIDS',
  ...CDCL_COUNTERS,
  ...FIRST_WALK_COUNTERS,
  ...TREE_COUNTERS,
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const minimaxsat: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'minimaxsat',
  summary: 'branch and bound that learns from hard clauses and bounds by max-resolution',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines: bnbDeclines,
  suitability: () => 0,
  memory: (features) => bnbMemory(features) + cdclMemory(features) + firstWalkMemory(features),
  load: () => import('./search.js'),
};
