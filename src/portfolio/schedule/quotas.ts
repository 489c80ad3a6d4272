/**
 * Turns the engines' claims into each task's share of its host. A search cannot move between
 * threads, so an engine gets its first thread's worth at home, and only the rest through copies.
 */
import { sum } from '../../shared/base/arrays.js';
import { isLive, RUNNING, STATE } from './gauges.js';
import type { Plan } from './plan.js';

/** A racing copy with less of a thread than this would never catch up with the first. */
const LEAST_RACING_QUOTA = 0.5;
/** A copy that splits a tree helps at any pace, but has to repay its warm-up. */
const LEAST_SPLITTING_QUOTA = 0.15;

/** A quota for each task. They count relative to the others on the same host. */
export function shareOut(plan: Plan, rows: readonly Float64Array[], claims: number[]): number[] {
  const quotas = plan.tasks.map(() => 0);
  const loads = new Array<number>(plan.hosts).fill(0);
  const hostOf = (task: number): number => plan.tasks[task].host;
  const grant = (task: number, quota: number): void => {
    quotas[task] += quota;
    loads[hostOf(task)] += quota;
  };

  const allClaims = sum(claims);
  const bids = plan.entrants.flatMap(({ parallelism, tasks }, entrant) => {
    const [home, ...copies] = tasks.filter((task) => isLive(rows[task]));
    if (claims[entrant] === 0 || home === undefined) return [];
    const share = claims[entrant] / allClaims;
    return [{ splits: parallelism === 'split', home, copies, share, unmet: share * plan.hosts }];
  });
  bids.sort((a, b) => b.share - a.share);

  for (const bid of bids) grant(bid.home, Math.min(1, bid.unmet));
  for (const bid of bids) bid.unmet -= quotas[bid.home] / Math.max(1, loads[hostOf(bid.home)]);

  for (const bid of bids) {
    const least = bid.splits ? LEAST_SPLITTING_QUOTA : LEAST_RACING_QUOTA;
    for (const copy of bid.copies) {
      const quota = Math.min(bid.unmet, 1 - loads[hostOf(copy)]);
      if (quota < least) continue;
      grant(copy, quota);
      bid.unmet -= quota;
    }
  }

  for (const bid of bids) {
    for (const copy of bid.copies) {
      // A copy that may hold a subtree must keep up, or the whole proof waits for it.
      const mustKeepUp = bid.splits && rows[copy][STATE] === RUNNING;
      if (mustKeepUp && quotas[copy] < bid.share) grant(copy, bid.share - quotas[copy]);
      else if (loads[hostOf(copy)] === 0) grant(copy, 1);
    }
  }
  return quotas;
}
