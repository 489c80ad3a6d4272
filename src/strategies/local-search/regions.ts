/**
 * Large-neighbourhood search with an exact solver: free a region of a good model, and solve what is
 * left under a budget. Each shape of region has a size of its own, which shrinks when the budget ran
 * out, and grows when a solved region brought nothing. The shapes that bring gains get more time.
 */
import { SLICE_WORK } from '../../kernels/cdcl/solver.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { assert } from '../../shared/base/assert.js';
import type { Context } from './engine.js';
import { Region, type Shape } from './region.js';
import { Solution } from './solution.js';
import { Subproblem } from './subproblem.js';
import type { Method } from './time-sharing.js';

/** These take time for their region alone, however large the problem is. */
const LOCAL_SHAPES: readonly Shape[] = [
  { anchors: 'variables', path: 'breaks' },
  { anchors: 'variables', path: 'clauses' },
];
const WIDE_SHAPES = (['choices', 'softs'] as const).flatMap((anchors) =>
  (['clauses', 'breaks', 'chance'] as const).map((path): Shape => ({ anchors, path })),
);

const FIRST_SIZES = { variables: 400, choices: 60, softs: 20 };
const LEAST_STEP = 0.1;
/** A region that took less of its budget than this is far too small. */
const TRIVIAL_SHARE = 0.1;
/** What is left of a shape's reward after each of its regions. */
const REWARD_DECAY = 0.9;
/** After this many regions without a gain, the budget is twice as large. */
const REGIONS_PER_BUDGET = 100;
/** What it takes to make a solver. */
const SET_UP_WORK = SLICE_WORK / 2;
/** Reading or publishing a model takes this much work for each literal of the problem. */
const TRADING_WORK = 0.5;

interface Record {
  readonly shape: Shape;
  size: number;
  regions: number;
  /** The work that it has had, discounted by its reward at the time. */
  clock: number;
  reward: number;
}

export function* searchRegions(context: Context, landscape: Landscape, isWide: boolean): Method {
  const { features, options, counters, bounds, random, replica } = context;
  const region = new Region(landscape, random);
  const records = [...LOCAL_SHAPES, ...(isWide ? WIDE_SHAPES : [])].map((shape): Record => ({
    shape,
    size: FIRST_SIZES[shape.anchors],
    regions: 0,
    clock: 0,
    reward: 0,
  }));
  // A new best model displaces the worst of the pool, so the others get time to overtake it.
  const poolSize = replica === 0 ? 1 : options.poolSize;
  const pool = Array.from({ length: poolSize }, () => new Solution(landscape));
  const sortPool = (): unknown => pool.sort((a, b) => a.cost - b.cost || 0);

  for (let fruitless = 0, untraded = Infinity; ;) {
    if (untraded >= TRADING_WORK * features.literalCount) {
      bounds.poll();
      if (bounds.upper < pool[0].cost) {
        pool[poolSize - 1].moveToBest(bounds);
        sortPool();
        untraded = fruitless = 0;
      } else if (pool[0].cost < bounds.upper) {
        untraded = 0;
        yield bounds.offerModel(pool[0].model);
      }
    }
    const solution = pool[random.below(poolSize)];
    if (solution.falsified.size === 0) {
      untraded = Infinity;
      yield;
      continue;
    }

    const record = records.reduce((a, b) => (b.clock < a.clock ? b : a));
    const costBefore = solution.cost;
    region.choose(solution, record.shape, record.size);
    const subproblem = new Subproblem(landscape, region, solution);
    const budget = options.regionSlices * SLICE_WORK * (1 + fruitless / REGIONS_PER_BUDGET);
    const isSolved = yield* subproblem.solve(budget, random);
    assert(solution.cost <= costBefore || !features.fitsDouble, 'a region makes no model worse');
    counters.regions++;
    if (isSolved) counters.solvedRegions++;
    if (solution !== pool[0]) counters.poolRegions++;

    const hasGained = solution.cost < costBefore;
    const work = SET_UP_WORK + region.work + subproblem.work;
    const isTrivial = subproblem.searchWork < TRIVIAL_SHARE * budget;
    const step = isTrivial ? 2 : 1 + Math.max(LEAST_STEP, 1 / Math.sqrt(++record.regions));
    if (!isSolved) record.size = Math.max(2, region.released / step);
    else if (!hasGained) record.size = Math.max(2, region.released * step);
    record.reward = REWARD_DECAY * record.reward + (hasGained ? options.reward : 0);
    record.clock += work / (1 + record.reward);
    fruitless = hasGained ? 0 : fruitless + 1;
    untraded += work;
    sortPool();
    yield;
  }
}
