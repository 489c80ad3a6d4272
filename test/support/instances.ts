/** Small instances as plain arrays, a brute-force oracle, and random instances of many shapes. */
import fc from 'fast-check';
import { type Formula, HARD } from '../../src/shared/problem/formula.js';
import { fromDimacs } from '../../src/shared/problem/literals.js';
import { Random } from '../../src/shared/base/random.js';
import { toNormalForm } from '../../src/simplify/normal-form.js';

/** A weight or 'h', then DIMACS literals: a WCNF line without its 0. */
export type Clause = [number | bigint | 'h', ...number[]];

export const varCountOf = (clauses: Clause[]) =>
  clauses.reduce((most, [, ...lits]) => Math.max(most, ...lits.map(Math.abs)), 0);

export const toWcnf = (clauses: Clause[]) => clauses.map((c) => `${c.join(' ')} 0\n`).join('');

export function toFormula(clauses: Clause[], varCount = varCountOf(clauses)): Formula {
  let end = 0;
  return {
    varCount,
    clauseCount: clauses.length,
    starts: Int32Array.from([0, ...clauses.map((clause) => (end += clause.length - 1))]),
    lits: Int32Array.from(clauses.flatMap(([, ...lits]) => lits.map(fromDimacs))),
    weights: BigUint64Array.from(clauses, ([weight]) => (weight === 'h' ? HARD : BigInt(weight))),
  };
}

/** Runs a generator to its end. */
export function drain<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The normal form, with the same variables. Pre: no hard clause is empty. */
export const normalFormOf = (clauses: Clause[]) => drain(toNormalForm(toFormula(clauses)))!;

/** The optimum, or null if the hard clauses have no model. */
export const bruteForce = (clauses: Clause[]) => optimumOf(clauses)?.cost ?? null;

/** An optimal model with its cost, if there is a model. */
export function optimumOf(clauses: Clause[]) {
  const mask = (lits: number[], sign: number) =>
    lits.reduce((bits, lit) => (lit * sign > 0 ? bits | (1 << (lit * sign - 1)) : bits), 0);
  const packed = clauses.map(([weight, ...lits]) => ({
    weight: weight === 'h' ? null : BigInt(weight),
    ones: mask(lits, 1),
    zeros: mask(lits, -1),
  }));
  let best: bigint | null = null;
  let bestBits = 0;
  assignments: for (let bits = 2 ** varCountOf(clauses) - 1; bits >= 0; bits--) {
    let cost = 0n;
    for (const { weight, ones, zeros } of packed) {
      if (bits & ones || ~bits & zeros) continue;
      if (weight === null) continue assignments;
      cost += weight;
      if (best !== null && cost >= best) continue assignments;
    }
    best = cost;
    bestBits = bits;
  }
  const model = Uint8Array.from({ length: varCountOf(clauses) }, (_, v) => (bestBits >> v) & 1);
  return best === null ? undefined : { cost: best, model };
}

/** `count` clauses of `length` distinct variables out of `varCount`, with random signs. */
export function randomClauses(
  random: Random,
  varCount: number,
  count: number,
  length: number,
  weight: () => Clause[0] = () => 1,
): Clause[] {
  return Array.from({ length: count }, () => {
    const variables = new Set<number>();
    while (variables.size < Math.min(length, varCount)) variables.add(1 + random.below(varCount));
    return [weight(), ...[...variables].map((v) => (random.chance(0.5) ? v : -v))];
  });
}

const WEIGHTS = {
  unit: () => 1,
  small: (random: Random) => random.below(6),
  wide: (random: Random) => 1 + random.below(1_000_000),
  levels: (random: Random) => 50 ** random.below(4),
  large: (random: Random) => 2 ** 44 + random.below(3),
  huge: (random: Random) => 2n ** 55n + BigInt(random.below(3)),
};

function shapes(random: Random, n: number, weight: () => Clause[0]) {
  const some = (most: number) => 1 + random.below(most * n);
  const soft = (most: number, length: number) =>
    randomClauses(random, n, some(most), length, weight);
  const hard = (most: number, length: number) =>
    randomClauses(random, n, some(most), length, () => 'h');
  const signed = (sign: number, [w, ...lits]: Clause): Clause => [
    w,
    ...lits.map((lit) => sign * Math.abs(lit)),
  ];
  const units = (sign: number) =>
    Array.from({ length: n }, (_, v): Clause => [weight(), sign * (v + 1)]);
  return {
    max2sat: () => soft(8, 2),
    max3sat: () => soft(10, 3),
    maxcut: () => soft(4, 2).flatMap((edge) => [signed(1, edge), signed(-1, edge)]),
    partial2sat: () => [...hard(1, 2), ...soft(5, 2), ...soft(1, 1)],
    mixed: () => [...hard(1, 2), ...hard(2, 3), ...[1, 2, 3, 5].flatMap((k) => soft(2, k))],
    packing: () => [...hard(4, 2).map((clause) => signed(-1, clause)), ...units(1)],
    covering: () => [...hard(4, 3).map((clause) => signed(1, clause)), ...units(-1)],
    maxOne: () => [...hard(4, 3), ...units(1)],
    tight: () => [...hard(6, 3), ...hard(1, 1).slice(0, 2), ...soft(2, 1)],
  };
}

type Shape = keyof ReturnType<typeof shapes>;
const SHAPES = Object.keys(shapes(new Random(0), 1, () => 1)) as Shape[];

export function instances({ maxVars = 12, shapeNames = SHAPES } = {}): fc.Arbitrary<Clause[]> {
  return fc
    .record({
      varCount: fc.noBias(fc.integer({ min: 1, max: maxVars })),
      shape: fc.constantFrom(...shapeNames),
      weights: fc.constantFrom(...(['unit', ...Object.keys(WEIGHTS)] as (keyof typeof WEIGHTS)[])),
      seed: fc.noBias(fc.nat()),
    })
    .map(({ varCount, shape, weights, seed }) => {
      const random = new Random(seed);
      return shapes(random, varCount, () => WEIGHTS[weights](random))[shape]();
    });
}

/** Seeded and quick by default. FUZZ_SEED picks other cases, and FUZZ_FACTOR runs more. */
export const fuzz = (numRuns: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Math.ceil(numRuns * Number(process.env.FUZZ_FACTOR ?? 1)),
});
