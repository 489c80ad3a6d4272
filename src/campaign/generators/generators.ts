/** The table of instance generators, from which a command can take its kinds and options. */
import { FormulaBuilder } from '../../formats/formula-builder.js';
import { InputError } from '../../shared/base/errors.js';
import type { Formula } from '../../shared/problem/formula.js';
import {
  allows,
  describeAllowed,
  integer,
  type NumberOption,
  type OptionValues,
  real,
  withDefaults,
} from '../../shared/engine/options.js';
import { Random } from '../../shared/base/random.js';
import {
  colouring,
  grid,
  type Instance,
  maxClique,
  maxCut,
  pigeonhole,
  randomKSat,
} from './families.js';

type SizeTable = Readonly<Record<string, NumberOption>>;

export interface InstanceGenerator {
  readonly name: string;
  readonly summary: string;
  readonly options: SizeTable;
  /** Equal seeds and values give equal formulas. Missing values take their defaults. */
  generate(seed: number, values?: Readonly<Record<string, unknown>>): Formula;
}

function generator<Table extends SizeTable>(
  name: string,
  summary: string,
  options: Table,
  family: (values: OptionValues<Table>, random: Random) => Instance,
): InstanceGenerator {
  return {
    name,
    summary,
    options,
    generate(seed, values = {}) {
      for (const [key, value] of Object.entries(values)) {
        if (!Object.hasOwn(options, key)) throw new InputError(`${name} has no option ${key}`);
        if (value !== undefined && !allows(options[key], value))
          throw new InputError(`${key} must be ${describeAllowed(options[key])}`);
      }
      const sizes = withDefaults(options, values as Partial<OptionValues<Table>>);
      return toFormula(family(sizes, new Random(seed)));
    },
  };
}

function toFormula({ varCount, clauses }: Instance): Formula {
  const builder = new FormulaBuilder();
  builder.declareVariables(varCount);
  for (const [weight, literals] of clauses) {
    if (weight === 'hard') builder.beginHard();
    else builder.beginSoft(weight);
    for (const literal of literals) builder.addLiteral(literal);
    builder.endClause();
  }
  return builder.build();
}

const maxWeight = integer(1, [1, 1_000_000_000], 'weights are drawn from 1 to this');
const vertices = (count: number, most: number): NumberOption =>
  integer(count, [2, most], 'vertices of the graph');
const edges = (count: number): NumberOption => integer(count, [0, 5_000_000], 'edges of the graph');

export const GENERATORS: readonly InstanceGenerator[] = [
  generator(
    'max-k-sat',
    'random Max-k-SAT: plain, weighted or partial',
    {
      variables: integer(50, [1, 10_000_000], 'variables'),
      clauses: integer(500, [0, 10_000_000], 'soft clauses'),
      length: integer(3, [1, 32], 'literals in each clause'),
      hard: integer(0, [0, 10_000_000], 'hard clauses'),
      maxWeight,
    },
    randomKSat,
  ),
  generator(
    'max-cut',
    'Max-Cut of a random graph',
    { vertices: vertices(60, 60_000), edges: edges(300), maxWeight },
    maxCut,
  ),
  generator(
    'max-clique',
    'Max-Clique of a random graph',
    {
      vertices: vertices(100, 5000),
      density: real(0.7, [0, 1], 'probability of each edge'),
      maxWeight,
    },
    maxClique,
  ),
  generator(
    'colouring',
    'colour a random graph with the fewest clashing edges',
    {
      vertices: vertices(25, 60_000),
      edges: edges(100),
      colours: integer(3, [1, 20], 'colours'),
      maxWeight,
    },
    colouring,
  ),
  generator(
    'pigeonhole',
    'put as many pigeons as possible into holes of their own',
    {
      pigeons: integer(8, [1, 300], 'pigeons'),
      holes: integer(7, [1, 300], 'holes'),
      maxWeight,
    },
    pigeonhole,
  ),
  generator(
    'grid',
    'weighted Max-2-SAT between the neighbours of a grid',
    {
      rows: integer(12, [1, 1000], 'rows of the grid'),
      columns: integer(12, [1, 10_000], 'columns of the grid'),
      perEdge: integer(2, [1, 8], 'binary clauses between two neighbours'),
      maxWeight: { ...maxWeight, default: 10 },
    },
    grid,
  ),
];
