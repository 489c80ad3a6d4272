/** Local search from the best model, between slices of the tree search, for as long as it pays. */
import { survey } from '../../kernels/local/landscape.js';
import { WALK_COUNTERS, WALK_OPTIONS, type WalkContext } from '../../kernels/local/options.js';
import { WORK_PER_SLICE } from '../../kernels/local/walk.js';
import { Weighting } from '../../kernels/local/weighting.js';
import { zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import type { Context } from './options.js';

/** The most work that a walk may do without finding a better model. Small problems get less. */
const MAX_PATIENCE = 10 * WORK_PER_SLICE;
/** Each walk in vain lengthens the wait for the next by this many slices. */
const BACK_OFF = 15;

export class Polishing {
  private walker: Weighting | undefined = undefined;
  private wait = 0;
  private slicesSinceWalk = 0;
  /** The upper bound after the last walk. */
  private polished = Infinity;
  /** Another search has lowered the upper bound, and may be trusted to go on doing so. */
  private isRelieved = false;

  constructor(private readonly context: Context) {}

  /** Call it once before each slice. A new model halves the wait. */
  isDue(): boolean {
    const { bounds, options, replica } = this.context;
    const { upper } = bounds;
    if (bounds.poll() && bounds.upper < upper) this.isRelieved = true;
    if (!options.polishing || replica > 0 || this.isRelieved || upper === Infinity) return false;
    this.slicesSinceWalk += upper < this.polished ? 2 : 1;
    return this.slicesSinceWalk > this.wait;
  }

  *run(): Generator<void, void, void> {
    const { bounds, counters, problem } = this.context;
    const walker = (this.walker ??= yield* this.createWalker());
    const model = new Uint8Array(problem.varCount);
    bounds.readBestModel(model);
    yield* walker.restart(model);
    this.wait += BACK_OFF;
    const patience = Math.min(problem.starts[problem.clauseCount] ** 2, MAX_PATIENCE);
    for (let idle = 0; idle < patience; idle += WORK_PER_SLICE) {
      walker.run(Math.min(patience, WORK_PER_SLICE));
      if (walker.walk.publish(bounds)) {
        counters.polishedModels++;
        this.wait = BACK_OFF;
        idle = -WORK_PER_SLICE;
      }
      yield;
    }
    this.slicesSinceWalk = 0;
    this.polished = bounds.upper;
  }

  private *createWalker(): Generator<void, Weighting, void> {
    const context: WalkContext = {
      problem: this.context.problem,
      random: this.context.random,
      options: withDefaults(WALK_OPTIONS),
      counters: zeroCounters(WALK_COUNTERS),
    };
    return new Weighting(context, yield* survey(context));
  }
}
