/** Small instances of the kinds that a linear relaxation suits. */
import type { Random } from '../../src/shared/base/random.js';
import { type Clause, randomClauses } from './instances.js';

export const range = (count: number, first = 1) =>
  Array.from({ length: count }, (_, i) => first + i);
export const pairsOf = <T>(items: T[]) =>
  items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));

export function setCover(
  random: Random,
  sets: number,
  elements: number,
  weight: () => number,
): Clause[] {
  const rows = randomClauses(random, sets, elements, 4);
  return [
    ...rows.map(([, ...lits]): Clause => ['h', ...lits.map(Math.abs)]),
    ...range(sets).map((set): Clause => [weight(), -set]),
  ];
}

/** Three-valued variables in the direct encoding, with a cost table between neighbours in a row. */
export function graphicalModel(random: Random, count: number, hardChance = 0): Clause[] {
  const domains = range(count, 0).map((i) => range(3, 3 * i + 1));
  const entry = (a: number, b: number): Clause => [
    random.chance(hardChance) ? 'h' : random.below(20),
    -a,
    -b,
  ];
  const tables = domains
    .slice(1)
    .flatMap((right, i) => domains[i].flatMap((a) => right.map((b) => entry(a, b))));
  return [...domains.map((domain): Clause => ['h', ...domain]), ...tables];
}
