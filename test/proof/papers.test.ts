import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatWcnf } from '../../src/formats/wcnf-writer.js';
import { Ledger } from '../../src/proof/checker/ledger.js';
import { translateCircular } from '../../src/proof/circular.js';
import { Derivation } from '../../src/proof/derivation.js';
import { toDualRail } from '../../src/proof/dual-rail.js';
import { refuteInSteps } from '../../src/proof/shortest/search.js';
import { fromDimacs } from '../../src/shared/problem/literals.js';
import { Random } from '../../src/shared/base/random.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  randomClauses,
  toFormula,
  varCountOf,
} from '../support/instances.js';
import { build, check, pigeonhole, remainder, REUSED_UNIT, textOf, unweighted } from './support.js';

describe('the rule', () => {
  test('gives the conclusions of the example of Rollon and Larrosa', () => {
    const ledger = new Ledger(toFormula(unweighted([1, 2, 3], [-1, 2, 4])));
    ledger.resolve(1n, 0, 1);
    expect(remainder(ledger)).toEqual(['1 -1 2 -3 4', '1 1 2 3 -4', '1 2 3 4']);
  });

  test('with a split and a virtual step refutes the formula of their Figure 3', () => {
    const clauses: Clause[] = [
      ['h', 1, 2],
      ['h', -1],
      [1, -2],
    ];
    const steps = 'v 1\ns 1 4 1\nr 1 6 2\nr 1 7 1\nr 1 9 3\nf 8 5\ne 11\nm 2\nend optimal 1';
    expect(check(clauses, `p maxres 1\n${steps}`).status).toBe('optimal');
  });

  test('depends on the order of the literals', () => {
    const ledger = new Ledger(toFormula(unweighted([1], [-1, 2, 3])));
    ledger.resolve(1n, 0, 1, [fromDimacs(3)]);
    expect(remainder(ledger)).toEqual(['1 1 -2 3', '1 1 -3', '1 2 3']);
  });
});

test.each([
  ['that defeats unit propagation', unweighted([1], [-1, 2], [-1, -2], [-1, 3], [-1, -3]), 1n],
  ['that reuses a unit', REUSED_UNIT, 1n],
  ['with a repeated clause', unweighted([1], [-1], [-1], [1, 2], [-2]), 2n],
])('saturation solves the example %s', (_, clauses, cost) => {
  const { text, counters } = build(clauses, 'saturation');
  expect(check(clauses, text, 'res')).toMatchObject({ status: 'optimal', cost });
  const varCount = varCountOf(clauses);
  expect(counters.resolutions).toBeLessThan(varCount * clauses.length * 2 ** varCount);
});

