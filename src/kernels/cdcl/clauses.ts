/**
 * The clause database. A binary clause exists only as two entries in `binaries`. A longer one is a
 * record in the arena, and is on the watch lists of its first two literals.
 */
import { withCapacity } from '../../shared/arrays.js';
import type { Lit } from '../../shared/literals.js';
import { FlatLists } from './flat-lists.js';

/** The index of a record in the arena. Compaction changes it. */
export type ClauseRef = number;
export const NO_CLAUSE = 0;

/** The words of a record. `RESUME` is where the last search for a new watch ended. */
export const FLAGS = 0;
export const RESUME = 1;
export const SIZE = 2;
export const LITS = 3;

/** The bits of `FLAGS`. The LBD lies above them. */
export const LEARNT = 1;
/** It goes at the next compaction at which it is not a reason. Until then it is still valid. */
export const GARBAGE = 2;
export const UNWATCHED = 4;
export const VIVIFIED = 8;
/** Set when the clause takes part in a conflict; each reduction clears one of the two. */
export const USED = 16;
export const USED_EARLIER = 32;
export const LBD_SHIFT = 6;
export const FLAG_MASK = (1 << LBD_SHIFT) - 1;
export const MAX_LBD = 1 << 20;

/** A record that stands in for whichever binary clause is in conflict. */
export const BINARY_CONFLICT = 1;
export const FIRST_CLAUSE = BINARY_CONFLICT + LITS + 2;

/** A watch is a literal of the clause that may spare the visit by being true, then the clause. */
export const BLOCKER = 0;
export const WATCHED = 1;
export const WATCH_WORDS = 2;

export class Clauses {
  /** Replaced when it grows. */
  arena = new Int32Array(1024);
  arenaEnd = FIRST_CLAUSE;
  /** By literal: the other literal of each binary clause that holds it. */
  readonly binaries = new FlatLists();
  /** By literal: the watches to visit when it becomes false. */
  readonly watches = new FlatLists();
  /** Arena words that temporary clauses took since the last compaction. */
  temporaryWords = 0;

  constructor() {
    this.arena[BINARY_CONFLICT + SIZE] = 2;
  }

  reserveVariables(count: number): void {
    this.binaries.reserveLists(2 * count);
    this.watches.reserveLists(2 * count);
  }

  addBinary(first: Lit, second: Lit): void {
    this.binaries.push(first, second);
    this.binaries.push(second, first);
  }

  /** Pre: size >= 3, and the first two literals are fit to be watched. */
  addLong(lits: Int32Array, size: number, flags: number): ClauseRef {
    const clause = this.allocate(lits, size, flags);
    this.watch(clause);
    return clause;
  }

  /**
   * A clause of any size that never propagates, to serve as a conflict or a reason. It lasts while
   * it is a reason, and otherwise until the solver next does maintenance.
   */
  addTemporary(lits: Int32Array, size: number): ClauseRef {
    this.temporaryWords += LITS + size;
    return this.allocate(lits, size, GARBAGE | UNWATCHED);
  }

  watch(clause: ClauseRef): void {
    const first = this.arena[clause + LITS];
    const second = this.arena[clause + LITS + 1];
    this.watches.pushPair(first, second, clause);
    this.watches.pushPair(second, first, clause);
  }

  /** The record after `clause`, or `arenaEnd`. */
  next(clause: ClauseRef): ClauseRef {
    return clause + LITS + this.arena[clause + SIZE];
  }

  bytes(): number {
    return 4 * (this.arena.length + this.binaries.items.length + this.watches.items.length);
  }

  /** Gives back the memory that compaction freed. */
  trim(): void {
    this.arena = this.arena.slice(0, this.arenaEnd + (this.arenaEnd >> 2));
    this.watches.trim();
  }

  private allocate(lits: Int32Array, size: number, flags: number): ClauseRef {
    const clause = this.arenaEnd;
    this.arenaEnd += LITS + size;
    if (this.arenaEnd > this.arena.length) this.arena = withCapacity(this.arena, this.arenaEnd);
    const { arena } = this;
    arena[clause + FLAGS] = flags;
    arena[clause + RESUME] = LITS + 2;
    arena[clause + SIZE] = size;
    for (let i = 0; i < size; i++) arena[clause + LITS + i] = lits[i];
    return clause;
  }
}

/** The flags of a clause that has just been learnt. */
export const learntFlags = (lbd: number): number =>
  LEARNT | USED | (Math.min(lbd, MAX_LBD) << LBD_SHIFT);
