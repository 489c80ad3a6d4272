import { WALK_COUNTERS, WALK_OPTIONS } from '../../kernels/local/options.js';
import type { Engine, EngineContext } from '../../shared/engine.js';
import { flag, integer, real } from '../../shared/options.js';

const OPTIONS = {
  ...WALK_OPTIONS,
  reward: real(4, [0, 100], 'extra share of time for a method that has just found a model'),
  adoption: flag(true, 'start every other round of a walk from the best model of any engine'),
  patience: integer(10, [1, 1000], 'slices without progress that end the first round of a walk'),
  weighting: flag(true, 'walk with dynamic clause weights'),
  swapping: flag(true, 'walk just under the best cost, if the objective is made of unit clauses'),
  swapTenure: integer(5, [1, 50], 'most steps for which the swapping walk keeps a flip'),
  swapSamples: integer(64, [1, 10_000], 'soft clauses that the swapping walk compares'),
  tabu: flag(true, 'run a tabu search on problems with few variables'),
  tabuTenure: real(0.1, [0, 0.5], 'steps that a flip stays forbidden, per variable'),
  perturbation: flag(true, 'carry a stalled tabu search away with a long tenure'),
  tabuPatience: integer(20, [1, 1000], 'steps without progress, per variable, that make a stall'),
};

const COUNTERS = {
  ...WALK_COUNTERS,
  rounds: 'times that a walk stalled and started anew',
  adoptions: 'rounds that began at the best model',
  weightingModels: 'better models that the weighting walk found',
  swapFlips: 'flips of the swapping walk',
  swapModels: 'better models that it found',
  tabuFlips: 'flips of the tabu search',
  tabuModels: 'better models that it found',
  perturbations: 'times that it stalled and was carried away',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const localSearch: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'local-search',
  summary: 'good models early, by tabu search, clause weighting and large-neighbourhood search',
  complete: false,
  parallelism: 'vary',
  options: OPTIONS,
  counters: COUNTERS,
  declines: () => undefined,
  suitability: () => 0.3,
  memory: ({ varCount, hardCount, softCount, literalCount }) =>
    48 * varCount + 32 * (hardCount + softCount) + 4 * literalCount,
  load: () => import('./search.js'),
};
