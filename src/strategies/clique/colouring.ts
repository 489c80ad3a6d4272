/**
 * The colouring bound, with split weights. A colour class is a set of vertices that all conflict,
 * so a solution holds at most one of them. Each class has a weight, which it takes off the weight
 * of each member; a solution among the fully covered vertices weighs at most the sum of the classes.
 */
import { lowestBit } from './bitsets.js';
import type { Graph } from './graph.js';

export class Colouring {
  classCount = 0;
  /** The members of class `c` are the set at `c * words`. */
  readonly classes: Int32Array;
  readonly classWeights: Float64Array;
  /** The vertices whose weight is not fully covered, and by vertex how much is left. */
  readonly uncovered: Int32Array;
  readonly residuals: Float64Array;
  private readonly members: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly splitsWeights: boolean,
    private readonly counters: { splits: number },
  ) {
    const { size, words } = graph;
    // Every class but the last covers some vertex in full, so `size` classes are enough.
    this.classes = new Int32Array(size * words);
    this.classWeights = new Float64Array(size);
    this.uncovered = new Int32Array(words);
    this.residuals = new Float64Array(size);
    this.members = new Int32Array(size);
  }

  /** Covers what it can of the set at `offset` with classes worth `budget`; returns their weight. */
  cover(sets: Int32Array, offset: number, budget: number): number {
    const { words, weights } = this.graph;
    const { uncovered, residuals } = this;
    for (let word = 0; word < words; word++) {
      for (let bits = (uncovered[word] = sets[offset + word]); bits !== 0; bits &= bits - 1) {
        const vertex = (word << 5) + lowestBit(bits);
        residuals[vertex] = weights[vertex];
      }
    }
    this.classCount = 0;
    let spent = 0;
    while (spent < budget) {
      const memberCount = this.gatherClass();
      if (memberCount === 0) break;
      spent += this.chargeClass(memberCount, budget - spent);
    }
    return spent;
  }

  /** Fills the next class greedily from the front of the order, and returns its size. */
  private gatherClass(): number {
    const { size, words, conflicts } = this.graph;
    const { classes, uncovered, members } = this;
    if (this.classCount === size) return 0;
    // The words ahead of the scan hold the vertices that may still join.
    const offset = this.classCount * words;
    for (let word = 0; word < words; word++) classes[offset + word] = uncovered[word];
    let memberCount = 0;
    for (let word = 0; word < words; word++) {
      let joined = 0;
      for (let joinable = classes[offset + word]; joinable !== 0;) {
        const vertex = (word << 5) + lowestBit(joinable);
        const row = vertex * words;
        members[memberCount++] = vertex;
        joined |= 1 << vertex;
        joinable &= conflicts[row + word];
        for (let ahead = word + 1; ahead < words; ahead++) {
          classes[offset + ahead] &= conflicts[row + ahead];
        }
      }
      classes[offset + word] = joined;
    }
    return memberCount;
  }

  /** Gives the gathered class a weight of at most `most`, and returns that weight. */
  private chargeClass(memberCount: number, most: number): number {
    const { members, residuals, uncovered, splitsWeights } = this;
    let weight = residuals[members[0]];
    for (let at = 1; at < memberCount; at++) {
      const residual = residuals[members[at]];
      if (splitsWeights ? residual < weight : residual > weight) weight = residual;
    }
    if (weight > most) weight = most;
    let splits = 0;
    for (let at = 0; at < memberCount; at++) {
      const vertex = members[at];
      if ((residuals[vertex] -= weight) <= 0) uncovered[vertex >> 5] &= ~(1 << vertex);
      else splits++;
    }
    if (splitsWeights) this.counters.splits += splits;
    this.classWeights[this.classCount++] = weight;
    return weight;
  }
}
