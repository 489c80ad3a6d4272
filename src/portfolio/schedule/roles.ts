/**
 * Deals the engines out over the threads of all machines. Each would otherwise run the first copy of
 * every engine, and together they would do the same work many times.
 */
import { sum } from '../../shared/base/arrays.js';
import { chooseHomes, type Plan } from './plan.js';

/** This machine's threads among those of all machines that are there now. */
export interface Rank {
  readonly before: number;
  readonly all: number;
}

/** The part of each claim that falls to this machine. */
export function claimsHere(plan: Plan, claims: readonly number[], { before, all }: Rank): number[] {
  const { hosts, entrants, options } = plan;
  const homes = chooseHomes(entrants, all);
  const allClaims = sum(claims);
  return entrants.map(({ parallelism }, entrant) => {
    const threads = (all * claims[entrant]) / allClaims;
    if (!(threads > 0)) return 0;
    // A tree is divided wherever it runs, and waits for its slowest holder.
    if (parallelism === 'split') return (threads * hosts) / all;
    const homesHere = Number(homes[entrant] >= before && homes[entrant] < before + hosts);
    const surplus = parallelism === 'vary' ? Math.max(0, threads - 1) : 0;
    const here = homesHere * Math.min(1, threads) + (surplus * (hosts - homesHere)) / (all - 1);
    return Math.max(here, options.leastClaim * Math.min(1, threads));
  });
}
