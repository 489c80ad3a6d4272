/**
 * The eliminated variables, and the clauses that went with each. Those give the variable its value
 * in a model, latest elimination first (Järvisalo, Heule and Biere). They also come back if it is
 * needed again (Fazekas, Biere and Scholl), so no caller has to know what was eliminated.
 */
import { assert } from '../../shared/base/assert.js';
import { type Assignment, type Lit, NO_LIT, type Var } from '../../shared/problem/literals.js';
import {
  ACTIVE,
  BLOCK_CLAUSES,
  BLOCK_END,
  BLOCK_OF,
  BLOCK_PIVOT,
  BLOCK_PREVIOUS,
  BLOCK_SPLIT,
  ELIMINATED,
  EXTENSION,
  FROZEN,
  LAST_BLOCK,
  NO_BLOCK,
  STATES,
} from './assembly/layout.js';
import type { Machine } from './machine.js';
import type { CdclCounters } from './options.js';
import type { Solver } from './solver.js';

export class Eliminated {
  count = 0;
  private states!: Uint8Array;
  /** The blocks. One that has been restored has `NO_LIT` for a pivot. */
  private words!: Int32Array;

  constructor(
    private readonly machine: Machine,
    private readonly solver: Solver,
    private readonly counters: CdclCounters,
  ) {
    machine.keepCurrent(() => {
      this.states = machine.view(Uint8Array, STATES);
      this.words = machine.view(Int32Array, EXTENSION);
    });
  }

  has(variable: Var): boolean {
    return this.states[variable] === ELIMINATED;
  }

  occursIn(lits: ArrayLike<Lit>, start: number, end: number): boolean {
    if (this.count === 0) return false;
    for (let at = start; at < end; at++) if (this.has(lits[at] >> 1)) return true;
    return false;
  }

  freeze(variable: Var): void {
    if (this.has(variable)) this.restore(variable);
    this.states[variable] = FROZEN;
  }

  /** Sets the eliminated variables in a model of the remaining clauses. */
  extend(model: Assignment): void {
    const { words } = this;
    const last = this.machine.results[LAST_BLOCK];
    for (let block = last; block !== NO_BLOCK; block = words[block + BLOCK_PREVIOUS]) {
      const pivot = words[block + BLOCK_PIVOT];
      if (pivot === NO_LIT) continue;
      model[pivot >> 1] = pivot & 1;
      if (!this.satisfies(model, block + BLOCK_CLAUSES, words[block + BLOCK_SPLIT]))
        model[pivot >> 1] ^= 1;
      assert(
        this.satisfies(model, block + BLOCK_CLAUSES, words[block + BLOCK_END]),
        'a model extends to the clauses of an eliminated variable',
      );
    }
    this.solver.charge(this.count);
  }

  private satisfies(model: Assignment, start: number, end: number): boolean {
    const { words } = this;
    for (let clause = start, next; clause < end; clause = next) {
      next = clause + 1 + words[clause];
      let at = clause + 1;
      while (at < next && model[words[at] >> 1] === (words[at] & 1)) at++;
      if (at === next) return false;
    }
    return true;
  }

  /** Its clauses may hold variables that were eliminated later, and those come back too. */
  private restore(first: Var): void {
    const { words, solver } = this;
    const pending = [this.revive(first)];
    for (const block of pending) {
      for (
        let clause = block + BLOCK_CLAUSES;
        clause < words[block + BLOCK_END];
        clause += 1 + words[clause]
      ) {
        const end = clause + 1 + words[clause];
        for (let at = clause + 1; at < end; at++) {
          if (this.has(words[at] >> 1)) pending.push(this.revive(words[at] >> 1));
        }
        solver.storeClause(words, clause + 1, end);
      }
    }
  }

  /** Returns the variable's block. */
  private revive(variable: Var): number {
    const block = this.machine.view(Int32Array, BLOCK_OF)[variable];
    this.words[block + BLOCK_PIVOT] = NO_LIT;
    this.states[variable] = ACTIVE;
    this.count--;
    this.counters.restoredVariables++;
    this.solver.branching.readmit(variable);
    return block;
  }
}
