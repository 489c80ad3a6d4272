/**
 * Turns the engines' claims into each task's share of its host. A search cannot move between
 * threads, so an engine gets its first thread's worth at home, and only the rest through copies.
 */
import { sum } from '../../shared/base/arrays.js';
import { EFFORT, isLive, RUNNING, STATE } from './gauges.js';
import type { Plan } from './plan.js';

/** A racing copy with less of a thread than this would never catch up with the first. */
const LEAST_RACING_QUOTA = 0.5;
/** A copy that splits a tree helps at any pace, but has to repay its warm-up. */
const LEAST_SPLITTING_QUOTA = 0.15;
/** So little that it runs only while the other tasks of its host wait. */
const STAND_IN_QUOTA = 1e-6;
/** The seconds that a leader has run before one starts. A short run would not repay that start. */
const STAND_IN_DELAY = 2;

/** A quota for each task. They count relative to the others on the same host. */
export function shareOut(plan: Plan, rows: readonly Float64Array[], claims: number[]): number[] {
  const quotas = plan.tasks.map(() => 0);
  const loads = new Array<number>(plan.hosts).fill(0);
  const hostOf = (task: number): number => plan.tasks[task].host;
  const grant = (task: number, quota: number): void => {
    quotas[task] += quota;
    loads[hostOf(task)] += quota;
  };

  const leaderOf = (task: number): number => task - (plan.tasks[task].team?.seat ?? 0);
  /** A follower is of no use while its leader stands still. */
  const mayRun = (task: number): boolean => {
    const leader = leaderOf(task);
    return leader === task || quotas[leader] > 0 || !isLive(rows[leader]);
  };

  const allClaims = sum(claims);
  const bids = plan.entrants.flatMap(({ parallelism, complete, tasks }, entrant) => {
    const [home, ...copies] = tasks.filter((task) => isLive(rows[task]));
    if (claims[entrant] === 0 || home === undefined) return [];
    const share = claims[entrant] / allClaims;
    // Those that have learnt the most keep their places.
    copies.sort((a, b) => rows[b][EFFORT] - rows[a][EFFORT]);
    const splits = parallelism === 'split';
    return [{ splits, complete, home, copies, share, unmet: share * plan.hosts }];
  });
  bids.sort((a, b) => b.share - a.share);

  for (const bid of bids) grant(bid.home, Math.min(1, bid.unmet));
  for (const bid of bids) bid.unmet -= quotas[bid.home] / Math.max(1, loads[hostOf(bid.home)]);

  for (const bid of bids) {
    const least = bid.splits ? LEAST_SPLITTING_QUOTA : LEAST_RACING_QUOTA;
    for (const copy of bid.copies) {
      const quota = Math.min(bid.unmet, 1 - loads[hostOf(copy)]);
      if (quota < least || !mayRun(copy)) continue;
      grant(copy, quota);
      bid.unmet -= quota;
    }
  }

  for (const bid of bids) {
    for (const copy of bid.copies) {
      // A copy that may hold a subtree must keep up, or the whole proof waits for it.
      const mustKeepUp = bid.splits && rows[copy][STATE] === RUNNING;
      if (mustKeepUp && quotas[copy] < bid.share) grant(copy, bid.share - quotas[copy]);
      else if (loads[hostOf(copy)] === 0 && mayRun(copy)) grant(copy, 1);
    }
  }

  // A follower has nothing to do between its leader's calls, and a local search fills that time.
  const wantsStandIn = (task: number): boolean =>
    quotas[task] > 0 && leaderOf(task) !== task && rows[leaderOf(task)][EFFORT] > STAND_IN_DELAY;
  const following = new Set([...quotas.keys()].filter(wantsStandIn).map(hostOf));
  for (const { copies } of bids.filter((bid) => !bid.complete)) {
    for (const copy of copies) if (following.has(hostOf(copy))) grant(copy, STAND_IN_QUOTA);
  }
  return quotas;
}
