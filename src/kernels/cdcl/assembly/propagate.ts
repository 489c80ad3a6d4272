/**
 * Unit propagation with two watched literals (Moskewicz et al.), blocking literals (Chu, Harwood
 * and Stuckey) and a search for the new watch that resumes where it last ended (Gent).
 */
import {
  arena,
  binariesOf,
  binaryPool,
  ClauseRef,
  endOf,
  LIT_BYTES,
  pushWatch,
  Watch,
  WATCH_BYTES,
  watchesOf,
  watchPool,
} from './clauses';
import {
  BINARY_CONFLICT,
  FALSE,
  LITS,
  NO_CLAUSE,
  TRAIL_HEAD,
  TRAIL_SIZE,
  TRUE,
  UNASSIGNED,
  WORK_DONE,
} from './layout';
import { SCRATCH, setResult } from './memory';
import { levels, Lit, makeTrue, Reason, reasons, trail, valueOf } from './trail';

/** Reading this many bytes of a list counts as one unit of work, like a visit to a clause. */
const BYTES_PER_WORK: usize = 32;

/** A record in the arena, by address. */
@unmanaged
class Clause {
  flags: i32;
  resume: i32;
  size: i32;
  first: Lit;
  second: Lit;

  @inline addressOf(word: i32): usize {
    return changetype<usize>(this) + (word << 2);
  }
}

/** That of the literal being propagated, and whether later levels were open when it came. */
let level = 0;
let isLate = false;
let size = 0;
let work = 0;

/** Returns a falsified clause, or `NO_CLAUSE` at the fixed point or once `head` is at `limit`. */
export function propagate(
  head: i32,
  limit: i32,
  trailSize: i32,
  trailLevel: i32,
  isOrdered: bool,
): ClauseRef {
  size = trailSize;
  work = 0;
  let conflict = NO_CLAUSE;
  while (head < size && head < limit && conflict == NO_CLAUSE) {
    const falsified = trail[head++] ^ 1;
    if (head < size) inline.always(prefetch(trail[head] ^ 1));
    level = isOrdered ? trailLevel : levels[falsified >> 1];
    isLate = level < trailLevel;
    conflict = visitBinaries(falsified);
    if (conflict == NO_CLAUSE) conflict = inline.always(visitWatches(falsified));
  }
  setResult(TRAIL_HEAD, head);
  setResult(TRAIL_SIZE, size);
  setResult(WORK_DONE, work);
  return conflict;
}

/** WebAssembly has no prefetch, but a load whose value nothing waits for does nearly as well. */
function prefetch(falsified: Lit): void {
  const binary = load<i32>(binaryPool.start + binariesOf(falsified).start);
  store<i32>(SCRATCH, binary ^ load<i32>(watchPool.start + watchesOf(falsified).start));
}

function imply(lit: Lit, reason: Reason): void {
  makeTrue(lit);
  levels[lit >> 1] = level;
  reasons[lit >> 1] = reason;
  trail[size++] = lit;
}

function visitBinaries(falsified: Lit): ClauseRef {
  const span = binariesOf(falsified);
  const end = binaryPool.start + span.end;
  for (let at = binaryPool.start + span.start; at < end; at += LIT_BYTES) {
    const other = load<Lit>(at);
    const value = valueOf(other);
    if (value == TRUE) continue;
    if (value == FALSE) {
      arena[BINARY_CONFLICT + LITS] = falsified;
      arena[BINARY_CONFLICT + LITS + 1] = other;
      return BINARY_CONFLICT;
    }
    inline.always(imply(other, ~falsified));
  }
  return NO_CLAUSE;
}

function visitWatches(falsified: Lit): ClauseRef {
  const binaries = binariesOf(falsified);
  const span = watchesOf(falsified);
  const end = watchPool.start + span.end;
  let read = watchPool.start + span.start;
  let write = read;
  let conflict = NO_CLAUSE;
  work += 1 + i32((binaries.end - binaries.start + end - read) / BYTES_PER_WORK);

  while (read < end) {
    const blocker = changetype<Watch>(read).blocker;
    const reference = changetype<Watch>(read).clause;
    const kept = changetype<Watch>(write);
    kept.blocker = blocker;
    kept.clause = reference;
    read += WATCH_BYTES;
    write += WATCH_BYTES;
    if (valueOf(blocker) == TRUE) continue;

    work++;
    const clause = changetype<Clause>(arena.addressOf(reference));
    const other = clause.first ^ clause.second ^ falsified;
    if (valueOf(other) == TRUE) {
      kept.blocker = other;
      continue;
    }
    const at = findNotFalse(clause);
    if (at != 0) {
      const found = load<Lit>(at);
      clause.resume = i32(at - clause.addressOf(0)) >> 2;
      if (valueOf(found) == TRUE) {
        kept.blocker = found;
        continue;
      }
      clause.first = other;
      clause.second = found;
      store<Lit>(at, falsified);
      write -= WATCH_BYTES;
      inline.always(pushWatch(found, other, reference));
    } else if (valueOf(other) == UNASSIGNED) {
      kept.blocker = other;
      inline.always(imply(other, reference));
      if (isLate) levels[other >> 1] = inline.always(highestLevelIn(reference));
    } else {
      conflict = reference;
      break;
    }
  }
  for (; read < end; read += WATCH_BYTES, write += WATCH_BYTES) store<u64>(write, load<u64>(read));
  span.end = write - watchPool.start;
  return conflict;
}

function highestLevelIn(clause: ClauseRef): i32 {
  let highest = 0;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    highest = max(highest, levels[arena[at] >> 1]);
  }
  return highest;
}

/** The address of an unwatched literal that is not false, or 0. */
function findNotFalse(clause: Clause): usize {
  const resume = clause.addressOf(clause.resume);
  const end = clause.addressOf(LITS + clause.size);
  let at = resume;
  do {
    if (valueOf(load<Lit>(at)) != FALSE) return at;
    at += LIT_BYTES;
  } while (at < end);
  for (at = clause.addressOf(LITS + 2); at < resume; at += LIT_BYTES) {
    if (valueOf(load<Lit>(at)) != FALSE) return at;
  }
  return 0;
}
