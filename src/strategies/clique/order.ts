import { lowestBit } from './bitsets.js';
import type { Graph } from './graph.js';

const PAIRS_PER_SLICE = 1 << 18;
/** Heavy vertices are costly to cover with colours, so it pays to branch on them a bit sooner. */
const OWN_WEIGHT_FACTOR = 3;

/**
 * Puts last the vertex that is compatible with the least weight, and repeats on the rest, so that
 * the first branches leave small subproblems. Colouring starts from the front of the order, and
 * branching from its back.
 */
export function* degeneracyOrder(graph: Graph): Generator<void, number[], void> {
  const { size, weights } = graph;
  const verticesPerSlice = Math.ceil(PAIRS_PER_SLICE / size);
  /** By vertex: the unplaced weight in conflict with it, and a bonus for its own. */
  const opposed = weights.map((weight) => OWN_WEIGHT_FACTOR * weight);
  for (let vertex = 0; vertex < size; vertex++) {
    addToConflicting(graph, vertex, weights[vertex], opposed);
    if ((vertex + 1) % verticesPerSlice === 0) yield;
  }
  const order: number[] = [];
  while (order.length < size) {
    const vertex = indexOfLargest(opposed);
    opposed[vertex] = -Infinity;
    addToConflicting(graph, vertex, -weights[vertex], opposed);
    if (order.push(vertex) % verticesPerSlice === 0) yield;
  }
  return order.reverse();
}

function addToConflicting(graph: Graph, vertex: number, amount: number, sums: Float64Array): void {
  const { words, conflicts } = graph;
  for (let word = 0; word < words; word++) {
    for (let bits = conflicts[vertex * words + word]; bits !== 0; bits &= bits - 1) {
      sums[(word << 5) + lowestBit(bits)] += amount;
    }
  }
}

function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let index = 1; index < values.length; index++)
    if (values[index] > values[best]) best = index;
  return best;
}
