import type { Engine, EngineContext } from '../../shared/engine/engine.js';
import { flag, integer } from '../../shared/engine/options.js';

const OPTIONS = {
  bounding: flag(true, 'leave a branch once its boxes weigh as much as the best model'),
  plainBranches: integer(1000, [0, 5000], "branches for an attempt by the paper's rules alone"),
  lemmas: flag(true, 'if that attempt fails, start again with branches that exclude each other'),
};

const COUNTERS = {
  nodes: 'branches opened',
  saturated: 'branches on which no rule was left to apply',
  closed: 'branches on which two hard literals clashed',
  bounded: 'branches left because of the bound',
  lemmaNodes: 'branches opened with lemmas',
};

export type Context = EngineContext<typeof OPTIONS, typeof COUNTERS>;

const MAX_LITERALS = 5000;

export const tableau: Engine<typeof OPTIONS, typeof COUNTERS> = {
  name: 'tableau',
  summary: 'the non-clausal tableau calculus, on the formulas as stated; for small inputs',
  complete: true,
  parallelism: 'single',
  readsStated: true,
  options: OPTIONS,
  counters: COUNTERS,
  declines: ({ literalCount }) =>
    literalCount > MAX_LITERALS
      ? `as clauses it has more than ${MAX_LITERALS} literals`
      : undefined,
  suitability: () => 0,
  // Each split on the current branch keeps its own list of active formulas.
  memory: ({ literalCount }) => 4e6 + 8 * literalCount ** 2,
  load: () => import('./search.js'),
};
