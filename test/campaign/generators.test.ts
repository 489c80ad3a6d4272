import { describe, expect, test } from 'vitest';
import { GENERATORS } from '../../src/campaign/generators/generators.js';
import { allPairs, randomGraph } from '../../src/campaign/generators/sampling.js';
import { InputError } from '../../src/shared/base/errors.js';
import { type Formula, HARD } from '../../src/shared/problem/formula.js';
import { toDimacs } from '../../src/shared/problem/literals.js';
import { Random } from '../../src/shared/base/random.js';
import { bruteForce, type Clause } from '../support/instances.js';

const clausesOf = ({ weights, lits, starts }: Formula) =>
  Array.from(weights, (weight, i): Clause => [
    weight === HARD ? 'h' : weight,
    ...Array.from(lits.subarray(starts[i], starts[i + 1]), toDimacs),
  ]);

const generate = (name: string, values: Record<string, unknown>, seed = 1) =>
  clausesOf(GENERATORS.find((generator) => generator.name === name)!.generate(seed, values));

describe.each(GENERATORS.map(({ name }) => name))('%s', (name) => {
  test('depends on the seed and on nothing else', () => {
    const withSeed = (seed: number) => generate(name, { maxWeight: 9 }, seed);
    expect(withSeed(1)).toEqual(withSeed(1));
    expect(withSeed(1)).not.toEqual(withSeed(2));
  });

  test('repeats no variable in a clause, and keeps weights in range', () => {
    const clauses = generate(name, { maxWeight: 2 });
    for (const [, ...lits] of clauses) expect(new Set(lits.map(Math.abs)).size).toBe(lits.length);
    expect(new Set(['h', ...clauses.map(([weight]) => weight)])).toEqual(new Set(['h', 1n, 2n]));
  });
});

test.each([
  ['max-cut', { vertices: 5, edges: 10 }, 4n],
  ['max-clique', { vertices: 6, density: 1 }, 0n],
  ['max-clique', { vertices: 6, density: 0 }, 5n],
  ['colouring', { vertices: 4, edges: 6, colours: 3 }, 1n],
  ['pigeonhole', { pigeons: 5, holes: 2 }, 3n],
])('%s with %o has the known optimum', (name, values, optimum) =>
  expect(bruteForce(generate(name, values))).toBe(optimum),
);

test('partial Max-k-SAT has the clauses asked for', () => {
  const clauses = generate('max-k-sat', { variables: 9, clauses: 20, hard: 5, length: 4 });
  expect(clauses.map(([weight]) => weight)).toEqual([...Array(5).fill('h'), ...Array(20).fill(1n)]);
  expect(clauses.every((clause) => clause.length === 1 + 4)).toBe(true);
});

test('a grid joins only neighbours', () => {
  const scopes = generate('grid', { rows: 2, columns: 3, perEdge: 1 })
    .map(([, ...lits]) => lits.map(Math.abs).join(''))
    .filter((scope) => scope.length === 2);
  expect(scopes).toEqual(['12', '14', '23', '25', '36', '45', '56']);
});

test('a graph with all its edges has each pair once', () =>
  expect(randomGraph(new Random(1), 9, 36).sort()).toEqual([...allPairs(9)].sort()));

test.each([
  ['max-cut', { vertices: 4, edges: 7 }],
  ['max-k-sat', { variables: 2, length: 3 }],
  ['max-k-sat', { variables: 1.5 }],
  ['grid', { colours: 3 }],
])('%s refuses %o', (name, values) => expect(() => generate(name, values)).toThrow(InputError));
