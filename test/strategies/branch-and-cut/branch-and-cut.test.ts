import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LinearModel } from '../../../src/kernels/lp/linear-model.js';
import { Random } from '../../../src/shared/base/random.js';
import { ClauseExchange, CORE_LBD } from '../../../src/shared/board/clause-exchange.js';
import { dualBound, FREE } from '../../../src/strategies/branch-and-cut/dual-bound.js';
import { branchAndCut } from '../../../src/strategies/branch-and-cut/engine.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  normalFormOf,
  optimumOf,
  randomClauses,
} from '../../support/instances.js';
import { graphicalModel, pairsOf, range, setCover } from '../../support/programs.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';

const cover = (random: Random) => setCover(random, 12, 35, () => 20 + random.below(9));
const cheapCover = (random: Random) => setCover(random, 12, 12, () => 1 + random.below(9) ** 3);
const packing = (random: Random): Clause[] => [
  // Variable 7 + v stands between v and its rivals, so only propagation shows the conflicts.
  ...pairsOf(range(7)).flatMap(([a, b]): Clause[] =>
    random.chance(0.7) ? [['h', -a - 7, -b - 7]] : [],
  ),
  ...range(7).flatMap((v): Clause[] => [
    ['h', -v, v + 7],
    [5 + random.below(4), v],
  ]),
];
const tables = (random: Random): Clause[] => [
  ...graphicalModel(random, 4, 0.3),
  ...randomClauses(random, 12, random.below(4), 2, () => (random.chance(0.5) ? 'h' : 9)),
];

/** The counters of all runs together. Two copies hold each shared unit against the witness. */
async function countersOn(make: (random: Random) => Clause[], options: object, runs = 10) {
  const totals: Record<string, number> = {};
  const check = async (seed: number) => {
    const clauses = make(new Random(seed));
    const optimum = optimumOf(clauses);
    const setup = { seed, options, exact: true, copies: 1 + (seed % 2), witness: optimum?.model };
    const { proved, cost, counters } = await runEngine(branchAndCut, clauses, setup);
    expect({ proved, cost }).toEqual({ proved: true, cost: optimum?.cost ?? null });
    for (const name in counters) totals[name] = (totals[name] ?? 0) + counters[name];
  };
  await fc.assert(fc.asyncProperty(fc.noBias(fc.nat()), check), fuzz(runs));
  return totals;
}

test.each([
  ['fixings', cover, {}, { fixing: false }],
  ['fixedUnits', cheapCover, {}, { fixing: false }],
  ['trials', cover, {}, { reliability: 0 }],
  ['tables', tables, {}, { tables: false }],
  ['cliqueRows', packing, {}, { cliques: false }],
  ['cliqueCuts', packing, { cliques: false }, { cliqueCuts: false }],
])('%s fire, and leave the optimum the same', async (counter, make, on, off) => {
  expect((await countersOn(make, on))[counter]).toBeGreaterThan(0);
  expect((await countersOn(make, { ...on, ...off }, 4))[counter]).toBe(0);
});

test.each([2 ** 24, 2 ** 34, 2 ** 44])('it tells weights near %d apart', async (size) => {
  const make = (random: Random) => setCover(random, 11, 30, () => size - random.below(3));
  expect((await countersOn(make, {})).relaxations).toBeGreaterThan(0);
});

test.each([true, false])('it cuts with the core of another engine: %s', async (importCores) => {
  // Not both of 1 and 2 hold, which takes a conflict to see.
  const clauses: Clause[] = [
    ...[3, -3].flatMap((a) => [4, -4].map((b): Clause => ['h', -1, -2, a, b])),
    [2, 1],
    [3, 2],
  ];
  const options = { importCores };
  const setup = { options, copies: 2 };
  const { board, contexts } = contextsFor(branchAndCut, normalFormOf(clauses).problem, setup);
  const [{ counters, bounds }] = contexts;
  new ClauseExchange(board, 1).send(Int32Array.of(1, 3), 0, 2, CORE_LBD);
  expect(drain((await branchAndCut.load()).search(contexts[0]))).toBe('exhausted');
  expect([counters.importedCores, bounds.exactUpper]).toEqual([+importCores, bruteForce(clauses)]);
});

describe('a dual bound', () => {
  const duals = fc.oneof(
    fc.double(),
    fc.double({ min: -3, max: 3 }),
    fc.constantFrom(1 / 3, 2 ** 40 + 0.1, 2 ** 47 / 3),
  );

  test('holds for every solution, whatever the duals are', () => {
    let solutions = 0;
    fc.assert(
      fc.property(fc.noBias(fc.nat()), fc.array(duals, { minLength: 3 }), (seed, multipliers) => {
        const random = new Random(seed);
        const model = new LinearModel(4);
        const lits = () => range(4, 0).map((v) => 2 * v + random.below(2));
        for (const lit of lits()) model.addCost(lit, random.below(3) + (seed % 2) * 2 ** 46);
        for (const sum of [{ least: 3 }, { most: 5 }, { least: 2, most: 6 }]) {
          model.addRow(lits(), { ...sum, coefficients: range(4).map(() => 1 + random.below(3)) });
        }
        const fixings = Int8Array.of(FREE, FREE, FREE, random.below(3) - 1);
        const { value, reducedCosts } = dualBound(model, model.rows, multipliers, fixings);

        for (let bits = 0; bits < 16; bits++) {
          const at = (column: number) => (bits >> column) & 1;
          const dot = (all: number[]) => all.reduce((sum, size, v) => sum + size * at(v), 0);
          const holds = model.rows.every(
            (row) => row.lower <= dot(row.coefficients) && dot(row.coefficients) <= row.upper,
          );
          if (!holds || fixings[3] === 1 - at(3)) continue;
          const extras = reducedCosts.map((cost, v) => Math.max(0, at(v) ? cost : -cost));
          expect(value + Math.max(...extras)).toBeLessThanOrEqual(model.offset + dot(model.costs));
          solutions++;
        }
      }),
      fuzz(300),
    );
    expect(solutions).toBeGreaterThan(300);
  });

  test('is not rounded up past a tie', () => {
    // In doubles, thirty times 0.1 add up to more than 3.
    const model = new LinearModel(1);
    model.addCost(0, 3);
    for (let i = 0; i < 30; i++) model.addRow([0], { least: 1 });
    const { value } = dualBound(model, model.rows, new Array(30).fill(0.1), Int8Array.of(FREE));
    expect(Math.ceil(value)).toBe(3);
  });
});