describe('shortest refutations', () => {
  test.each([
    ['the first example', REUSED_UNIT, 3],
    ...[2, 3, 4, 5].map((n) => [`${n} pigeons in a hole`, pigeonhole(n, 1, 1), 2] as const),
  ])('of %s have the reported length', (_, clauses, length) => {
    const { text, counters } = build(clauses, 'shortest');
    expect(counters).toMatchObject({ resolutions: length, excludedLengths: length - 1 });
    expect(check(clauses, text, 'res').lowerBound).toBe(1n);
  });

  /** Tries every pair of clauses with both orders, which are all that three variables allow. */
  function refutesWithin(clauses: number[][], steps: number): boolean {
    if (clauses.some((clause) => clause.length === 0)) return true;
    const compensate = (premise: number[], rest: number[]) =>
      rest.map((lit, i) => [...premise, ...rest.slice(0, i), -lit]);
    return (
      steps > 0 &&
      clauses.some((a, i) =>
        clauses.slice(0, i).some((b) => {
          const [pivot, second] = a.filter((lit) => b.includes(-lit));
          if (!pivot || second) return false;
          const onlyA = a.filter((lit) => lit !== pivot && !b.includes(lit));
          const onlyB = b.filter((lit) => lit !== -pivot && !a.includes(lit));
          const resolvent = [...a.filter((lit) => lit !== pivot), ...onlyB];
          const kept = [...clauses.filter((it) => it !== a && it !== b), resolvent];
          const orders = onlyA.length > 1 || onlyB.length > 1 ? [false, true] : [false];
          return orders.some((flips) => {
            const [restA, restB] = flips
              ? [onlyA.toReversed(), onlyB.toReversed()]
              : [onlyA, onlyB];
            return refutesWithin(
              [...kept, ...compensate(a, restB), ...compensate(b, restA)],
              steps - 1,
            );
          });
        }),
      )
    );
  }

  test('are as short as an exhaustive search finds', () => {
    const lengths = new Set<number>();
    const property = fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = new Random(seed);
      const clauses = [1, 4, 2].flatMap((count, i) => randomClauses(random, 3, count, i + 1));
      const { text, counters } = build(clauses, 'shortest');
      const isRefutable = bruteForce(clauses)! > 0n;
      expect(check(clauses, text, 'res').lowerBound).toBe(isRefutable ? 1n : 0n);
      if (!isRefutable) return;
      lengths.add(counters.resolutions);
      const plain = clauses.map(([, ...lits]) => lits);
      expect(refutesWithin(plain, counters.resolutions - 1)).toBe(false);
    });
    fc.assert(property, fuzz(40));
    expect(lengths.size).toBeGreaterThan(1);
  });

  test.each([
    [REUSED_UNIT, 4],
    [REUSED_UNIT, 5],
    [unweighted([1], [-1, 2, 3], [-2], [-3]), 4],
    [unweighted([1], [-1, 2, 3], [-2], [-3]), 5],
  ])('can draw on compensation clauses, as a step for each clause must', (clauses, length) => {
    const proof = new Derivation(toFormula(clauses));
    expect(drain(refuteInSteps(proof, length))).toBe(true);
    proof.collectEmptyClauses();
    expect(proof.counters.resolutions).toBe(length);
    expect(check(clauses, textOf(proof), 'res').lowerBound).toBe(1n);
  });
});

describe('pigeonhole proofs', () => {
  test.each([1, 2, 3, 7, 20])('with %i holes have cubic size', (holes) => {
    for (const [weight, status] of [
      ['h', 'unsatisfiable'],
      [1, 'optimal'],
    ] as const) {
      const clauses = pigeonhole(holes + 1, holes, weight);
      const { text, steps } = build(clauses, 'pigeonhole');
      expect(check(clauses, text)).toMatchObject({ status, lowerBound: 1n });
      expect(steps).toBeLessThan(2 * (holes + 2) ** 3);
    }
  });

  test('are found under any signs, numbering and order, also with more clauses', () => {
    const variants = fc.constantFrom('plain', 'one place each', 'every hole filled');
    const sizes = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 2 }));
    const property = fc.property(fc.nat(), sizes, variants, (seed, [holes, extra], variant) => {
      const random = new Random(seed);
      const pigeons = holes + extra;
      const names = Array.from({ length: pigeons * holes }, (_, v) => v + 1);
      const pairs = names.flatMap((a) => names.slice(a).map((b) => [a, b]));
      const sharePigeon = ([a, b]: number[]) => Math.ceil(a / holes) === Math.ceil(b / holes);
      const more = {
        plain: [],
        'one place each': pairs.filter(sharePigeon).map(([a, b]) => [-a, -b]),
        'every hole filled': names
          .slice(0, holes)
          .map((h) => names.filter((v) => (v - h) % holes === 0)),
      }[variant];
      random.shuffle(names);
      const renamed = names.map((name) => (random.chance(0.5) ? name : -name));
      const clauses = [...pigeonhole(pigeons, holes, 1), ...unweighted(...more)].map(
        ([, ...lits]): Clause => {
          random.shuffle(lits);
          return ['h', ...lits.map((lit) => Math.sign(lit) * renamed[Math.abs(lit) - 1])];
        },
      );
      random.shuffle(clauses);
      const { text, counters } = build(clauses, 'pigeonhole');
      expect([counters.pigeonholes, check(clauses, text).status]).toEqual([1, 'unsatisfiable']);
    });
    fc.assert(property, fuzz(60));
  });

  const soft = pigeonhole(5, 4, 1);
  const units = Array.from({ length: 20 }, (_, v) => unweighted([v + 1], [-v - 1])).flat();
  test.each([
    ['res', [...soft, ...units], 21n],
    ['res-s', [...soft, [20]], 21n],
    ['res-sv', soft, 1n],
  ] as [Parameters<typeof check>[2], Clause[], bigint][])(
    'need only %s for its variant',
    (system, clauses, cost) => {
      expect(check(clauses, build(clauses, 'pigeonhole').text, system).cost).toBe(cost);
    },
  );

  test('are found by auto, and are shorter than by resolution', () => {
    const clauses = pigeonhole(6, 5, 'h');
    const { counters, steps } = build(clauses, 'auto');
    expect(counters.pigeonholes).toBe(1);
    expect(2 * steps).toBeLessThan(build(clauses, 'read-once').steps);
  });

  test('do not lose their compensation clause to a hard premise, whatever the weights', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 2 }), (seed, holes) => {
      const random = new Random(seed);
      const weight = (): Clause[0] => (random.chance(0.3) ? 'h' : 1 + random.below(4));
      const clauses = [
        ...pigeonhole(4, holes, 1).map(([, ...lits]): Clause => [weight(), ...lits]),
        ...randomClauses(random, 4 * holes, 3, 1, weight),
      ];
      expect(check(clauses, build(clauses, 'pigeonhole').text).cost).toBe(bruteForce(clauses));
    });
    fc.assert(property, fuzz(40));
  });
});

