import { assert } from '../../shared/base/assert.js';
import { CoreList } from './core-list.js';
import type { Objective } from './objective.js';

/**
 * How one lookahead has divided the weight of the free soft literals. Each literal's weight is its
 * shares in the cores plus what `remaining` says. So a model below the node pays, on top of the
 * node's cost, `total` and the remaining weight of every literal that it falsifies.
 */
export class Ledger {
  cores = new CoreList();
  /** The cores of the lookahead before. */
  previous = new CoreList();
  /** By literal. */
  readonly remaining: Float64Array;
  /** The weight of all cores, in a typed array so that it is never boxed. */
  private readonly sum = new Float64Array(1);

  constructor(private readonly objective: Objective) {
    this.remaining = objective.weights.slice();
  }

  get total(): number {
    return this.sum[0];
  }

  /** Turns the cores into the previous ones, and frees their weight. */
  reset(): void {
    const { cores, remaining } = this;
    const { weights } = this.objective;
    const { members, memberEnd } = cores;
    for (let at = 0; at < memberEnd; at++) remaining[members[at]] = weights[members[at]];
    this.cores = this.previous;
    this.previous = cores;
    this.cores.clear();
    this.sum[0] = 0;
  }

  /**
   * Closes the open core with the members `lits[start..end)`, one of which must be false. It takes
   * from each as much weight as the poorest has left.
   */
  lock(lits: Int32Array, start: number, end: number): void {
    const { cores, remaining } = this;
    let weight = Infinity;
    for (let at = start; at < end; at++) weight = Math.min(weight, remaining[lits[at]]);
    for (let at = start; at < end; at++) {
      remaining[lits[at]] -= weight;
      cores.addMember(lits[at], weight);
    }
    this.close(weight, weight);
  }

  /** Closes the open core, whose weight exceeds that of the cores it absorbed by `gain`. */
  close(weight: number, gain: number): void {
    assert(gain > 0 && gain <= weight && weight < Infinity, 'a core adds weight of its own');
    this.cores.close(weight);
    this.sum[0] += gain;
  }
}
