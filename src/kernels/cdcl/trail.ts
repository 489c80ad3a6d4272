import { assert } from '../../shared/base/assert.js';
import type { Lit, Var } from '../../shared/problem/literals.js';
import {
  FALSE,
  LEVEL_ENDS,
  LEVELS,
  NO_REASON,
  REASONS,
  TRAIL,
  TRUE,
  UNASSIGNED,
  VALUES,
} from './assembly/layout.js';
import type { Machine } from './machine.js';

export { FALSE, NO_REASON, TRUE, UNASSIGNED };

/**
 * Why a literal is true. If positive, a clause in the arena, whose literals of other variables are
 * all false; it need not hold the literal itself, so that many can share it. If negative, `~lit`
 * for the false literal of a binary clause.
 */
export type Reason = number;

const NEVER = 2 ** 30 - 1;

/** The partial assignment, in the order it was made. Adding variables replaces the arrays. */
export class Trail {
  /** By literal. */
  values!: Int8Array;
  /** By variable, and meaningful only while it is assigned. */
  levels!: Int32Array;
  reasons!: Int32Array;

  lits!: Int32Array;
  size = 0;
  /** The literals before this index have been propagated. */
  head = 0;
  level = 0;
  /** `levelEnds[n]` is the size at which level n + 1 began, and so the index of its decision. */
  levelEnds!: Int32Array;
  /** Literals of lower levels may lie among those of this level and the later ones. */
  private mixedFrom = NEVER;

  constructor(private readonly machine: Machine) {
    machine.keepCurrent(() => {
      this.values = machine.view(Int8Array, VALUES);
      this.levels = machine.view(Int32Array, LEVELS);
      this.reasons = machine.view(Int32Array, REASONS);
      this.lits = machine.view(Int32Array, TRAIL);
      this.levelEnds = machine.view(Int32Array, LEVEL_ENDS);
    });
  }

  assign(lit: Lit, reason: Reason): void {
    assert(this.values[lit] === UNASSIGNED, 'a variable is assigned once');
    this.values[lit] = TRUE;
    this.values[lit ^ 1] = FALSE;
    this.levels[lit >> 1] = this.level;
    this.reasons[lit >> 1] = reason;
    this.lits[this.size++] = lit;
  }

  /** Like `assign`, for a literal that follows from `level` already. */
  assignAt(level: number, lit: Lit, reason: Reason): void {
    assert(level === this.level || level > 0, 'level 0 is all at the start of the trail');
    this.assign(lit, reason);
    this.levels[lit >> 1] = level;
    if (level < this.level) this.mixedFrom = Math.min(this.mixedFrom, this.level);
  }

  /** Whether the levels rise along the trail. Only chronological backtracking mixes them. */
  isOrdered(): boolean {
    return this.mixedFrom === NEVER;
  }

  /** Opens a level with `lit`. */
  decide(lit: Lit): void {
    this.levelEnds[this.level++] = this.size;
    this.assign(lit, NO_REASON);
  }

  decisionAt(level: number): Lit {
    assert(level >= 1 && level <= this.level, 'only an open level has a decision');
    return this.lits[this.levelEnds[level - 1]];
  }

  trueLitOf(variable: Var): Lit {
    assert(
      this.values[variable << 1] !== UNASSIGNED,
      'only an assigned variable has a true literal',
    );
    return (variable << 1) | (this.values[variable << 1] === TRUE ? 0 : 1);
  }

  /** The value of `lit` at level 0. */
  rootValue(lit: Lit): number {
    return this.levels[lit >> 1] === 0 ? this.values[lit] : UNASSIGNED;
  }

  rootSize(): number {
    return this.level === 0 ? this.size : this.levelEnds[0];
  }

  /**
   * Unassigns the levels above `level` and tells no heuristic, which suits tentative assignments.
   * If a branching variable was picked while those levels stood, it would be lost to its order.
   */
  undo(level: number): void {
    if (level >= this.level) return;
    assert(
      level === 0 || level >= this.mixedFrom || this.isOrdered(),
      'tentative levels are in order',
    );
    this.machine.routines.unassignAll(this.levelEnds[level], this.size);
    this.shorten(level, this.levelEnds[level]);
  }

  /** Drops the levels above `level`, now unassigned. What has moved down must propagate again. */
  shorten(level: number, size: number): void {
    const end = this.levelEnds[level];
    if (level < this.mixedFrom) {
      let at = end;
      while (at < size && this.levels[this.lits[at] >> 1] === level) at++;
      this.mixedFrom = at < size ? level : NEVER;
    }
    this.size = size;
    this.head = Math.min(this.head, end);
    this.level = level;
  }
}
