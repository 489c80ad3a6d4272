/** What keeps the flow of shared clauses useful: each one slows all of its receivers down. */
import type { CdclOptions } from './options.js';

const MAX_SIZE = 32;
/** Clauses up to this LBD are always considered. */
const LEAST_LBD_LIMIT = 2;
/** The limit on the LBD is reviewed after this much work, and the volume is for as much. */
const ROUND_WORK = 1_000_000;
/** More threads divide the volume of this many, so that what each has to take in stays the same. */
const FULL_SENDERS = 8;

/**
 * Fills a fixed volume with the best clauses, as HordeSat does (Balyo, Sanders and Sinz). The limit
 * on the LBD falls after a round that ran out of room, and rises after one that left much of it.
 */
export class VolumeCap {
  private lbdLimit = LEAST_LBD_LIMIT + 1;
  /** In literals. Below 0, it tells how much was turned away. */
  private room: number;
  private roundEnd = ROUND_WORK;
  private readonly volume: number;

  constructor(
    private readonly options: CdclOptions,
    threads: number,
  ) {
    this.room = this.volume = options.shareVolume * Math.min(1, FULL_SENDERS / threads);
  }

  considers(size: number, lbd: number): boolean {
    return (
      size === 2 || (size <= MAX_SIZE && lbd <= Math.min(this.lbdLimit, this.options.shareLbd))
    );
  }

  /** Binary clauses are free. */
  admits(size: number): boolean {
    return size === 2 || (this.room -= size) >= 0;
  }

  refill(work: number): void {
    if (work < this.roundEnd) return;
    const { volume, options } = this;
    if (this.room < 0) this.lbdLimit = Math.max(this.lbdLimit - 1, LEAST_LBD_LIMIT);
    if (this.room > volume / 2) this.lbdLimit = Math.min(this.lbdLimit + 1, options.shareLbd);
    this.room = volume;
    this.roundEnd = work + ROUND_WORK;
  }
}

const SLOT_BITS = 14;

/** Remembers recent clauses by a hash. To take a new clause for an old one costs only speed. */
export class DuplicateFilter {
  private readonly hashes = new Int32Array(1 << SLOT_BITS);

  /** Says whether the clause is new. The order of its literals does not matter. */
  add(lits: Int32Array, size: number): boolean {
    let hash = 0;
    for (let i = 0; i < size; i++) {
      const mixed = Math.imul(lits[i] + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
    const slot = hash >>> (32 - SLOT_BITS);
    if (this.hashes[slot] === hash) return false;
    this.hashes[slot] = hash;
    return true;
  }
}
