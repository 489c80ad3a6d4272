import { withCapacity } from '../shared/base/arrays.js';
import { assert } from '../shared/base/assert.js';
import { type Lit, varOf } from '../shared/problem/literals.js';
import type { Problem } from '../shared/problem/problem.js';
import type { Occurrences } from './occurrences.js';
import type { SimplifyCounters } from './options.js';
import { Reconstruction } from './reconstruction.js';
import { RowStore } from './row-store.js';
import type { Work } from './work.js';

/**
 * The formula while it is being simplified. Clause `c` is the `sizes[c]` literals from
 * `lits[starts[c]]`; it shrinks in place, and size 0 means removed. A live clause is in the
 * occurrence lists of exactly its literals, and a removed one may linger in any list.
 */
export class ClauseStore {
  readonly varCount: number;
  clauseCount: number;
  starts: Int32Array;
  sizes: Int32Array;
  lits: Int32Array;
  isHard: Uint8Array;
  /** All soft clauses lie in this range, and `weights` means something for them alone. */
  readonly softStart: number;
  readonly softEnd: number;
  readonly weights: BigUint64Array;

  /** Whether any clause is or ever was hard. */
  hasHard: boolean;
  /** The cost that every model pays on top of the clauses. */
  offset = 0n;
  /** The hard clauses have no model. */
  refuted = false;
  /** Hard clauses that have become units and await propagation. */
  readonly units: number[] = [];
  /** Some soft clause has changed since equal ones were last merged. */
  softChanged = true;
  readonly reconstruction = new Reconstruction();
  readonly rows: RowStore | undefined;

  /** Scratch space: a literal is marked if its entry equals the latest `newMark()`. */
  readonly marks: Int32Array;
  private mark = 0;

  /** Takes over the arrays of `problem`. Post: `admit` is still to be called on each clause. */
  constructor(
    problem: Problem,
    readonly occurrences: Occurrences,
    readonly work: Work,
    readonly counters: SimplifyCounters,
  ) {
    this.varCount = problem.varCount;
    this.clauseCount = problem.clauseCount;
    this.starts = problem.starts;
    this.sizes = new Int32Array(problem.clauseCount);
    this.lits = problem.lits;
    this.isHard = new Uint8Array(problem.clauseCount).fill(1, 0, problem.hardCount);
    this.hasHard = problem.hardCount > 0;
    this.softStart = problem.hardCount;
    this.softEnd = problem.clauseCount;
    this.weights = problem.exactWeights;
    this.rows = problem.rows && new RowStore(problem.rows, work);
    this.marks = new Int32Array(2 * problem.varCount);
  }

  /** Brings a clause to life with all the literals up to the start of the next. */
  admit(clause: number): void {
    const size = (this.sizes[clause] = this.starts[clause + 1] - this.starts[clause]);
    if (size === 1 && this.isHard[clause]) this.units.push(clause);
  }

  isSoft(clause: number): boolean {
    return this.sizes[clause] > 0 && !this.isHard[clause];
  }

  /** The other literal of a binary clause. */
  partner(clause: number, lit: Lit): Lit {
    const start = this.starts[clause];
    assert(this.sizes[clause] === 2, 'only a binary clause has a partner');
    return this.lits[start] ^ this.lits[start + 1] ^ lit;
  }

  newMark(): number {
    return ++this.mark;
  }

  /** Marks the literals of `clause` and no others, and returns the mark. */
  markClause(clause: number): number {
    const { lits, marks } = this;
    const mark = this.newMark();
    const start = this.starts[clause];
    for (let at = start + this.sizes[clause] - 1; at >= start; at--) marks[lits[at]] = mark;
    return mark;
  }

  /** Adds `lits[from]` up to `lits[to]` as a hard clause. */
  addHard(lits: readonly Lit[], from: number, to: number): void {
    if (from === to) {
      this.refuted = true;
      return;
    }
    assert(
      new Set(lits.slice(from, to).map(varOf)).size === to - from,
      'no variable repeats in a clause',
    );
    const clause = this.clauseCount++;
    this.starts = withCapacity(this.starts, clause + 2);
    this.sizes = withCapacity(this.sizes, clause + 1);
    this.isHard = withCapacity(this.isHard, clause + 1);
    let end = this.starts[clause];
    this.lits = withCapacity(this.lits, end + to - from);
    for (let at = from; at < to; at++) {
      this.lits[end++] = lits[at];
      this.occurrences.add(lits[at], clause);
    }
    this.starts[clause + 1] = end;
    this.isHard[clause] = 1;
    this.admit(clause);
  }

  harden(clause: number): void {
    assert(this.isSoft(clause), 'only a live soft clause is hardened');
    this.hasHard = true;
    this.isHard[clause] = 1;
    if (this.sizes[clause] === 1) this.units.push(clause);
  }

  remove(clause: number): void {
    this.sizes[clause] = 0;
  }

  /** Records that a clause now consists of its first `size` literals; with none it is false. */
  resize(clause: number, size: number): void {
    assert(size <= this.sizes[clause], 'a clause only shrinks');
    this.sizes[clause] = size;
    if (this.isHard[clause]) {
      if (size === 0) this.refuted = true;
      if (size === 1) this.units.push(clause);
    } else {
      if (size === 0) this.offset += this.weights[clause];
      this.softChanged = true;
    }
  }

  /** Takes `lit` out of `clause`. */
  strengthen(clause: number, lit: Lit): void {
    const start = this.starts[clause];
    const size = this.sizes[clause] - 1;
    this.lits[this.lits.indexOf(lit, start)] = this.lits[start + size];
    this.work.ticks += this.occurrences.count(lit) >> 3;
    this.occurrences.remove(lit, clause);
    this.resize(clause, size);
  }

  /** For the checked build. */
  checkInvariants(): void {
    const { lits, starts, sizes, occurrences } = this;
    const listed = new Int32Array(this.clauseCount);
    for (let lit = 0; lit < 2 * this.varCount; lit++) {
      for (let at = occurrences.starts[lit]; at < occurrences.ends[lit]; at++) {
        listed[occurrences.clauses[at]]++;
      }
    }
    for (let clause = 0; clause < this.clauseCount; clause++) {
      if (sizes[clause] === 0) continue;
      assert(listed[clause] === sizes[clause], 'a live clause is in one list for each literal');
      assert(this.isHard[clause] || this.weights[clause] > 0n, 'a soft clause has a weight');
      const mark = this.markClause(clause);
      for (let at = starts[clause]; at < starts[clause] + sizes[clause]; at++) {
        assert(this.marks[lits[at] ^ 1] !== mark, 'no clause is a tautology');
      }
    }
  }
}
