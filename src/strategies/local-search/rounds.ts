/** Runs a walk in rounds, each from a new start with fresh penalties. */
import type { Context } from './engine.js';
import { majorityVote } from '../../kernels/local/landscape.js';
import type { Method } from './time-sharing.js';
import { type Walker, WORK_PER_SLICE } from '../../kernels/local/walk.js';

const PATIENCE_GROWTH = 1.15;
/** Publishing reads every literal, at about this fraction of a unit of work each. */
const PUBLISHING_WORK = 0.5;

/** The walker is made at the first slice, so one that never gets a turn takes no memory. */
export function* walkInRounds(context: Context, createWalker: () => Walker): Method {
  const { problem, features, options, bounds, random, counters } = context;
  const walker = createWalker();
  const { walk } = walker;
  const start = majorityVote(walk.landscape);
  const publishingSlices = (PUBLISHING_WORK * features.literalCount) / WORK_PER_SLICE;
  let patience = options.patience * Math.max(walker.stamina ?? 1, publishingSlices);

  for (let round = 0; ; round++) {
    // Even rounds dig near the best model, and odd ones look elsewhere.
    if (round % 2 === 1) for (let v = 0; v < problem.varCount; v++) start[v] = random.below(2);
    else if (options.adoption && bounds.readBestModel(start)) counters.adoptions++;
    yield* walker.restart(start);

    let unpublished = Infinity;
    let leastBroken = Infinity;
    for (let stalled = 0; stalled < patience; stalled++) {
      const before = walk.bestCost;
      walker.run(WORK_PER_SLICE);
      if (walk.bestCost < before || walk.falseHard.size < leastBroken) stalled = 0;
      leastBroken = Math.min(leastBroken, walk.falseHard.size);
      const published = ++unpublished >= publishingSlices && walk.publish(bounds);
      if (published) unpublished = 0;
      yield published;
    }
    if (walk.publish(bounds)) yield true;
    counters.rounds++;
    patience *= PATIENCE_GROWTH;
  }
}
