/**
 * Variable move-to-front (Ryan; Biere and Fröhlich): variables in a linked list, by when they last
 * took part in a conflict. Unlike a heap, it costs next to nothing on backtracking.
 */
import { JUDGED, NEWER, NO_VAR, OLDER, QUEUE_STAMPS } from './layout';
import { Region, SCRATCH, SCRATCH_BYTES } from './memory';
import { needsDecision, Var } from './trail';

const DIGIT_BITS = 8;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/** By variable; they rise from the back of the queue to its front. */
export const stamps = changetype<Region<i64>>(QUEUE_STAMPS);
const older = changetype<Region<Var>>(OLDER);
const newer = changetype<Region<Var>>(NEWER);
/** Minimisation is over by the time that variables are bumped. */
const sortBuffer = changetype<Region<Var>>(JUDGED);
let front = NO_VAR;
let back = NO_VAR;
/** Every variable in front of this one is assigned or eliminated. */
let cursor = NO_VAR;

export function reserveQueue(count: u64): void {
  stamps.want(count);
  older.want(count);
  newer.want(count);
}

/** New variables go last: most are defined by older ones, and follow from them. */
export function appendToQueue(variable: Var): void {
  older[variable] = NO_VAR;
  newer[variable] = back;
  if (back == NO_VAR) {
    front = cursor = variable;
  } else {
    older[back] = variable;
    stamps[variable] = stamps[back] - 1;
  }
  back = variable;
}

/** Moves the variables to the front, keeping their order in the queue. May reorder `variables`. */
export function moveAllToFront(variables: Region<Var>, count: i32): void {
  const sorted = sortByStamp(variables, count);
  for (let i = 0; i < count; i++) moveToFront(sorted[i]);
}

export function moveToFront(variable: Var): void {
  if (variable == front) return;
  const before = older[variable];
  const after = newer[variable];
  older[after] = before;
  if (before == NO_VAR) back = after;
  else newer[before] = after;
  older[variable] = front;
  newer[variable] = NO_VAR;
  newer[front] = variable;
  stamps[variable] = stamps[front] + 1;
  front = cursor = variable;
}

/** Takes note that `variable` is unassigned again. */
export function releaseInQueue(variable: Var): void {
  if (stamps[variable] > stamps[cursor]) cursor = variable;
}

/** Takes a variable out of the cursor's way. */
export function moveToBack(variable: Var): void {
  if (variable == back) return;
  moveToFront(variable);
  front = cursor = older[variable];
  newer[front] = NO_VAR;
  appendToQueue(variable);
}

export function mostRecent(): Var {
  while (!needsDecision(cursor)) {
    cursor = older[cursor];
    assert(cursor != NO_VAR, 'no variable that needs a decision is in front of the cursor');
  }
  return cursor;
}

/** A radix sort, which has no branch to mispredict. Returns the region that holds the result. */
function sortByStamp(variables: Region<Var>, count: i32): Region<Var> {
  let oldest = stamps[front];
  for (let i = 0; i < count; i++) oldest = min(oldest, stamps[variables[i]]);
  let from = variables;
  let to = sortBuffer;
  for (let shift: i64 = 0; (stamps[front] - oldest) >> shift != 0; shift += DIGIT_BITS) {
    memory.fill(SCRATCH, 0, SCRATCH_BYTES);
    for (let i = 0; i < count; i++) advanceBucket(digitOf(from[i], oldest, shift), 1);
    for (let digit = 0, end = 0; digit <= DIGIT_MASK; digit++) end = advanceBucket(digit, end);
    for (let i = count - 1; i >= 0; i--) {
      to[advanceBucket(digitOf(from[i], oldest, shift), -1)] = from[i];
    }
    const sorted = to;
    to = from;
    from = sorted;
  }
  return from;
}

function digitOf(variable: Var, oldest: i64, shift: i64): i32 {
  return i32((stamps[variable] - oldest) >> shift) & DIGIT_MASK;
}

function advanceBucket(digit: i32, step: i32): i32 {
  const position = load<i32>(digit << 2, SCRATCH) + step;
  store<i32>(digit << 2, position, SCRATCH);
  return position;
}
