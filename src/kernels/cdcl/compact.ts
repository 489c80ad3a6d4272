/**
 * Compaction slides the live clauses to the start of the arena and builds the watch lists anew, in
 * the order of their literals. On the way it drops the clauses that level 0 satisfies.
 */
import {
  type ClauseRef,
  type Clauses,
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LITS,
  RESUME,
  SIZE,
  UNWATCHED,
  WATCH_WORDS,
} from './clauses.js';
import { NO_REASON, type Trail, TRUE } from './trail.js';

/** Works at any level. Post: the trail's reasons are the only clause references still valid. */
export function compact(clauses: Clauses, trail: Trail, varCount: number): void {
  const reasonClauses = collectReasons(trail);
  const movedTo = new Map<ClauseRef, ClauseRef>();
  const watchWords = new Int32Array(2 * varCount);
  const { arena, arenaEnd } = clauses;

  let write = FIRST_CLAUSE;
  for (let clause = FIRST_CLAUSE, next: ClauseRef, reason = 0; clause < arenaEnd; clause = next) {
    next = clauses.next(clause);
    const isReason = reason < reasonClauses.length && reasonClauses[reason] === clause;
    if (isReason) movedTo.set(clause, write);
    else if (arena[clause + FLAGS] & GARBAGE || isSatisfied(arena, clause, trail)) continue;
    while (reason < reasonClauses.length && reasonClauses[reason] === clause) reason++;

    if ((arena[clause + FLAGS] & UNWATCHED) === 0) {
      watchWords[arena[clause + LITS]] += WATCH_WORDS;
      watchWords[arena[clause + LITS + 1]] += WATCH_WORDS;
    }
    arena[clause + RESUME] = LITS + 2;
    for (let at = clause; at < next; at++) arena[write++] = arena[at];
  }
  clauses.arenaEnd = write;
  clauses.temporaryWords = 0;

  const { lits, reasons } = trail;
  for (let at = 0; at < trail.size; at++) {
    const variable = lits[at] >> 1;
    if (reasons[variable] > 0) reasons[variable] = movedTo.get(reasons[variable]) ?? NO_REASON;
  }
  rewatch(clauses, watchWords);
}

/** In rising order, with repeats. Level 0 needs no reasons. */
function collectReasons(trail: Trail): Int32Array {
  const { lits, reasons, size } = trail;
  const found = new Int32Array(size - trail.rootSize());
  let count = 0;
  for (let at = trail.rootSize(); at < size; at++) {
    if (reasons[lits[at] >> 1] > 0) found[count++] = reasons[lits[at] >> 1];
  }
  return found.subarray(0, count).sort();
}

function isSatisfied(arena: Int32Array, clause: ClauseRef, { values, levels }: Trail): boolean {
  const end = clause + LITS + arena[clause + SIZE];
  for (let at = clause + LITS; at < end; at++) {
    if (values[arena[at]] === TRUE && levels[arena[at] >> 1] === 0) return true;
  }
  return false;
}

function rewatch(clauses: Clauses, watchWords: Int32Array): void {
  const { arena, arenaEnd } = clauses;
  // Half as much again, in whole watches, so that few lists have to move at once.
  for (let lit = 0; lit < watchWords.length; lit++) {
    watchWords[lit] += WATCH_WORDS * ((watchWords[lit] + 2) >> 2);
  }
  clauses.watches.layOut(watchWords);
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = clauses.next(clause)) {
    if ((arena[clause + FLAGS] & UNWATCHED) === 0) clauses.watch(clause);
  }
}
