/**
 * Deals the engines out over the threads of all machines. Each would otherwise run the first copy of
 * every engine, and together they would do the same work many times.
 */
import { sum } from '../../shared/base/arrays.js';
import { RUNNING, STATE } from './gauges.js';
import { chooseHomes, type Plan } from './plan.js';

/** This machine's threads among those of all machines that are there now. */
export interface Rank {
  readonly before: number;
  readonly all: number;
}

/** So little that the engine starts only on a machine that has nothing else to do. */
const LAST_RESORT_CLAIM = 1e-6;

/** The part of each claim that falls to this machine. */
export function claimsHere(
  plan: Plan,
  rows: readonly Float64Array[],
  claims: readonly number[],
  { before, all }: Rank,
): number[] {
  const { hosts, entrants, options } = plan;
  const homes = chooseHomes(entrants, all);
  const allClaims = sum(claims);
  return entrants.map(({ parallelism, tasks }, entrant) => {
    const threads = (all * claims[entrant]) / allClaims;
    if (!(threads > 0)) return 0;
    const homesHere = Number(homes[entrant] >= before && homes[entrant] < before + hosts);
    if (parallelism === 'split') {
      if (threads <= 1 && homesHere) return threads;
      // A tree waits for its slowest holder, so a copy that has started must keep up.
      const isSpread = threads > 1 || tasks.some((task) => rows[task][STATE] === RUNNING);
      return isSpread ? (threads * hosts) / all : LAST_RESORT_CLAIM;
    }
    const surplus = parallelism === 'vary' ? Math.max(0, threads - 1) : 0;
    const here = homesHere * Math.min(1, threads) + (surplus * (hosts - homesHere)) / (all - 1);
    return Math.max(here, options.leastClaim * Math.min(1, threads));
  });
}
