import { IndexSet } from '../../kernels/local/index-set.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { assert } from '../../shared/base/assert.js';
import type { Bounds } from '../../shared/board/bounds.js';
import { nextFalsified } from '../../shared/problem/formula.js';
import { type Assignment, isTrue, type Var } from '../../shared/problem/literals.js';

/** A model that a search moves on from, with its false soft clauses and their weight. */
export class Solution {
  readonly model: Assignment;
  readonly falsified: IndexSet;
  /** `Infinity` until it has been given a model. */
  cost = Infinity;

  constructor(private readonly landscape: Landscape) {
    this.model = new Uint8Array(landscape.problem.varCount);
    this.falsified = new IndexSet(landscape.problem.clauseCount);
  }

  moveTo(model: Assignment): void {
    this.model.set(model);
    this.evaluate();
  }

  /** Says whether the board has a model. */
  moveToBest(bounds: Bounds): boolean {
    if (!bounds.readBestModel(this.model)) return false;
    this.evaluate();
    return true;
  }

  /** The caller sees to the hard clauses. */
  flip(variable: Var): void {
    const { model, falsified } = this;
    const { problem, occurrences } = this.landscape;
    const { hardCount, starts, lits, weights } = problem;
    model[variable] ^= 1;
    for (let i = occurrences.starts[2 * variable]; i < occurrences.starts[2 * variable + 2]; i++) {
      const clause = occurrences.clauses[i];
      if (clause < hardCount) continue;
      let at = starts[clause];
      while (at < starts[clause + 1] && !isTrue(model, lits[at])) at++;
      const isFalse = at === starts[clause + 1];
      if (isFalse === falsified.has(clause)) continue;
      if (isFalse) falsified.add(clause);
      else falsified.remove(clause);
      this.cost += isFalse ? weights[clause] : -weights[clause];
    }
  }

  private evaluate(): void {
    const { model, falsified } = this;
    const { problem } = this.landscape;
    assert(nextFalsified(problem, model, 0) >= problem.hardCount, 'a solution is a model');
    falsified.clear();
    this.cost = 0;
    let clause = problem.hardCount - 1;
    while ((clause = nextFalsified(problem, model, clause + 1)) < problem.clauseCount) {
      falsified.add(clause);
      this.cost += problem.weights[clause];
    }
  }
}
