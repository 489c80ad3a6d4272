/** Seeded instances, large enough for every technique to fire. */
import { Random } from '../../../src/shared/base/random.js';
import { type Clause, randomClauses } from '../../support/instances.js';

const range = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const units = (random: Random, count: number, heaviest: number, sign: number) =>
  range(count).map((variable): Clause => [1 + random.below(heaviest), sign * variable]);
const hardClauses = (random: Random, varCount: number, count: number, length: number) =>
  randomClauses(random, varCount, count, length, () => 'h');
const signed = (clauses: Clause[], sign: number) =>
  clauses.map(([weight, ...lits]): Clause => [weight, ...lits.map((lit) => sign * Math.abs(lit))]);

export function maxOne(size: number, heaviest = 1, seed = 1): Clause[] {
  const random = new Random(seed);
  return [...hardClauses(random, size, 3 * size, 3), ...units(random, size, heaviest, 1)];
}

export function covering(size: number, heaviest = 1, seed = 1): Clause[] {
  const random = new Random(seed);
  const rows = signed(hardClauses(random, size, 2 * size, 4), 1);
  return [...rows, ...units(random, size, heaviest, -1)];
}

export function packing(size: number, heaviest = 1, seed = 1): Clause[] {
  const random = new Random(seed);
  const edges = signed(hardClauses(random, size, Math.ceil(size ** 2 / 5), 2), -1);
  return [...edges, ...units(random, size, heaviest, 1)];
}

export function partialMax2Sat(size: number, heaviest = 1, seed = 1): Clause[] {
  const random = new Random(seed);
  const softs = randomClauses(random, size, 2 * size, 2, () => 1 + random.below(heaviest));
  return [...hardClauses(random, size, 3 * size, 3), ...softs];
}

/** At most `most` of the soft literals hold, by a sequential counter: all such sets are alike. */
export function atMost(size: number, most: number): Clause[] {
  const counter = (inputs: number, count: number) => size + (inputs - 1) * (most + 1) + count;
  const clauses = range(size).map((input): Clause => [1, input]);
  for (const input of range(size)) {
    clauses.push(['h', -input, counter(input, 1)]);
    for (const count of input > 1 ? range(most + 1) : []) {
      clauses.push(['h', -counter(input - 1, count), counter(input, count)]);
      if (count > most) continue;
      clauses.push(['h', -input, -counter(input - 1, count), counter(input, count + 1)]);
    }
  }
  return [...clauses, ['h', -counter(size, most + 1)]];
}

/**
 * One pigeon too many, unless a soft literal gives way. Other soft literals start long chains of
 * implications, so a lookahead costs much and finds nothing. `start` is an optimal model.
 */
export function longChains(holes: number) {
  const [chains, length] = [5, 200];
  const sits = (pigeon: number, hole: number) => (pigeon - 1) * holes + hole;
  const excuse = sits(holes + 1, holes) + 1;
  const link = (chain: number, step: number) => excuse + (chain - 1) * length + step;
  const pigeons = range(holes + 1);
  const clauses: Clause[] = [
    ...pigeons.map((p): Clause => ['h', excuse, ...range(holes).map((hole) => sits(p, hole))]),
    ...range(holes).flatMap((hole) =>
      pigeons.flatMap((p) =>
        range(p - 1).map((q): Clause => ['h', -sits(p, hole), -sits(q, hole)]),
      ),
    ),
    [chains + 1, -excuse],
    ...range(chains).flatMap((chain): Clause[] => [
      [1, link(chain, 1)],
      ...range(length - 1).map((step): Clause => ['h', -link(chain, step), link(chain, step + 1)]),
    ]),
  ];
  return { clauses, start: new Uint8Array(link(chains, length)).fill(1, excuse - 1) };
}
