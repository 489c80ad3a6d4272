/**
 * MaxSAT reasoning over colour classes (Li and Quan). Read each class as a soft clause, "one of my
 * members is chosen". If choosing an uncovered vertex leads by unit propagation to a class with no
 * member left, then no solution collects both that vertex and all the classes involved. So their
 * weight can cover the vertex as well, at no cost to the bound, but each unit of it only once.
 */
import { assert } from '../../shared/base/assert.js';
import { lowestBit, NO_VERTEX, remove } from './bitsets.js';
import type { Colouring } from './colouring.js';
import type { Graph } from './graph.js';

const NO_CLASS = -1;
const SEVERAL = -2;
/** Keeps one node of a large graph to a few milliseconds. */
const MAX_VISITS_PER_NODE = 1 << 16;

export class Absorber {
  /** The classes looked at in the latest call of `absorb`. */
  visits = 0;
  /** The vertices that conflict with no vertex chosen so far. */
  private readonly alive: Int32Array;
  /** For each step of the propagation: the class that became unit, and the vertices it ruled out. */
  private readonly stepClasses: Int32Array;
  private readonly stepVictims: Int32Array;
  private stepCount = 0;
  /** The classes with weight left that have not become unit. */
  private readonly waiting: Int32Array;
  private readonly involved: Int32Array;
  private readonly toExplain: Int32Array;
  private readonly savedWeights: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly colouring: Colouring,
  ) {
    const { size, words } = graph;
    this.alive = new Int32Array(words);
    this.stepClasses = new Int32Array(size);
    this.stepVictims = new Int32Array(size * words);
    this.waiting = new Int32Array(size);
    this.involved = new Int32Array(size);
    this.toExplain = new Int32Array(words);
    this.savedWeights = new Float64Array(size);
  }

  /** Takes what vertices it can out of the colouring's uncovered set, and counts them. */
  absorb(): number {
    const { uncovered } = this.colouring;
    let absorbed = 0;
    this.visits = 0;
    for (let word = 0; word < uncovered.length; word++) {
      for (let bits = uncovered[word]; bits !== 0; bits &= bits - 1) {
        const vertex = (word << 5) + lowestBit(bits);
        if (this.visits > MAX_VISITS_PER_NODE) return absorbed;
        if (!this.absorbVertex(vertex)) continue;
        remove(uncovered, 0, vertex);
        absorbed++;
      }
    }
    return absorbed;
  }

  /** Covers the rest of the weight of `vertex` with conflicts, or else changes nothing. */
  private absorbVertex(vertex: number): boolean {
    const { involved, savedWeights } = this;
    const { classWeights, classCount, residuals } = this.colouring;
    let residual = residuals[vertex];
    let isSaved = false;
    while (residual > 0) {
      const emptied = this.propagate(vertex);
      if (emptied === NO_CLASS) {
        if (isSaved) for (let c = 0; c < classCount; c++) classWeights[c] = savedWeights[c];
        return false;
      }
      const count = this.explain(emptied);
      let gain = residual;
      for (let at = 0; at < count; at++) gain = Math.min(gain, classWeights[involved[at]]);
      assert(gain > 0, 'a conflict rests only on classes with weight left');
      residual -= gain;
      if (residual > 0 && !isSaved) {
        for (let c = 0; c < classCount; c++) savedWeights[c] = classWeights[c];
        isSaved = true;
      }
      for (let at = 0; at < count; at++) classWeights[involved[at]] -= gain;
    }
    return true;
  }

  /** Chooses `vertex` and all that this forces. Returns a class that is left empty, if any is. */
  private propagate(vertex: number): number {
    const { words, conflicts } = this.graph;
    const { classWeights, classCount } = this.colouring;
    const { alive, waiting } = this;
    for (let word = 0; word < words; word++) alive[word] = ~conflicts[vertex * words + word];
    let waitingCount = 0;
    for (let c = classCount - 1; c >= 0; c--) if (classWeights[c] > 0) waiting[waitingCount++] = c;
    this.stepCount = 0;

    for (let before = -1; waitingCount !== before;) {
      before = waitingCount;
      this.visits += before;
      waitingCount = 0;
      for (let at = 0; at < before; at++) {
        const colour = waiting[at];
        const survivor = this.survivorOf(colour);
        if (survivor === NO_VERTEX) return colour;
        if (survivor === SEVERAL) waiting[waitingCount++] = colour;
        else this.choose(survivor, colour);
      }
    }
    return NO_CLASS;
  }

  /** The only member of a class that is alive, or `NO_VERTEX`, or `SEVERAL`. */
  private survivorOf(colour: number): number {
    const { alive } = this;
    const { classes } = this.colouring;
    const { words } = this.graph;
    let survivor = NO_VERTEX;
    for (let word = 0; word < words; word++) {
      const bits = classes[colour * words + word] & alive[word];
      if (bits === 0) continue;
      if (survivor !== NO_VERTEX || (bits & (bits - 1)) !== 0) return SEVERAL;
      survivor = (word << 5) + lowestBit(bits);
    }
    return survivor;
  }

  private choose(vertex: number, colour: number): void {
    const { words, conflicts } = this.graph;
    const { alive, stepVictims } = this;
    const step = this.stepCount++;
    this.stepClasses[step] = colour;
    for (let word = 0; word < words; word++) {
      const victims = alive[word] & conflicts[vertex * words + word];
      stepVictims[step * words + word] = victims;
      alive[word] ^= victims;
    }
  }

  /** Lists in `involved` the emptied class and the unit classes that it took; returns how many. */
  private explain(emptied: number): number {
    const { words } = this.graph;
    const { classes } = this.colouring;
    const { involved, toExplain, stepVictims } = this;
    for (let word = 0; word < words; word++) toExplain[word] = classes[emptied * words + word];
    involved[0] = emptied;
    let count = 1;
    for (let step = this.stepCount - 1; step >= 0; step--) {
      let shared = 0;
      for (let word = 0; word < words; word++)
        shared |= toExplain[word] & stepVictims[step * words + word];
      if (shared === 0) continue;
      const colour = (involved[count++] = this.stepClasses[step]);
      for (let word = 0; word < words; word++) toExplain[word] |= classes[colour * words + word];
    }
    return count;
  }
}