test.each([
  [5, 13n],
  [8, 15n],
])('entailment of weight %i in the example of Rollon and Larrosa is a cost of %i', (u, cost) => {
  const formula: Clause[] = [
    [2, 3],
    [5, 1],
    ['h', 2],
  ];
  const clauses: Clause[] = [...formula, [u, -1], [u, 1, -3], [8, -2], [8, 2, -3]];
  expect(check(clauses, build(clauses, 'saturation').text, 'res').cost).toBe(cost);
});

describe('circular proofs', () => {
  async function translate(clauses: Clause[], lines: string[]) {
    const proof = new Derivation(toFormula(clauses));
    await translateCircular(proof, Readable.from(lines.join('\n')), 'cycle');
    return { ...check(clauses, textOf(proof)), ...proof.counters };
  }
  const hard: Clause[] = [
    ['h', 1, 2],
    ['h', -1],
    ['h', -2],
  ];
  const inferences = ['s 1 2 -1', 'r 1 1 2', 'r 1 2'];

  test('are translated in whatever order their inferences come', async () => {
    expect(await translate(hard, inferences)).not.toHaveProperty('virtualSteps');
    expect(await translate(hard, inferences.toReversed())).toMatchObject({
      status: 'unsatisfiable',
      virtualSteps: 2,
    });
  });

  test('may use the very clause that they derive', async () => {
    const clauses: Clause[] = [
      ['h', 1],
      ['h', 2],
      ['h', -1, -2],
    ];
    const cycle = ['s 1 1', 's 1 2 -1', 's 1 -1 2', 'r 2 2 -1', 'r 2 1'];
    expect(await translate(clauses, cycle)).toMatchObject({ status: 'unsatisfiable' });
  });

  test('are refused if a cycle gives less than it takes', async () => {
    await expect(translate([['h', -1]], ['s 1 1', 'r 2 1'])).rejects.toThrow(
      'cycle:2: more flow leaves the clause (1) than enters it',
    );
  });
});

describe('the dual-rail encoding', () => {
  function encode(clauses: Clause[]): Clause[] {
    const lines = [...formatWcnf(toDualRail(toFormula(clauses)))].join('').trim().split('\n');
    const words = lines.map((line) => line.split(' ').slice(0, -1));
    return words.map(([weight, ...lits]) => [weight === 'h' ? 'h' : 1, ...lits.map(Number)]);
  }

  test('costs one for each variable exactly if the clauses have a model', () => {
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 12 }), (seed, count) => {
      const clauses = randomClauses(new Random(seed), 4, count, 2, () => 'h');
      const isTight = bruteForce(encode(clauses)) === BigInt(varCountOf(clauses));
      expect(isTight).toBe(bruteForce(clauses) !== null);
    });
    fc.assert(property, fuzz(50));
  });

  test('is Horn, and refuses a mix of hard and soft clauses', () => {
    expect(encode(unweighted([1, -2]))[0]).toEqual(['h', -2, -3]);
    expect(() =>
      encode([
        ['h', 1],
        [1, -1],
      ]),
    ).toThrow('has hard and soft clauses');
  });
});
