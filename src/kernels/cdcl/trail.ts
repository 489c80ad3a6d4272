import { withCapacity } from '../../shared/arrays.js';
import type { Lit, Var } from '../../shared/literals.js';

export const TRUE = 1;
export const FALSE = -1;
export const UNASSIGNED = 0;

/**
 * Why a literal is true. If positive, a clause in the arena, whose literals of other variables are
 * all false; it need not hold the literal itself, so that many can share it. If negative, `~lit`
 * for the false literal of a binary clause.
 */
export type Reason = number;
export const NO_REASON = 0;

/** The partial assignment, in the order it was made. Adding variables replaces the arrays. */
export class Trail {
  /** By literal. */
  values = new Int8Array(0);
  /** By variable, and meaningful only while it is assigned. */
  levels = new Int32Array(0);
  reasons = new Int32Array(0);

  lits = new Int32Array(0);
  size = 0;
  /** The literals before this index have been propagated. */
  head = 0;
  level = 0;
  /** `levelEnds[n]` is the size at which level n + 1 began, and so the index of its decision. */
  levelEnds = new Int32Array(0);

  reserveVariables(count: number): void {
    this.values = withCapacity(this.values, 2 * count);
    this.levels = withCapacity(this.levels, count);
    this.reasons = withCapacity(this.reasons, count);
    this.lits = withCapacity(this.lits, count);
    this.levelEnds = withCapacity(this.levelEnds, count + 1);
  }

  /** Pre: `lit` is unassigned. */
  assign(lit: Lit, reason: Reason): void {
    this.values[lit] = TRUE;
    this.values[lit ^ 1] = FALSE;
    this.levels[lit >> 1] = this.level;
    this.reasons[lit >> 1] = reason;
    this.lits[this.size++] = lit;
  }

  /** Opens a level with `lit`. Pre: it is unassigned, and the trail is propagated. */
  decide(lit: Lit): void {
    this.levelEnds[this.level++] = this.size;
    this.assign(lit, NO_REASON);
  }

  /** Pre: 1 <= level <= this.level. */
  decisionAt(level: number): Lit {
    return this.lits[this.levelEnds[level - 1]];
  }

  /** Pre: `variable` is assigned. */
  trueLitOf(variable: Var): Lit {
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
   * Pre: no branching variable was picked while those levels stood.
   */
  undo(level: number): void {
    if (level >= this.level) return;
    const { values, lits } = this;
    const end = this.levelEnds[level];
    for (let at = this.size - 1; at >= end; at--) {
      const lit = lits[at];
      values[lit] = values[lit ^ 1] = UNASSIGNED;
    }
    this.size = end;
    this.head = Math.min(this.head, end);
    this.level = level;
  }
}
