/**
 * Chain resolution. A unit clause l and a binary one ¬l ∨ k are worth the same as k and l ∨ ¬k, so
 * unit weight can move along implications until it meets its opposite and becomes cost.
 */
import {
  BINARY,
  CLAUSE,
  ENTRY_WORDS,
  LISTS_PER_LIT,
  OTHER,
} from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';

export class Chains {
  private readonly queue: Int32Array;
  /** By literal: the one that implied it in the last search, and the clause between them. */
  private readonly parents: Int32Array;
  private readonly links: Int32Array;
  /** By variable: the last search that reached it. A chain holds no variable twice. */
  private readonly visits: Float64Array;
  /** By literal: the last sweep in which a search through it found nothing. */
  private readonly deadEnds: Float64Array;
  private searches = 0;
  private sweeps = 0;

  constructor(
    private readonly formula: Subproblem,
    private readonly counters: { chains: number },
  ) {
    const { varCount } = formula;
    this.queue = new Int32Array(varCount);
    this.parents = new Int32Array(2 * varCount);
    this.links = new Int32Array(2 * varCount);
    this.visits = new Float64Array(varCount);
    this.deadEnds = new Float64Array(2 * varCount);
  }

  /**
   * Resolves the chains from each unit clause until the cost reaches `upper`, and says whether
   * there were any.
   */
  sweep(upper: number): boolean {
    const { formula } = this;
    const { vars, freeCount, cost } = formula;
    this.sweeps++;
    formula.work += freeCount;
    for (let i = 0; i < 2 * freeCount; i++) {
      const start = (vars[i >> 1] << 1) | (i & 1);
      while (formula.weights[start] > 0 && this.deadEnds[start] !== this.sweeps) {
        assert(formula.weights[start] < Infinity, 'a chain starts at a soft unit clause');
        const end = this.nearestEnd(start);
        if (end !== NO_LIT) this.resolve(start, end);
        if (formula.cost >= upper) return true;
      }
    }
    return formula.cost > cost;
  }

  /** Searches breadth first for an implied literal whose negation is a unit clause. */
  private nearestEnd(start: Lit): Lit {
    const { formula, queue, parents, links, visits, deadEnds, sweeps } = this;
    const { weights } = formula;
    const { entries, starts, ends } = formula.occurrences;
    if (weights[start ^ 1] > 0) return start;
    const search = ++this.searches;
    visits[start >> 1] = search;
    queue[0] = start;
    let size = 1;
    for (let head = 0; head < size; head++) {
      const lit = queue[head];
      const list = LISTS_PER_LIT * (lit ^ 1) + BINARY;
      const end = ends[list];
      formula.work += 2 + ((end - starts[list]) >> 2);
      for (let at = starts[list]; at < end; at += ENTRY_WORDS) {
        const implied = entries[at + OTHER];
        if (visits[implied >> 1] === search || deadEnds[implied] === sweeps) continue;
        visits[implied >> 1] = search;
        parents[implied] = lit;
        links[implied] = entries[at + CLAUSE];
        if (weights[implied ^ 1] > 0) return implied;
        queue[size++] = implied;
      }
    }
    for (let i = 0; i < size; i++) deadEnds[queue[i]] = sweeps;
    return NO_LIT;
  }

  /** Each link passes on as much as it can of what reached it; the rest stays as a unit clause. */
  private resolve(start: Lit, end: Lit): void {
    const { formula, queue: path } = this;
    let length = 0;
    for (let lit = end; lit !== start; lit = this.parents[lit]) path[length++] = lit;

    let carried = formula.weights[start];
    for (let from = start; length > 0; from = path[length]) {
      const to = path[--length];
      carried = Math.min(carried, formula.weights[this.links[to]]);
      formula.addWeight(from, -carried);
      formula.addWeight(this.links[to], -carried);
      formula.addWeight(formula.createBinary(from, to ^ 1), carried);
      formula.addWeight(to, carried);
    }
    carried = Math.min(carried, formula.weights[end ^ 1]);
    formula.addWeight(end, -carried);
    formula.addWeight(end ^ 1, -carried);
    formula.addWeight(formula.empty, carried);
    this.counters.chains++;
  }
}
