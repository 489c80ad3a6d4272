/** Local search from the models that the tree finds, for as long as that pays. */
import { survey } from '../../kernels/local/landscape.js';
import { WALK_COUNTERS, WALK_OPTIONS, type WalkContext } from '../../kernels/local/options.js';
import { WORK_PER_SLICE } from '../../kernels/local/walk.js';
import { Weighting } from '../../kernels/local/weighting.js';
import { zeroCounters } from '../../shared/engine.js';
import { withDefaults } from '../../shared/options.js';
import type { Context } from './options.js';

/** The most work that a walk may do without finding a better model. Small problems get less. */
const MAX_PATIENCE = 10 * WORK_PER_SLICE;

export class Polishing {
  private walker: Weighting | undefined = undefined;
  /** Each walk in vain doubles the number of models that pass before the next. */
  private interval = 1;
  private nextModel = 1;

  constructor(private readonly context: Context) {}

  isDue(modelCount: number): boolean {
    return modelCount >= this.nextModel && this.context.options.polishing;
  }

  *run(modelCount: number): Generator<void, void, void> {
    const { bounds, counters, problem } = this.context;
    const walker = (this.walker ??= yield* this.createWalker());
    const model = new Uint8Array(problem.varCount);
    bounds.readBestModel(model);
    yield* walker.restart(model);
    this.interval *= 2;
    const patience = Math.min(problem.starts[problem.clauseCount] ** 2, MAX_PATIENCE);
    for (let idle = 0; idle < patience; idle += WORK_PER_SLICE) {
      walker.run(Math.min(patience, WORK_PER_SLICE));
      if (walker.walk.publish(bounds)) {
        counters.polishedModels++;
        this.interval = 1;
        idle = -WORK_PER_SLICE;
      }
      yield;
    }
    this.nextModel = modelCount + this.interval;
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
