import { BNB_COUNTERS, BNB_OPTIONS, bnbDeclines, bnbMemory } from '../../kernels/bnb/options.js';
import {
  FIRST_WALK_COUNTERS,
  FIRST_WALK_OPTIONS,
  firstWalkMemory,
} from '../../kernels/local/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { flag } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

const OPTIONS = {
  moms: flag(true, 'order the variables by their weight in the shortest clauses, not by number'),
  almostCommon: flag(true, 'before the search, resolve binary clauses that differ in one sign'),
  complementaryUnits: flag(true, 'turn opposite unit clauses into cost as they arise'),
  star: flag(true, 'add to the bound a binary clause with unit clauses against both literals'),
  unitPropagation: flag(true, 'propagate the clauses that would lift the bound to the upper one'),
  ...FIRST_WALK_OPTIONS,
  sliceWork: BNB_OPTIONS.sliceWork,
};

const COUNTERS = {
  nodes: BNB_COUNTERS.nodes,
  reordered: 'variables that the order moved',
  almostCommon: 'pairs of binary clauses resolved before the search',
  complementaryUnits: 'pairs of opposite unit clauses turned into cost',
  stars: 'uses of the star rule',
  propagationConflicts: 'nodes closed by unit propagation',
  ...FIRST_WALK_COUNTERS,
  ...TREE_COUNTERS,
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const lazy: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'lazy',
  summary: 'branch and bound in a static order, with lazy clauses and the star rule',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines: bnbDeclines,
  suitability: () => 0,
  memory: (features) => 2 * bnbMemory(features) + firstWalkMemory(features),
  load: () => import('./search.js'),
};
