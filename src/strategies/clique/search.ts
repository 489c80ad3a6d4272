import type { Search } from '../../shared/engine/engine.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { fullSet } from './bitsets.js';
import { Colouring } from './colouring.js';
import { buildGraph, type Graph, softLiterals } from './graph.js';
import { degeneracyOrder } from './order.js';
import { type CliqueContext, CliqueTree } from './tree.js';

/**
 * An encoding of variables with finite domains lists each domain in a run. Colouring in that order
 * finds the domains, and gives a bound this much smaller than the one in an order by degree.
 */
const CLEAR_GAIN = 0.85;

export function* search(context: CliqueContext): Search {
  const graph = yield* orderedGraph(context);
  context.bounds.raiseLower(context.features.totalWeight - colouringBound(graph));
  return yield* searchTree(new CliqueTree(graph, context), context);
}

/** Copies exchange sets of vertices, so the order must not depend on the copy. */
function* orderedGraph({
  problem,
  options,
  counters,
}: CliqueContext): Generator<void, Graph, void> {
  const input = yield* buildGraph(problem, softLiterals(problem));
  if (options.order === 'input') return input;
  const order = yield* degeneracyOrder(input);
  const sorted = yield* buildGraph(
    problem,
    order.map((vertex) => input.literals[vertex]),
  );
  if (options.order === 'auto' && colouringBound(input) < CLEAR_GAIN * colouringBound(sorted))
    return input;
  counters.reordered++;
  return sorted;
}

/** No solution weighs more than this. */
function colouringBound(graph: Graph): number {
  return new Colouring(graph, true, { splits: 0 }).cover(fullSet(graph.size), 0, Infinity);
}
