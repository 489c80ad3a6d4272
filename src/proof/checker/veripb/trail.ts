import { withCapacity } from '../../../shared/base/arrays.js';
import type { Lit, Var } from '../../../shared/problem/literals.js';

export const TRUE = 1;
export const UNASSIGNED = 0;
export const FALSE = -1;

/** The literals that unit propagation has set, in order. */
export class Trail {
  /** By literal. */
  values = new Int8Array(0);
  lits = new Int32Array(0);
  size = 0;
  varCount = 0;

  newVar(): Var {
    this.lits = withCapacity(this.lits, this.varCount + 1);
    this.values = withCapacity(this.values, 2 * this.varCount + 2);
    return this.varCount++;
  }

  /** Returns false if `lit` is false. */
  assign(lit: Lit): boolean {
    const { values } = this;
    if (values[lit] !== UNASSIGNED) return values[lit] === TRUE;
    values[lit] = TRUE;
    values[lit ^ 1] = FALSE;
    this.lits[this.size++] = lit;
    return true;
  }

  undo(size: number): void {
    const { values, lits } = this;
    for (let at = size; at < this.size; at++) values[lits[at]] = values[lits[at] ^ 1] = UNASSIGNED;
    this.size = size;
  }
}
