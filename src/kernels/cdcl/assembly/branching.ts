/** The loops of `../branching.ts`. Only the order in use, activity or recency, is kept up to date. */
import { activities, bumpActivity, decayActivities, insertInHeap } from './activity-heap';
import { met } from './analyze';
import { SAVED_PHASES } from './layout';
import { Region } from './memory';
import { appendToQueue, moveAllToFront, releaseInQueue, stamps } from './recency-queue';
import { levelEnds, levels, trail, unassign, Var } from './trail';

export const savedPhases = changetype<Region<i8>>(SAVED_PHASES);

export function reservePhases(count: u64): void {
  savedPhases.want(count);
}

export function addVariable(variable: Var): void {
  inline.always(insertInHeap(variable));
  appendToQueue(variable);
}

export function bumpMetActivities(metCount: i32, keptShare: f64, varCount: i32): void {
  for (let i = 0; i < metCount; i++) bumpActivity(met[i], 1);
  decayActivities(keptShare, varCount);
}

export function moveMetToFront(metCount: i32): void {
  moveAllToFront(met, metCount);
}

/**
 * Unassigns the levels above `level`, saves their phases, and makes their variables eligible again.
 * Literals of lower levels that lay among them move down. Returns the trail's new size.
 */
export function release(level: i32, end: i32, byActivity: bool): i32 {
  let size = levelEnds[level];
  for (let at = size; at < end; at++) {
    const lit = trail[at];
    if (levels[lit >> 1] <= level) {
      trail[size++] = lit;
      continue;
    }
    unassign(lit);
    savedPhases[lit >> 1] = i8(1 - 2 * (lit & 1));
    inline.always(makeEligible(lit >> 1, byActivity));
  }
  return size;
}

export function makeAllEligible(varCount: i32, byActivity: bool): void {
  for (let variable = 0; variable < varCount; variable++) makeEligible(variable, byActivity);
}

export function outranks(first: Var, second: Var, byActivity: bool): bool {
  return byActivity ? activities[first] > activities[second] : stamps[first] > stamps[second];
}

export function makeEligible(variable: Var, byActivity: bool): void {
  if (byActivity) inline.always(insertInHeap(variable));
  else inline.always(releaseInQueue(variable));
}
