/**
 * The clause database. A binary clause exists only as an entry in a list of each literal. A
 * longer one is a record in the arena, and is on the watch lists of its first two literals.
 */
import { CHECKED } from '../../shared/base/assert.js';
import {
  ARENA,
  BINARY_CONFLICT,
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LBD_SHIFT,
  LEARNT,
  LITS,
  NO_REASON,
  RESUME,
  SIZE,
  UNWATCHED,
  USED,
} from './assembly/layout.js';
import type { Machine, Routines } from './machine.js';
import type { Reason, Trail } from './trail.js';

export { LITS, NO_CLAUSE, SIZE } from './assembly/layout.js';

/** The index of a record in the arena. Compaction changes it. */
export type ClauseRef = number;

const MAX_LBD = 1 << 20;
/** A region that grows takes a quarter more than it needs. */
const HEADROOM = 1.25;

export class Clauses {
  /** Adding a clause or a variable may replace it, and spoil the old one. */
  arena!: Int32Array;
  arenaEnd = FIRST_CLAUSE;
  /** Arena words that temporary clauses took since the last compaction. */
  temporaryWords = 0;
  private readonly routines: Routines;

  constructor(machine: Machine) {
    this.routines = machine.routines;
    this.routines.growArena(FIRST_CLAUSE);
    machine.keepCurrent(() => (this.arena = machine.view(Int32Array, ARENA)));
    this.arena[BINARY_CONFLICT + SIZE] = 2;
  }

  /** Watches the first two literals, and returns the clause as a reason for the first. */
  add(lits: Int32Array, size: number, flags: number): Reason {
    if (size === 1) return NO_REASON;
    if (size === 2) {
      this.routines.addBinary(lits[0], lits[1]);
      return ~lits[1];
    }
    const clause = this.allocate(lits, size, flags);
    this.routines.watch(clause);
    return clause;
  }

  /** For the checked build. */
  areSatisfied(varCount: number): boolean {
    return this.routines.areSatisfied(this.arenaEnd, varCount) !== 0;
  }

  /**
   * A clause of any size that never propagates, to serve as a conflict or a reason. It lasts while
   * it is a reason, and otherwise until the solver next does maintenance.
   */
  addTemporary(lits: Int32Array, size: number): ClauseRef {
    this.temporaryWords += LITS + size;
    return this.allocate(lits, size, GARBAGE | UNWATCHED);
  }

  /** The record after `clause`, or `arenaEnd`. */
  next(clause: ClauseRef): ClauseRef {
    return clause + LITS + this.arena[clause + SIZE];
  }

  /** The memory that the clauses need. What compaction frees is used again, but never returned. */
  bytes(): number {
    return HEADROOM * (4 * this.arenaEnd + this.routines.listBytes());
  }

  /** Works at any level. Post: the trail's reasons are the only clause references still valid. */
  compact(trail: Trail, varCount: number): void {
    this.arenaEnd = this.routines.compact(this.arenaEnd, trail.rootSize(), trail.size, varCount);
    this.temporaryWords = 0;
    if (CHECKED) this.routines.checkTrail(trail.level, trail.size);
  }

  checkWatches(varCount: number): void {
    this.routines.checkWatches(this.arenaEnd, varCount);
  }

  private allocate(lits: Int32Array, size: number, flags: number): ClauseRef {
    const clause = this.arenaEnd;
    this.arenaEnd += LITS + size;
    if (this.arenaEnd > this.arena.length) this.routines.growArena(this.arenaEnd);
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
