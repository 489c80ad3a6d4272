/** Exponential VSIDS (Eén and Sörensson): variables in a binary heap, by decaying activity. */
import { ACTIVITIES, HEAP, HEAP_POSITIONS } from './layout';
import { Region } from './memory';
import { needsDecision, Var } from './trail';

const ABSENT = 0;
const TOP = 1;
const RESCALE_ABOVE = 1e100;

export const activities = changetype<Region<f64>>(ACTIVITIES);
const heap = changetype<Region<Var>>(HEAP);
const positions = changetype<Region<i32>>(HEAP_POSITIONS);
let size = 0;
/** Growing this instead of shrinking every activity makes decay take constant time. */
let increment = 0.5;

export function reserveHeap(count: u64): void {
  activities.want(count);
  heap.want(count);
  positions.want(count);
}

/** Does nothing if `variable` is in the heap. */
export function insertInHeap(variable: Var): void {
  if (positions[variable] == ABSENT) siftUp(variable, ++size);
}

export function mostActive(): Var {
  while (!needsDecision(heap[TOP])) removeTop();
  return heap[TOP];
}

export function bumpActivity(variable: Var, factor: f64): void {
  assert(factor >= 0, 'a bump never lowers an activity');
  activities[variable] += factor * increment;
  const at = positions[variable];
  if (at != ABSENT) siftUp(variable, at);
}

export function decayActivities(keptShare: f64, varCount: i32): void {
  increment /= keptShare;
  if (increment < RESCALE_ABOVE) return;
  for (let variable = 0; variable < varCount; variable++) activities[variable] /= RESCALE_ABOVE;
  increment /= RESCALE_ABOVE;
}

function removeTop(): void {
  assert(size > 0, 'each variable that needs a decision is in the heap');
  const variable = heap[size];
  const last = --size;
  positions[heap[TOP]] = ABSENT;
  if (last == 0) return;
  const activity = activities[variable];
  let at = TOP;
  for (let child = 2 * at; child <= last; child = 2 * at) {
    // Added and not branched on, since no processor can predict it.
    if (child < last) child += i32(activities[heap[child + 1]] > activities[heap[child]]);
    const moved = heap[child];
    if (activities[moved] <= activity) break;
    place(moved, at);
    at = child;
  }
  place(variable, at);
}

function siftUp(variable: Var, from: i32): void {
  const activity = activities[variable];
  let at = from;
  for (; at > TOP; at >>= 1) {
    const parent = heap[at >> 1];
    if (activities[parent] >= activity) break;
    place(parent, at);
  }
  place(variable, at);
}

function place(variable: Var, at: i32): void {
  heap[at] = variable;
  positions[variable] = at;
}
