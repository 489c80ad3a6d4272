/**
 * The way back from a simplified model (Järvisalo, Heule and Biere): a stack of clauses, each with
 * a literal to make true if the model, read from the newest clause to the oldest, falsifies it.
 */
import { withCapacity } from '../shared/base/arrays.js';
import type { Assignment, Lit } from '../shared/problem/literals.js';

export class Reconstruction {
  /** Each entry is [the clause's literals..., their number, the literal to make true]. */
  private words = new Int32Array(256);
  private length = 0;

  /** Unless one of `lits[from]` up to `lits[to]` is true, `repair` is to be made true. */
  pushClause(repair: Lit, lits: ArrayLike<Lit>, from = 0, to = lits.length): void {
    const words = (this.words = withCapacity(this.words, this.length + to - from + 2));
    for (let at = from; at < to; at++) words[this.length++] = lits[at];
    words[this.length++] = to - from;
    words[this.length++] = repair;
  }

  /** `lit` is to be made true, though older entries may overrule that. */
  pushUnit(lit: Lit): void {
    this.pushClause(lit, this.words, 0, 0);
  }

  /** Gives values to the variables that simplification removed. */
  extend(model: Assignment): void {
    const { words } = this;
    for (let top = this.length; top > 0;) {
      const repair = words[top - 1];
      const end = top - 2;
      top = end - words[end];
      let at = top;
      while (at < end && model[words[at] >> 1] === (words[at] & 1)) at++;
      if (at === end) model[repair >> 1] = (repair & 1) ^ 1;
    }
  }
}
