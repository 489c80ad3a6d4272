import type { EngineContext } from '../../shared/engine/engine.js';
import type { Features } from '../../shared/problem/features.js';
import { flag, integer, real } from '../../shared/engine/options.js';

export const WALK_OPTIONS = {
  hardening: flag(true, 'treat a soft clause as hard if a flip always pays for satisfying it'),
  hardStep: real(
    28,
    [0.01, 100],
    'growth of a false hard clause, against a soft one of mean weight',
  ),
  hardStepSpread: real(3, [1, 100], 'factor by which later rounds may vary that growth'),
  costPressure: flag(true, 'under hard clauses, let all soft ones grow together (SPB)'),
  softLimit: integer(1000, [1, 100_000], 'times that a false soft clause may grow on its own'),
  samples: integer(97, [1, 1000], 'improving flips that the weighting walk compares'),
  hurry: flag(true, 'until there is a model, do not compare flips while many would improve'),
  noise: real(0.01, [0, 1], 'chance of a random flip at a local minimum'),
};

export const WALK_COUNTERS = {
  hardened: 'soft clauses that the walks treat as hard',
  weightingFlips: 'flips of the weighting walk',
  hurriedFlips: 'those taken without comparing',
  pressureRises: 'times that all soft clauses grew together',
  localMinima: 'times that the weighting walk raised penalties',
};

export type WalkContext = Pick<
  EngineContext<typeof WALK_OPTIONS, typeof WALK_COUNTERS>,
  'problem' | 'options' | 'counters' | 'random'
>;

export const FIRST_WALK_OPTIONS = {
  firstWalk: integer(1000, [0, 5000], 'steps per literal of a local search before the tree search'),
};

export const FIRST_WALK_COUNTERS = {
  firstWalkFlips: 'flips of the local search before the tree search',
};

export const firstWalkMemory = (features: Features): number =>
  80 * features.varCount +
  4 * features.literalCount +
  40 * (features.hardCount + features.softCount);
