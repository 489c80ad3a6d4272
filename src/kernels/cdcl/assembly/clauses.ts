/** The arena of `../clauses.ts`, and each literal's lists of binary clauses and of watches. */
import { ARENA, BINARIES, LITS, SIZE, SPANS, WATCHES } from './layout';
import { Region } from './memory';
import { Lit } from './trail';

export type ClauseRef = i32;

export const LIT_BYTES: usize = sizeof<Lit>();
export const WATCH_BYTES: usize = offsetof<Watch>();
const FIRST_LIST_BYTES: usize = 16;

@unmanaged
export class Watch {
  /** A literal of the clause that may spare the visit by being true. */
  blocker: Lit;
  clause: ClauseRef;
}

/** Where a list lies in its pool, in bytes. A full list moves to the end of the pool. */
@unmanaged
export class Span {
  start: usize;
  end: usize;
  limit: usize;
}

const SPAN_BYTES = offsetof<Span>() as i32;

export const arena = changetype<Region<i32>>(ARENA);
export const binaryPool = changetype<Region<u8>>(BINARIES);
export const watchPool = changetype<Region<u8>>(WATCHES);
/** A literal's two spans are neighbours, since propagation reads one after the other. */
const spans = changetype<Region<u8>>(SPANS);
let binaryPoolEnd: usize = 0;
let watchPoolEnd: usize = 0;

export function reserveSpans(varCount: u64): void {
  spans.want(4 * SPAN_BYTES * varCount);
}

export function growArena(words: i32): void {
  arena.growTo(4 * (words as u64));
}

export function listBytes(): f64 {
  return (binaryPoolEnd + watchPoolEnd) as f64;
}

/** The other literal of each binary clause that holds `lit`. */
export function binariesOf(lit: Lit): Span {
  return changetype<Span>(spans.addressOf(2 * SPAN_BYTES * lit));
}

/** The watches to visit when `lit` becomes false. */
export function watchesOf(lit: Lit): Span {
  return changetype<Span>(changetype<usize>(binariesOf(lit)) + SPAN_BYTES);
}

/** The index past the clause's last literal, which is also the next record. */
export function endOf(clause: ClauseRef): i32 {
  return clause + LITS + arena[clause + SIZE];
}

export function addBinary(first: Lit, second: Lit): void {
  pushBinary(first, second);
  pushBinary(second, first);
}

/** Lays out empty lists of binary clauses in order. Each span's `end` counts those to come. */
export function layOutBinaries(litCount: i32): void {
  binaryPoolEnd = 0;
  for (let lit = 0; lit < litCount; lit++) {
    const span = binariesOf(lit);
    span.limit = binaryPoolEnd + LIT_BYTES * span.end;
    span.start = span.end = binaryPoolEnd;
    binaryPoolEnd = span.limit;
  }
  if (binaryPoolEnd > binaryPool.bytes) binaryPool.growTo(binaryPoolEnd);
}

export function watch(clause: ClauseRef): void {
  const first = arena[clause + LITS];
  const second = arena[clause + LITS + 1];
  pushWatch(first, second, clause);
  pushWatch(second, first, clause);
}

/** Moves no region, since the watches come last. */
export function pushWatch(lit: Lit, blocker: Lit, clause: ClauseRef): void {
  const span = watchesOf(lit);
  if (span.end == span.limit) watchPoolEnd = relocate(span, watchPool, watchPoolEnd);
  const end = span.end;
  const added = changetype<Watch>(watchPool.start + end);
  added.blocker = blocker;
  added.clause = clause;
  span.end = end + WATCH_BYTES;
}

/** Lays out empty watch lists in order. Each span's `end` counts the watches to come. */
export function layOutWatches(litCount: i32): void {
  watchPoolEnd = 0;
  for (let lit = 0; lit < litCount; lit++) {
    const span = watchesOf(lit);
    // Half as much again, so that few lists have to move at once.
    const capacity = span.end + ((span.end + 1) >> 1);
    span.start = span.end = watchPoolEnd;
    watchPoolEnd += WATCH_BYTES * capacity;
    span.limit = watchPoolEnd;
  }
  if (watchPoolEnd > watchPool.bytes) watchPool.growTo(watchPoolEnd);
}

function pushBinary(lit: Lit, other: Lit): void {
  const span = binariesOf(lit);
  if (span.end == span.limit) binaryPoolEnd = relocate(span, binaryPool, binaryPoolEnd);
  store<Lit>(binaryPool.start + span.end, other);
  span.end += LIT_BYTES;
}

/** Moves a list to `poolEnd` with twice the room, and returns the pool's new end. */
function relocate(span: Span, pool: Region<u8>, poolEnd: usize): usize {
  const length = span.end - span.start;
  const limit = (poolEnd as u64) + max<u64>(FIRST_LIST_BYTES, 2 * (length as u64));
  if (limit > pool.bytes) pool.growTo(limit);
  // Most lists are too short to repay the call that `memory.copy` makes.
  for (let at: usize = 0; at < length; at += sizeof<u64>()) {
    store<u64>(pool.start + poolEnd + at, load<u64>(pool.start + span.start + at));
  }
  span.start = poolEnd;
  span.end = poolEnd + length;
  span.limit = limit as usize;
  return span.limit;
}
