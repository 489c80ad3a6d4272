/** Picks the methods that fit the problem, and lets them take turns. */
import { cdclMemory } from '../../kernels/cdcl/options.js';
import { type Landscape, survey } from '../../kernels/local/landscape.js';
import { Weighting } from '../../kernels/local/weighting.js';
import type { Search } from '../../shared/engine/engine.js';
import { isDensePacking } from '../../shared/problem/kinds.js';
import { type Context, walksMemory } from './engine.js';
import { findFirstModel, repairToFirstModel } from './first-model.js';
import { polosat } from './polosat.js';
import { searchRegions } from './regions.js';
import { walkInRounds } from './rounds.js';
import { Swapping } from './swapping.js';
import { Tabu } from './tabu.js';
import { type Contender, shareTime } from './time-sharing.js';

/** A tabu step looks at every variable. */
const MAX_TABU_VARS = 2000;
/** On a large problem the first walk runs alone, a slice for this many literals. */
const LITERALS_PER_DELAY = 20_000;
/** The delay of a method that seldom wins on such a problem. */
const LATE = 10;
/** A step that takes in the whole problem would come too seldom to matter on a larger one. */
const MAX_WIDE_LITERALS = 3_000_000;
const MAX_WIDE_SOFT_CLAUSES = 50_000;

export function* search(context: Context): Search {
  const { features, options, counters } = context;
  const canWalk = walksMemory(features) <= context.memoryBudget;
  if (options.repair && (!canWalk || features.literalCount >= options.repairLiterals)) {
    // Where the survey follows, this may take about as long as that does.
    const work = canWalk ? features.literalCount : Infinity;
    for (const published of repairToFirstModel(context, work)) {
      if (published) counters.firstModels++;
      yield;
    }
  }
  if (!canWalk) return 'gave-up';
  const landscape = yield* survey(context);
  yield* shareTime(contendersFor(context, landscape), options.reward);
  return 'gave-up';
}

function contendersFor(context: Context, landscape: Landscape): Contender[] {
  const { features, options, counters } = context;
  const { objective, problem } = landscape;
  const hasFewVars = problem.varCount <= MAX_TABU_VARS;
  const suitsTabu =
    hasFewVars && !objective.onlyUnits && 4 * objective.count > 3 * problem.clauseCount;
  const delay = features.literalCount / LITERALS_PER_DELAY;
  const hasRoom = walksMemory(features) + cdclMemory(features) <= context.memoryBudget;
  const isWide =
    hasRoom &&
    features.literalCount <= MAX_WIDE_LITERALS &&
    features.softCount <= MAX_WIDE_SOFT_CLAUSES;
  const contenders: Contender[] = [];
  if (options.tabu && hasFewVars) {
    contenders.push({
      method: walkInRounds(context, () => new Tabu(context, landscape)),
      share: suitsTabu ? 1 : 0.2,
      delay: suitsTabu ? 0 : LATE,
      onModel: () => counters.tabuModels++,
    });
  }
  if (options.weighting) {
    contenders.push({
      method: walkInRounds(context, () => new Weighting(context, landscape)),
      share: objective.count < problem.clauseCount ? 2 : 1,
      // The tabu search is often done before a second walk would be warm.
      delay: suitsTabu ? 2 : 0,
      onModel: () => counters.weightingModels++,
    });
  }
  if (options.swapping && objective.onlyUnits && objective.count > 0) {
    contenders.push({
      method: walkInRounds(context, () => new Swapping(context, landscape)),
      share: swappingShare(context, landscape),
      delay,
      onModel: () => counters.swapModels++,
    });
  }
  if (options.neighbourhoods && isWide) {
    contenders.push({
      method: polosat(context, landscape),
      share: suitsTabu ? 0.2 : 1.5,
      delay: suitsTabu ? LATE : delay / 4,
      onModel: () => counters.moveModels++,
    });
  }
  if (options.regions) {
    contenders.push({
      method: searchRegions(context, landscape, isWide),
      share: suitsTabu ? 0.2 : 4,
      delay: LATE + delay / 4,
      onModel: () => counters.regionModels++,
    });
  }
  if (options.firstModel && problem.hardCount > 0 && (hasRoom || options.repair)) {
    contenders.push({
      method: hasRoom ? findFirstModel(context) : repairToFirstModel(context),
      share: 40,
      delay: LATE + delay,
      onModel: () => counters.firstModels++,
    });
  }
  return contenders;
}

/** Swapping trades one priced variable for another, and is lost among many that have no price. */
function swappingShare({ features }: Context, { objective }: Landscape): number {
  if (isDensePacking(features)) return 8;
  return 2 * objective.count >= features.varCount ? 1 : 0.2;
}
