/** A short local search that gives a branch and bound its first upper bound when it runs alone. */
import { type EngineContext, zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { majorityVote, survey } from './landscape.js';
import {
  type FIRST_WALK_COUNTERS,
  type FIRST_WALK_OPTIONS,
  WALK_COUNTERS,
  WALK_OPTIONS,
} from './options.js';
import { WORK_PER_SLICE } from './walk.js';
import { Weighting } from './weighting.js';

const MAX_WORK = 100 * WORK_PER_SLICE;

export function* walkFirst(
  context: EngineContext<typeof FIRST_WALK_OPTIONS, typeof FIRST_WALK_COUNTERS>,
): Generator<void, void, void> {
  const { problem, features, options, counters, random, bounds } = context;
  const work = Math.min(MAX_WORK, options.firstWalk * features.literalCount);
  if (work === 0) return;
  const walkContext = {
    problem,
    random,
    options: withDefaults(WALK_OPTIONS),
    counters: zeroCounters(WALK_COUNTERS),
  };
  const landscape = yield* survey(walkContext);
  const walker = new Weighting(walkContext, landscape);
  yield* walker.restart(majorityVote(landscape));
  for (let left = work; left > 0; left -= WORK_PER_SLICE) {
    walker.run(Math.min(left, WORK_PER_SLICE));
    yield;
  }
  counters.firstWalkFlips += walker.walk.flips;
  walker.walk.publish(bounds);
}
