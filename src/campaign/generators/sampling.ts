/** The random choices that several generators make. */
import { InputError } from '../../shared/base/errors.js';
import type { Random } from '../../shared/base/random.js';

/** Two vertices, counted from 1, the smaller first. */
export type Edge = readonly [number, number];

export const randomWeight = (random: Random, maxWeight: number): number =>
  1 + random.below(maxWeight);

export const withRandomSign = (random: Random, variable: number): number =>
  random.chance(0.5) ? variable : -variable;

/** `count` distinct whole numbers below `bound`, each set equally likely (Floyd's algorithm). */
export function sampleDistinct(random: Random, count: number, bound: number): number[] {
  const chosen = new Set<number>();
  for (let most = bound - count; most < bound; most++) {
    const pick = random.below(most + 1);
    chosen.add(chosen.has(pick) ? most : pick);
  }
  return [...chosen];
}

export function* allPairs(count: number): Generator<Edge, void> {
  for (let second = 2; second <= count; second++) {
    for (let first = 1; first < second; first++) yield [first, second];
  }
}

/** A graph with exactly `edges` edges, and no loops or repeats. */
export function randomGraph(random: Random, vertices: number, edges: number): Edge[] {
  const pairCount = (vertices * (vertices - 1)) / 2;
  if (edges > pairCount)
    throw new InputError(`${vertices} vertices allow at most ${pairCount} edges, not ${edges}`);
  return sampleDistinct(random, edges, pairCount).map(pairAt);
}

/** The pair at this place in the order of `allPairs`. */
function pairAt(index: number): Edge {
  const row = Math.floor((1 + Math.sqrt(1 + 8 * index)) / 2);
  return [index - (row * (row - 1)) / 2 + 1, row + 1];
}
