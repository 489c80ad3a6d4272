/** Picks the methods that fit the problem, and lets them take turns. */
import type { Search } from '../../shared/engine.js';
import type { Context } from './engine.js';
import { type Landscape, survey } from '../../kernels/local/landscape.js';
import { walkInRounds } from './rounds.js';
import { Swapping } from './swapping.js';
import { Tabu } from './tabu.js';
import { type Contender, shareTime } from './time-sharing.js';
import { Weighting } from '../../kernels/local/weighting.js';

/** A tabu step looks at every variable. */
const MAX_TABU_VARS = 2000;
/** On a large problem the first walk runs alone, a slice for this many literals. */
const LITERALS_PER_DELAY = 20_000;

export function* search(context: Context): Search {
  const landscape = yield* survey(context);
  yield* shareTime(contendersFor(context, landscape), context.options.reward);
  return 'gave-up';
}

function contendersFor(context: Context, landscape: Landscape): Contender[] {
  const { features, options, counters } = context;
  const { objective, problem } = landscape;
  const isMostlySoft = 2 * objective.count > problem.clauseCount;
  const delay = features.literalCount / LITERALS_PER_DELAY;
  const contenders: Contender[] = [];
  if (options.tabu && problem.varCount <= MAX_TABU_VARS) {
    const isAtHome = isMostlySoft && !objective.onlyUnits;
    contenders.push({
      method: walkInRounds(context, () => new Tabu(context, landscape)),
      share: isAtHome ? 1 : 0.2,
      delay: isAtHome ? 0 : 10,
      onModel: () => counters.tabuModels++,
    });
  }
  if (options.weighting) {
    contenders.push({
      method: walkInRounds(context, () => new Weighting(context, landscape)),
      share: 1,
      // On small random problems the tabu search is done before a second walk would be warm.
      delay: contenders[0]?.delay === 0 ? 2 : 0,
      onModel: () => counters.weightingModels++,
    });
  }
  if (options.swapping && objective.onlyUnits && objective.count > 0) {
    contenders.push({
      method: walkInRounds(context, () => new Swapping(context, landscape)),
      share: 1,
      delay,
      onModel: () => counters.swapModels++,
    });
  }
  return contenders;
}
