import { type Assignment, isTrue, type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { signOf, spinOf } from './quadratic-form.js';

/** A partial assignment that is closed under unit propagation of the hard clauses. */
export class Trail {
  /** By spin: 1, -1, or 0 while it is free. */
  readonly spins: Int8Array;
  size = 0;
  private readonly lits: Int32Array;
  /** By literal: the hard clauses that have it. */
  private readonly occurrences: number[][];

  constructor(private readonly problem: Problem) {
    const { varCount, hardCount, starts, lits } = problem;
    this.spins = new Int8Array(varCount + 1);
    this.spins[0] = 1;
    this.lits = new Int32Array(varCount);
    this.occurrences = Array.from({ length: 2 * varCount }, () => []);
    for (let clause = 0; clause < hardCount; clause++) {
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        this.occurrences[lits[at]].push(clause);
      }
    }
  }

  /** 1 if true, -1 if false, 0 if free. */
  valueOf(lit: Lit): number {
    return (this.spins[spinOf(lit)] * signOf(lit)) | 0;
  }

  isInHardClause(lit: Lit): boolean {
    return this.occurrences[lit].length > 0;
  }

  /** Makes `lit` true with all that follows. After a conflict it returns false, and must be undone. */
  assume(lit: Lit): boolean {
    if (this.valueOf(lit) !== 0) return this.valueOf(lit) > 0;
    let next = this.size;
    this.push(lit);
    while (next < this.size) {
      for (const clause of this.occurrences[this.lits[next++] ^ 1]) {
        if (!this.propagate(clause)) return false;
      }
    }
    return true;
  }

  undoTo(size: number): void {
    while (this.size > size) this.spins[spinOf(this.lits[--this.size])] = 0;
  }

  /** Whether the hard clauses still hold in `model` when its true literal `lit` becomes false. */
  mayFalsify(model: Assignment, lit: Lit): boolean {
    const { starts, lits } = this.problem;
    for (const clause of this.occurrences[lit]) {
      let at = starts[clause];
      while (at < starts[clause + 1] && (lits[at] === lit || !isTrue(model, lits[at]))) at++;
      if (at === starts[clause + 1]) return false;
    }
    return true;
  }

  private push(lit: Lit): void {
    this.spins[spinOf(lit)] = signOf(lit);
    this.lits[this.size++] = lit;
  }

  /** Asserts the clause's last free literal, if it is down to one. False if all are false. */
  private propagate(clause: number): boolean {
    const { starts, lits } = this.problem;
    let free = NO_LIT;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      const value = this.valueOf(lits[at]);
      if (value < 0) continue;
      if (value > 0 || free !== NO_LIT) return true;
      free = lits[at];
    }
    if (free !== NO_LIT) this.push(free);
    return free !== NO_LIT;
  }
}
