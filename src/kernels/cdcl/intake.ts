/** Takes a clause into the database at any level, without the literals that it does not need. */
import { withCapacity } from '../../shared/base/arrays.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Solver } from './solver.js';
import { FALSE, NO_REASON, TRUE } from './trail.js';

export class Intake {
  /** The clause being added, and by literal whether it is in there. */
  private pending = new Int32Array(0);
  private isPending = new Uint8Array(0);
  private size = 0;

  constructor(private readonly solver: Solver) {}

  reserveVariables(count: number): void {
    this.pending = withCapacity(this.pending, count);
    this.isPending = withCapacity(this.isPending, 2 * count);
  }

  /** Drops repeated literals and those that level 0 falsifies. Says whether the rest is of use. */
  read(lits: ArrayLike<Lit>, start: number, end: number): boolean {
    const { solver, pending, isPending } = this;
    const { trail } = solver;
    let size = 0;
    let satisfied = solver.inconsistent;
    for (let at = start; at < end && !satisfied; at++) {
      const lit = lits[at];
      assert(lit >= 0 && lit >> 1 < solver.varCount, 'a clause is over variables that exist');
      const value = trail.rootValue(lit);
      satisfied = value === TRUE || isPending[lit ^ 1] === 1;
      if (satisfied || value === FALSE || isPending[lit] === 1) continue;
      isPending[lit] = 1;
      pending[size++] = lit;
    }
    for (let i = 0; i < size; i++) isPending[pending[i]] = 0;
    solver.charge(end - start);
    this.size = size;
    return !satisfied;
  }

  /** Stores what was read. It backtracks only as far as it must to watch it. */
  store(flags: number): void {
    const { solver, pending, size } = this;
    if (size === 0) return solver.refute();
    if (size === 1) {
      solver.backtrack(0);
      return solver.trail.assign(pending[0], NO_REASON);
    }
    if (solver.trail.level > 0) {
      this.freeWatch(0);
      this.freeWatch(1);
    }
    solver.clauses.add(pending, size, flags);
  }

  /** Brings a literal that is not false to `pending[slot]`, by backtracking if there is none. */
  private freeWatch(slot: number): void {
    const { pending, size, solver } = this;
    const { values, levels } = solver.trail;
    let best = slot;
    for (let i = slot + 1; i < size && values[pending[best]] === FALSE; i++) {
      const isLater = levels[pending[i] >> 1] > levels[pending[best] >> 1];
      if (values[pending[i]] !== FALSE || isLater) best = i;
    }
    const lit = pending[best];
    pending[best] = pending[slot];
    pending[slot] = lit;
    if (values[lit] === FALSE) solver.backtrack(levels[lit >> 1] - 1);
  }
}
