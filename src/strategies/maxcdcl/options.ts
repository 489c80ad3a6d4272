import { CDCL_COUNTERS, CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import type { CounterTable, EngineContext } from '../../shared/engine/engine.js';
import { flag, integer, real } from '../../shared/engine/options.js';
import { TREE_COUNTERS } from '../../shared/engine/tree-search.js';

export const OPTIONS = {
  ...CDCL_OPTIONS,
  recencyOrder: { ...CDCL_OPTIONS.recencyOrder, default: false },
  activityDecay: { ...CDCL_OPTIONS.activityDecay, default: 0.9 },
  lookahead: flag(true, 'bound nodes by local cores'),
  probeRate: real(0.01, [0.001, 1], 'share of nodes that look ahead whatever their gap; 1 for all'),
  lowSuccessRate: real(0.4, [0, 1], 'look ahead less when fewer lookaheads than this prune'),
  highSuccessRate: real(0.55, [0, 1], 'look ahead more when more lookaheads than this prune'),
  plainTurns: flag(true, 'take turns without lookahead where hard conflicts do most of the work'),
  coreOrdering: flag(true, 'assume the literals of the last cores first'),
  keptCoreSize: integer(2, [0, 1000], 'reuse intact cores up to this size without propagation'),
  unlocking: flag(true, 'let a core lend its literals to others once its weight is falsified'),
  lookaheadPhases: flag(true, 'decide as the last lookahead assumed'),
  failedLiterals: flag(true, 'falsify a soft literal that is a core by itself'),
  hardening: flag(true, 'satisfy the soft literals that the bound cannot afford to lose'),
  coreBump: real(0.4, [0, 2], 'activity for the variables behind a core, against a conflict'),
  atMostOne: flag(true, 'rewrite soft literals that exclude each other as one'),
  trialConflicts: integer(300, [0, 1_000_000], 'conflicts that a trial bound may take; 0 for none'),
  encodingClauses: integer(20_000, [0, 200_000], 'also encode the bound if this many clauses do'),
  encodingDelay: integer(5000, [0, 1_000_000], 'conflicts before the bound may be encoded'),
  polishing: flag(true, 'run local search from the best model'),
  splitting: flag(true, 'copies divide the search into cubes, and do not race'),
};

export const COUNTERS = {
  ...CDCL_COUNTERS,
  ...TREE_COUNTERS,
  softConflicts: 'conflicts with the bound',
  lookaheads: 'nodes that looked ahead',
  skippedLookaheads: 'nodes at which probing advised against it',
  plainTurns: 'turns without lookahead',
  prunes: 'lookaheads that reached the bound',
  cores: 'local cores found by propagation',
  retriedCores: 'cores of the last lookahead whose literals were assumed first',
  keptCores: 'cores of the last lookahead reused without propagation',
  unlockings: 'second passes, with unlocking',
  unlockedCores: 'cores found in a second pass',
  unlockingPrunes: 'second passes that reached the bound',
  savedPhases: 'lookaheads whose assumptions became the phases',
  failedLiterals: 'soft literals falsified for being a core by themselves',
  hardened: 'soft literals satisfied by hardening',
  coreBumps: 'variables bumped for taking part in a core',
  atMostOnes: 'groups of soft literals rewritten as one',
  refutedTrials: 'trial bounds shown to be too low',
  boundClauses: 'clauses that encode the bound',
  polishedModels: 'better models found by local search',
} satisfies CounterTable;

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;
