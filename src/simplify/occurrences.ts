import { withCapacity } from '../shared/base/arrays.js';
import { assert } from '../shared/base/assert.js';
import type { Clauses } from '../shared/problem/formula.js';
import type { Lit } from '../shared/problem/literals.js';
import type { Sliced, Work } from './work.js';

/**
 * The clauses of literal `lit` are `clauses[starts[lit]]` up to, but without, `clauses[ends[lit]]`.
 * A list that outgrows its room moves to the end of the array.
 */
export class Occurrences {
  clauses: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly limits: Int32Array;
  private used = 0;

  private constructor(varCount: number, literalCount: number) {
    // Spare room costs no memory until it is written to, and mostly saves a copy of the whole.
    this.clauses = new Int32Array(literalCount + (literalCount >> 1));
    this.starts = new Int32Array(2 * varCount);
    this.ends = new Int32Array(2 * varCount);
    this.limits = new Int32Array(2 * varCount);
  }

  static *of({ varCount, clauseCount, starts, lits }: Clauses, work: Work): Sliced<Occurrences> {
    const lists = new Occurrences(varCount, starts[clauseCount]);
    const { clauses, ends, limits } = lists;
    yield* work.range(0, clauseCount, (clause) => {
      for (let at = starts[clause]; at < starts[clause + 1]; at++) limits[lits[at]]++;
    });
    yield* work.range(0, 2 * varCount, (lit) => lists.reserve(lit, limits[lit]));
    yield* work.range(0, clauseCount, (clause) => {
      for (let at = starts[clause]; at < starts[clause + 1]; at++)
        clauses[ends[lits[at]]++] = clause;
    });
    return lists;
  }

  count(lit: Lit): number {
    return this.ends[lit] - this.starts[lit];
  }

  add(lit: Lit, clause: number): void {
    if (this.ends[lit] === this.limits[lit]) this.relocate(lit);
    this.clauses[this.ends[lit]++] = clause;
  }

  /** Moves the list's last clause into the gap. */
  remove(lit: Lit, clause: number): void {
    const { clauses } = this;
    const at = clauses.indexOf(clause, this.starts[lit]);
    assert(at >= 0 && at < this.ends[lit], 'a clause is in the list that it leaves');
    clauses[at] = clauses[--this.ends[lit]];
  }

  private reserve(lit: Lit, room: number): void {
    this.starts[lit] = this.ends[lit] = this.used;
    this.limits[lit] = this.used += room;
  }

  private relocate(lit: Lit): void {
    const start = this.starts[lit];
    const count = this.count(lit);
    this.reserve(lit, 2 * count + 2);
    this.clauses = withCapacity(this.clauses, this.used);
    this.clauses.copyWithin(this.starts[lit], start, start + count);
    this.ends[lit] += count;
  }
}
