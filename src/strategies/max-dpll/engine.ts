import {
  BNB_COUNTERS,
  BNB_OPTIONS,
  bnbDeclines,
  bnbMemory,
  PAIR_COUNTERS,
} from '../../kernels/bnb/options.js';
import {
  FIRST_WALK_COUNTERS,
  FIRST_WALK_OPTIONS,
  firstWalkMemory,
} from '../../kernels/local/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { flag } from '../../shared/engine/options.js';

const OPTIONS = {
  hardening: flag(true, 'make a unit or binary clause hard if it would lift the cost to the bound'),
  neighbourhood: flag(true, 'resolve unit or binary clauses that differ in one sign'),
  chain: flag(true, 'turn a chain of binary clauses between two unit clauses into cost'),
  cycle: flag(true, 'turn a cycle of three binary clauses into a unit clause'),
  pureLiteral: BNB_OPTIONS.pureLiteral,
  dominatingUnit: { ...BNB_OPTIONS.dominatingUnit, default: false },
  ...FIRST_WALK_OPTIONS,
  sliceWork: BNB_OPTIONS.sliceWork,
};

const COUNTERS = {
  ...BNB_COUNTERS,
  emptyUnits: 'variables fixed by a hard or hardened unit clause',
  hardenedBinaries: 'binary clauses made hard',
  ...PAIR_COUNTERS,
  rule1: 'neighbourhood resolutions of binary clauses',
  rule2: 'neighbourhood resolutions of unit clauses',
  chains: 'chain resolutions',
  cycles: 'cycle resolutions',
  ...FIRST_WALK_COUNTERS,
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const maxDpll: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'max-dpll',
  summary: 'branch and bound with neighbourhood, chain and cycle resolution at each node',
  complete: true,
  parallelism: 'split',
  options: OPTIONS,
  counters: COUNTERS,
  declines: bnbDeclines,
  suitability: () => 0,
  memory: (features) => bnbMemory(features) + firstWalkMemory(features),
  load: () => import('./search.js'),
};
