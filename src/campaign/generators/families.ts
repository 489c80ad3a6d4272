/** The instance families of the branch-and-bound papers, as streams of clauses. */
import { InputError } from '../../shared/base/errors.js';
import type { Random } from '../../shared/base/random.js';
import {
  allPairs,
  type Edge,
  randomGraph,
  randomWeight,
  sampleDistinct,
  withRandomSign,
} from './sampling.js';

/** DIMACS literals, after a weight or `'hard'`. */
export type WeightedClause = readonly [weight: number | 'hard', literals: number[]];

export interface Instance {
  readonly varCount: number;
  readonly clauses: Iterable<WeightedClause>;
}

type Sizes<Name extends string> = Readonly<Record<Name, number>>;

const fromOne = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);

/** Clauses are drawn independently, so the hard ones may have no model. */
export function randomKSat(
  sizes: Sizes<'variables' | 'clauses' | 'length' | 'hard' | 'maxWeight'>,
  random: Random,
): Instance {
  const { variables, length, hard, maxWeight } = sizes;
  if (length > variables)
    throw new InputError(`a clause of ${length} literals needs more than ${variables} variables`);
  const literals = (): number[] =>
    sampleDistinct(random, length, variables).map((index) => withRandomSign(random, index + 1));
  function* clauses(): Generator<WeightedClause, void> {
    for (let i = 0; i < hard; i++) yield ['hard', literals()];
    for (let i = 0; i < sizes.clauses; i++) yield [randomWeight(random, maxWeight), literals()];
  }
  return { varCount: variables, clauses: clauses() };
}

/** The cost is the weight of the edges that are not cut. */
export function maxCut(
  { vertices, edges, maxWeight }: Sizes<'vertices' | 'edges' | 'maxWeight'>,
  random: Random,
): Instance {
  function* clauses(): Generator<WeightedClause, void> {
    for (const [a, b] of randomGraph(random, vertices, edges)) {
      const weight = randomWeight(random, maxWeight);
      yield [weight, [a, b]];
      yield [weight, [-a, -b]];
    }
  }
  return { varCount: vertices, clauses: clauses() };
}

/** The cost is the weight of the vertices outside the clique. */
export function maxClique(
  { vertices, density, maxWeight }: Sizes<'vertices' | 'density' | 'maxWeight'>,
  random: Random,
): Instance {
  function* clauses(): Generator<WeightedClause, void> {
    for (const [a, b] of allPairs(vertices)) if (!random.chance(density)) yield ['hard', [-a, -b]];
    for (const vertex of fromOne(vertices)) yield [randomWeight(random, maxWeight), [vertex]];
  }
  return { varCount: vertices, clauses: clauses() };
}

/** The cost is the weight of the edges whose ends have the same colour. */
export function colouring(
  { vertices, edges, colours, maxWeight }: Sizes<'vertices' | 'edges' | 'colours' | 'maxWeight'>,
  random: Random,
): Instance {
  const has = (vertex: number, colour: number): number => (vertex - 1) * colours + colour;
  function* clauses(): Generator<WeightedClause, void> {
    for (const vertex of fromOne(vertices)) {
      yield ['hard', fromOne(colours).map((colour) => has(vertex, colour))];
      for (const [c, d] of allPairs(colours)) yield ['hard', [-has(vertex, c), -has(vertex, d)]];
    }
    for (const [a, b] of randomGraph(random, vertices, edges)) {
      const weight = randomWeight(random, maxWeight);
      for (const colour of fromOne(colours)) yield [weight, [-has(a, colour), -has(b, colour)]];
    }
  }
  return { varCount: vertices * colours, clauses: clauses() };
}

/** No hole takes two pigeons, and the cost is the weight of the pigeons without one. */
export function pigeonhole(
  { pigeons, holes, maxWeight }: Sizes<'pigeons' | 'holes' | 'maxWeight'>,
  random: Random,
): Instance {
  const sits = (pigeon: number, hole: number): number => (pigeon - 1) * holes + hole;
  function* clauses(): Generator<WeightedClause, void> {
    for (const hole of fromOne(holes)) {
      for (const [p, q] of allPairs(pigeons)) yield ['hard', [-sits(p, hole), -sits(q, hole)]];
    }
    for (const pigeon of fromOne(pigeons))
      yield [randomWeight(random, maxWeight), fromOne(holes).map((hole) => sits(pigeon, hole))];
  }
  return { varCount: pigeons * holes, clauses: clauses() };
}

/** A unit clause for each cell, and `perEdge` binary clauses for each two neighbours. */
export function grid(
  { rows, columns, perEdge, maxWeight }: Sizes<'rows' | 'columns' | 'perEdge' | 'maxWeight'>,
  random: Random,
): Instance {
  const cellCount = rows * columns;
  const over = (cells: Edge | [number]): WeightedClause => [
    randomWeight(random, maxWeight),
    cells.map((cell) => withRandomSign(random, cell)),
  ];
  function* clauses(): Generator<WeightedClause, void> {
    for (let cell = 1; cell <= cellCount; cell++) {
      yield over([cell]);
      for (let i = 0; i < perEdge; i++) {
        if (cell % columns !== 0) yield over([cell, cell + 1]);
        if (cell + columns <= cellCount) yield over([cell, cell + columns]);
      }
    }
  }
  return { varCount: cellCount, clauses: clauses() };
}
