/**
 * The memory is a row of regions without gaps. One grows by sliding the later ones up, so nothing
 * is ever left behind, and everything in them refers to other things by offset.
 */
import { outOfMemory, regionsMoved } from './host';
import { REGION_RECORD, VALUES, WATCHES } from './layout';

const PAGE_SHIFT = 16;
const ADDRESS_LIMIT: u64 = (1 << 32) - (1 << PAGE_SHIFT);
const ALIGNMENT: u64 = 16;

/** The compiler puts its static data, such as the texts of assertions, after the records. */
const STATIC_DATA = 1024;
export const SCRATCH: usize = 15 * 1024;
export const SCRATCH_BYTES: usize = 1024;
export const FIRST_REGION: usize = SCRATCH + SCRATCH_BYTES;

/** An array whose new items are zero. */
@unmanaged
export class Region<T> {
  start: usize;
  bytes: usize;
  wantedBytes: u64;

  @inline @operator('[]') get(index: i32): T {
    return load<T>(this.addressOf(index));
  }

  @inline @operator('[]=') set(index: i32, item: T): void {
    store<T>(this.addressOf(index), item);
  }

  @inline addressOf(index: i32): usize {
    return this.start + ((index as usize) << alignof<T>());
  }

  /** Takes effect at the next `arrange`. */
  want(length: u64): void {
    this.wantedBytes = (length * sizeof<T>() + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
    assert(this.wantedBytes >= this.bytes, 'no region shrinks');
  }

  reserve(length: i32): void {
    const bytes = (length as u64) * sizeof<T>();
    if (bytes > this.bytes) this.growTo(bytes);
  }

  /** Leaves headroom in proportion to the region and to what it moves, so moves stay rare. */
  growTo(bytes: u64): void {
    const moved = endOfRegions() - this.start - this.bytes;
    this.want((bytes + max(bytes >> 2, moved >> 4) + 1024) / sizeof<T>());
    arrange();
  }
}

export function setResult(word: i32, value: i32): void {
  store<i32>(word << 2, value);
}

export function resultAt(word: i32): i32 {
  return load<i32>(word << 2);
}

export function addToResult(word: i32, amount: i32): void {
  setResult(word, resultAt(word) + amount);
}

export function startOf(id: i32): f64 {
  return regionAt(id).start as f64;
}

export function bytesOf(id: i32): f64 {
  return regionAt(id).bytes as f64;
}

/** Gives every region the size that it wants. */
export function arrange(): void {
  assert(WATCHES + REGION_RECORD <= STATIC_DATA && __heap_base <= SCRATCH, 'static data has room');
  let wantedEnd: u64 = FIRST_REGION;
  for (let id = VALUES; id <= WATCHES; id += REGION_RECORD) {
    wantedEnd += regionAt(id).wantedBytes;
  }
  if (wantedEnd > ADDRESS_LIMIT) outOfMemory();
  const missingPages = i32(wantedEnd >> PAGE_SHIFT) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) outOfMemory();

  // Pages past the old end are zero already, and cost nothing until they are touched.
  const untouched = endOfRegions();
  let end = wantedEnd as usize;
  for (let id = WATCHES; id >= VALUES; id -= REGION_RECORD) {
    const moving = regionAt(id);
    const start = end - (moving.wantedBytes as usize);
    if (start != moving.start) memory.copy(start, moving.start, moving.bytes);
    const added = start + moving.bytes;
    if (added < untouched) memory.fill(added, 0, min(end, untouched) - added);
    moving.start = start;
    moving.bytes = end - start;
    end = start;
  }
  regionsMoved();
}

function endOfRegions(): usize {
  const last = regionAt(WATCHES);
  return last.start + last.bytes;
}

function regionAt(id: i32): Region<u8> {
  return changetype<Region<u8>>(id);
}
