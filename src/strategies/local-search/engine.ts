import { WALK_COUNTERS, WALK_OPTIONS } from '../../kernels/local/options.js';
import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, integer, real, untunable } from '../../shared/engine/options.js';

const OPTIONS = {
  ...WALK_OPTIONS,
  reward: real(4, [0, 100], 'extra share of time for a method that has just found a model'),
  adoption: flag(true, 'start every other round of a walk from the best model of any engine'),
  patience: integer(10, [1, 1000], 'slices without progress that end the first round of a walk'),
  weighting: flag(true, 'walk with dynamic clause weights'),
  swapping: flag(true, 'walk just under the best cost, if the objective is made of unit clauses'),
  swapTenure: integer(5, [1, 50], 'most steps for which the swapping walk keeps a flip'),
  swapSamples: integer(64, [1, 10_000], 'soft clauses that the swapping walk compares'),
  neighbourhoods: flag(true, 'move by SAT calls that insist on a false soft clause (Polosat)'),
  guidedPhases: flag(true, 'steer a move to true soft literals, and else to its model (TORC)'),
  moveSize: integer(2, [1, 20], 'most false soft clauses that a move insists on'),
  moveConflicts: integer(300, [1, 100_000], 'conflicts after which a move is abandoned'),
  movePatience: integer(
    3,
    [1, 1000],
    'failed moves, per false clause, before a worse one is taken',
  ),
  regions: flag(true, 'solve regions of a good model exactly, with cores'),
  regionSlices: integer(10, [1, 1000], 'slices that a region may take, while regions bring gains'),
  poolSize: integer(3, [1, 20], 'good models among which further copies choose their regions'),
  firstModel: flag(true, 'while there is no model, solve the hard clauses alone'),
  repair: flag(true, 'look for a first model by a walk with no set-up, if time or memory is short'),
  repairLiterals: untunable(
    integer(1_000_000, [0, 2 ** 30], 'start with that walk on a problem this large'),
  ),
  tabu: flag(true, 'run a tabu search on problems with few variables'),
  tabuTenure: real(0.1, [0, 0.5], 'steps that a flip stays forbidden, per variable'),
};

const COUNTERS = {
  ...WALK_COUNTERS,
  rounds: 'times that a walk stalled and started anew',
  adoptions: 'rounds that began at the best model',
  weightingModels: 'better models that the weighting walk found',
  swapFlips: 'flips of the swapping walk',
  swapModels: 'better models that it found',
  moves: 'moves of Polosat',
  guidedMoves: 'those whose phases followed a model',
  moveModels: 'better models that they found',
  conflicts: 'conflicts in the SAT kernel',
  regions: 'regions searched with cores',
  solvedRegions: 'those solved within their budget',
  poolRegions: 'those of a model other than the best',
  regionModels: 'better models that they gave',
  probSatFlips: 'flips of the walk on the hard clauses alone',
  repairFlips: 'flips of the walk with no set-up',
  firstModels: 'first models that came from the hard clauses alone',
  tabuFlips: 'flips of the tabu search',
  tabuModels: 'better models that it found',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

/** The occurrence lists and two walks. The SAT kernel is added only if there is room for it. */
export const walksMemory = ({ varCount, hardCount, softCount, literalCount }: Features): number =>
  120 * varCount + 56 * (hardCount + softCount) + 4 * literalCount;

export const localSearch: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'local-search',
  summary: 'good models early, by tabu search, clause weighting and large-neighbourhood search',
  complete: false,
  parallelism: 'vary',
  options: OPTIONS,
  counters: COUNTERS,
  declines: () => undefined,
  suitability: () => 0.3,
  memory: walksMemory,
  load: () => import('./search.js'),
};
