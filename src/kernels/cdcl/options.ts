/** The kernel's options and counters, for engines to spread into their own tables. */
import type { CounterTable, Counters } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { choice, flag, integer, type OptionValues, real } from '../../shared/engine/options.js';

export const CDCL_OPTIONS = {
  mode: choice(
    'alternate',
    ['alternate', 'focused', 'stable'],
    'search with rapid restarts (focused), with rare ones (stable), or with each in turn',
  ),
  modeInterval: integer(1000, [10, 100_000], 'conflicts before the first change of mode'),
  recencyOrder: flag(true, 'in focused mode, branch by recency and not by activity'),
  activityDecay: real(0.95, [0.7, 0.999], 'the share of its activity that a variable keeps'),
  bumpReasons: flag(true, 'in stable mode, also reward the reasons of a learnt clause'),
  restarts: flag(true, 'restart the search'),
  targetPhases: flag(true, 'in stable mode, steer to the longest assignment without a conflict'),
  rephaseInterval: integer(
    1000,
    [0, 100_000],
    'conflicts before phases are first reset; 0 for never',
  ),
  walkEffort: real(
    0.05,
    [0, 100],
    'work on improving phases by local search, relative to the search',
  ),
  longestJump: integer(
    100,
    [0, 10_000],
    'undo just one level in place of more than this; 0 for never',
  ),
  minimizeLearnts: flag(true, 'drop the literals of a learnt clause that its others imply'),
  allUip: flag(true, 'also replace the literals of a level by its implication point'),
  reduceLearnts: flag(true, 'forget the learnt clauses that are least likely to be used'),
  reduceInterval: integer(300, [10, 100_000], 'conflicts before the first reduction'),
  tier1Lbd: integer(2, [0, 10], 'learnt clauses up to this LBD are kept for good'),
  tier2Lbd: integer(6, [0, 30], 'learnt clauses up to this LBD are kept longer, and vivified'),
  vivifyEffort: real(0.15, [0, 1], 'work on shortening learnt clauses, relative to the search'),
  inprocessInterval: integer(
    500,
    [1, 100_000],
    'conflicts before the clauses are first simplified',
  ),
  inprocessEffort: real(0.5, [0, 100], 'the most work on simplifying, relative to the search'),
  equivalences: flag(true, 'replace literals that binary clauses make equal by one of them'),
  subsume: flag(true, 'remove or shorten the clauses that another subsumes'),
  eliminate: flag(true, 'eliminate variables by resolution'),
  eliminationGrowth: integer(16, [0, 64], 'the most clauses that an elimination may add'),
  gates: flag(true, 'eliminate a variable that a gate defines with fewer resolvents'),
  keepTrail: flag(true, 'keep assumptions assigned between calls and across backjumps'),
  shareLbd: integer(8, [0, 30], 'send learnt clauses up to this LBD to other threads; 0 for none'),
  shareVolume: integer(2500, [1, 1_000_000], 'the most literals to send in about 30 ms of search'),
  filterDuplicates: flag(true, 'neither send nor take a clause that has passed lately'),
};

export const CDCL_COUNTERS = {
  conflicts: 'conflicts analysed',
  propagations: 'literals propagated',
  decisions: 'branching decisions',
  bumpedReasons: 'variables rewarded for being in a reason of a learnt clause',
  restarts: 'restarts',
  modeSwitches: 'changes between focused and stable mode',
  targetUpdates: 'times that the target phases moved to a longer assignment',
  phaseResets: 'times that the saved phases were reset',
  walks: 'local searches over the saved phases',
  chronologicalBacktracks: 'long jumps replaced by undoing one level',
  minimizedLiterals: 'literals dropped from new learnt clauses',
  forgottenClauses: 'learnt clauses forgotten',
  memoryReductions: 'reductions forced by the memory limit',
  vivifiedLiterals: 'literals dropped by vivification',
  substitutedClauses: 'clauses in which an equivalent literal was replaced',
  subsumedClauses: 'clauses removed by subsumption',
  strengthenedClauses: 'clauses shortened by self-subsuming resolution',
  eliminatedVariables: 'variables eliminated',
  eliminatedGates: 'variables eliminated through a gate',
  restoredVariables: 'eliminated variables that were needed again',
  keptLevels: 'assumption levels that did not have to be propagated again',
  exportedClauses: 'clauses sent to other threads',
  teamClauses: 'those of them that only the team could read',
  cappedClauses: 'clauses held back by the cap on the volume',
  duplicateClauses: 'clauses dropped for having passed lately',
  importedClauses: 'clauses received from other threads',
  answeredCalls: 'SAT calls that a follower answered first',
} satisfies CounterTable;

export type CdclOptions = OptionValues<typeof CDCL_OPTIONS>;
export type CdclCounters = Counters<typeof CDCL_COUNTERS>;

/** What the arrays indexed by variable or by literal take together, those of inprocessing included. */
export const BYTES_PER_VARIABLE = 218;

/** About what a solver takes once it holds the problem, with a variable per long soft clause. */
export function cdclMemory(features: Features): number {
  const longSoftCount = features.softCount - features.unitSoftCount;
  const longCount = features.hardCount - features.binaryHardCount + longSoftCount;
  const variables = features.varCount + longSoftCount;
  return BYTES_PER_VARIABLE * variables + 8 * features.literalCount + 56 * longCount;
}
