/**
 * Compaction slides the live clauses to the start of the arena and builds the watch lists anew, in
 * the order of their literals. On the way it drops the clauses that level 0 satisfies. It resets
 * each clause's `RESUME`, and until then keeps the clause's fate in that word.
 */
import { arena, ClauseRef, endOf, layOutWatches, watch, watchesOf } from './clauses';
import {
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LITS,
  NO_CLAUSE,
  NO_REASON,
  RESUME,
  TRUE,
  UNWATCHED,
} from './layout';
import { levels, reasons, trail, valueOf } from './trail';

const IS_REASON = -1;

/** Returns the arena's new end. */
export function compact(arenaEnd: i32, rootSize: i32, trailSize: i32, varCount: i32): i32 {
  for (let at = 0; at < trailSize; at++) {
    const variable = trail[at] >> 1;
    if (reasons[variable] <= 0) continue;
    if (at < rootSize) reasons[variable] = NO_REASON;
    else arena[reasons[variable] + RESUME] = IS_REASON;
  }
  const newEnd = chooseDestinations(arenaEnd);
  for (let at = rootSize; at < trailSize; at++) {
    const variable = trail[at] >> 1;
    if (reasons[variable] > 0) reasons[variable] = arena[reasons[variable] + RESUME];
  }
  slide(arenaEnd);
  rewatch(newEnd, 2 * varCount);
  return newEnd;
}

function chooseDestinations(arenaEnd: i32): i32 {
  let write = FIRST_CLAUSE;
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = endOf(clause)) {
    const stays = arena[clause + RESUME] == IS_REASON || !isUseless(clause);
    arena[clause + RESUME] = stays ? write : NO_CLAUSE;
    if (stays) write += endOf(clause) - clause;
  }
  return write;
}

function isUseless(clause: ClauseRef): bool {
  if (arena[clause + FLAGS] & GARBAGE) return true;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    if (levels[arena[at] >> 1] == 0 && valueOf(arena[at]) == TRUE) return true;
  }
  return false;
}

function slide(arenaEnd: i32): void {
  let next = FIRST_CLAUSE;
  for (let clause = next; clause < arenaEnd; clause = next) {
    next = endOf(clause);
    let write = arena[clause + RESUME];
    arena[clause + RESUME] = LITS + 2;
    if (write == NO_CLAUSE || write == clause) continue;
    for (let at = clause; at < next; at++) arena[write++] = arena[at];
  }
}

function rewatch(arenaEnd: i32, litCount: i32): void {
  for (let lit = 0; lit < litCount; lit++) watchesOf(lit).end = 0;
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = endOf(clause)) {
    if (arena[clause + FLAGS] & UNWATCHED) continue;
    watchesOf(arena[clause + LITS]).end += 1;
    watchesOf(arena[clause + LITS + 1]).end += 1;
  }
  layOutWatches(litCount);
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = endOf(clause)) {
    if (!(arena[clause + FLAGS] & UNWATCHED)) watch(clause);
  }
}
