/**
 * For the techniques that watches cannot serve, the watch lists turn into full occurrence lists of
 * the clauses that are not learnt, and binary clauses into records. In place of a blocker, an entry
 * has the clause's signature: a bit for each variable, modulo 32. Compaction brings the watches back.
 */
import {
  addBinary,
  arena,
  binariesOf,
  binaryPool,
  ClauseRef,
  endOf,
  layOutBinaries,
  layOutWatches,
  LIT_BYTES,
  pushWatch,
  Watch,
  WATCH_BYTES,
  watchesOf,
  watchPool,
} from './clauses';
import {
  ARENA_END,
  CHECKSUMS,
  COUNTS,
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LEARNT,
  LITS,
  RESUME,
  SIZE,
  WORK_DONE,
} from './layout';
import { addToResult, Region, resultAt, setResult } from './memory';
import { Lit, Var } from './trail';

/** By literal: how many live clauses hold it. Its list keeps removed ones until `prune`. */
export const counts = changetype<Region<i32>>(COUNTS);
/** By variable: a hash of its clauses, by which a later round sees that they are the same. */
export const checksums = changetype<Region<i32>>(CHECKSUMS);

export function reserveOccurrences(varCount: u64): void {
  counts.want(2 * varCount);
  checksums.want(varCount);
}

export function arenaEnd(): ClauseRef {
  return resultAt(ARENA_END);
}

export function charge(work: i32): void {
  addToResult(WORK_DONE, work);
}

export function isLive(clause: ClauseRef): bool {
  return (arena[clause + FLAGS] & GARBAGE) == 0;
}

export function isListed(clause: ClauseRef): bool {
  return (arena[clause + FLAGS] & (GARBAGE | LEARNT)) == 0;
}

export function occurrencesOf(variable: Var): i32 {
  return counts[2 * variable] + counts[2 * variable + 1];
}

/** Valid until a clause is added. */
export function entryAt(lit: Lit, index: i32): Watch {
  return changetype<Watch>(watchPool.start + watchesOf(lit).start + WATCH_BYTES * index);
}

export function clauseAt(lit: Lit, index: i32): ClauseRef {
  return entryAt(lit, index).clause;
}

export function lengthOf(lit: Lit): i32 {
  return i32((watchesOf(lit).end - watchesOf(lit).start) / WATCH_BYTES);
}

/** Takes the removed clauses off the list of `lit`, and returns its length. */
export function prune(lit: Lit): i32 {
  const length = lengthOf(lit);
  if (length == counts[lit]) return length;
  let kept = 0;
  for (let i = 0; i < length; i++) {
    const entry = entryAt(lit, i);
    if (!isLive(entry.clause)) continue;
    store<u64>(changetype<usize>(entryAt(lit, kept++)), load<u64>(changetype<usize>(entry)));
  }
  assert(kept == counts[lit], 'a literal is counted once for each live clause');
  watchesOf(lit).end = watchesOf(lit).start + WATCH_BYTES * kept;
  charge(length);
  return kept;
}

export function signatureOf(clause: ClauseRef): i32 {
  let signature = 0;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    signature |= 1 << ((arena[at] >> 1) & 31);
  }
  return signature;
}

/** Appends a record, whose literals the caller must write. */
export function allocate(size: i32, flags: i32): ClauseRef {
  const clause = arenaEnd();
  const end = clause + LITS + size;
  arena.reserve(end);
  setResult(ARENA_END, end);
  arena[clause + FLAGS] = flags;
  arena[clause + RESUME] = LITS + 2;
  arena[clause + SIZE] = size;
  return clause;
}

export function list(clause: ClauseRef): void {
  const signature = tally(clause, 1);
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    pushWatch(arena[at], signature, clause);
  }
}

export function remove(clause: ClauseRef): void {
  assert(isLive(clause), 'a clause is removed once');
  if (isListed(clause)) tally(clause, -1);
  arena[clause + FLAGS] |= GARBAGE;
}

export function listOccurrences(varCount: i32): void {
  for (let lit = 0; lit < 2 * varCount; lit++) {
    recordBinaries(lit);
    counts[lit] = checksums[lit >> 1] = 0;
    watchesOf(lit).end = binariesOf(lit).end = 0;
  }
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (!isListed(clause)) continue;
    for (let at = clause + LITS; at < endOf(clause); at++) watchesOf(arena[at]).end += 1;
  }
  layOutWatches(2 * varCount);
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (isListed(clause)) list(clause);
  }
}

/** Moves the binary clauses back to their own lists. Compaction must follow. */
export function leaveOccurrences(varCount: i32): void {
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (arena[clause + SIZE] != 2 || !isLive(clause)) continue;
    binariesOf(arena[clause + LITS]).end += 1;
    binariesOf(arena[clause + LITS + 1]).end += 1;
  }
  layOutBinaries(2 * varCount);
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (arena[clause + SIZE] != 2 || !isLive(clause)) continue;
    arena[clause + FLAGS] |= GARBAGE;
    addBinary(arena[clause + LITS], arena[clause + LITS + 1]);
  }
}

function recordBinaries(lit: Lit): void {
  const span = binariesOf(lit);
  for (let at = span.start; at < span.end; at += LIT_BYTES) {
    const other = load<Lit>(binaryPool.start + at);
    if (other < lit) continue;
    const clause = allocate(2, 0);
    arena[clause + LITS] = lit;
    arena[clause + LITS + 1] = other;
  }
}

/** Returns the signature. */
function tally(clause: ClauseRef, change: i32): i32 {
  const signature = signatureOf(clause);
  const hash = change * (signature + arena[clause + SIZE]);
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    counts[arena[at]] += change;
    checksums[arena[at] >> 1] += hash;
  }
  charge(1);
  return signature;
}
