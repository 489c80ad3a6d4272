import type { Engine, EngineContext } from '../../shared/engine.js';
import { flag, integer, real } from '../../shared/options.js';

const OPTIONS = {
  tabuTenure: real(0.1, [0, 0.5], 'steps that a flip stays forbidden, per variable'),
  perturbation: flag(true, 'carry a stalled tabu search away with a long tenure'),
  tabuPatience: integer(20, [1, 1000], 'steps without progress, per variable, that make a stall'),
};

const COUNTERS = {
  tabuFlips: 'flips of the tabu search',
  tabuModels: 'better models that it found',
  perturbations: 'times that it stalled and was carried away',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

export const localSearch: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'local-search',
  summary: 'good models early, by tabu search',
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
