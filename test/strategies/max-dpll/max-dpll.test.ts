import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { Chains } from '../../../src/strategies/max-dpll/chains.js';
import { Cycles } from '../../../src/strategies/max-dpll/cycles.js';
import { type Context, maxDpll } from '../../../src/strategies/max-dpll/engine.js';
import { MaxDpll } from '../../../src/strategies/max-dpll/search.js';
import { allCosts, linesOf, smallInstances, subproblemOf } from '../../kernels/bnb/costs.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import { expectExactUnaided, expectToFire } from '../../support/tree-engines.js';

function simplified(clauses: Clause[], options = {}, upper = Infinity) {
  const formula = subproblemOf(clauses);
  const [context] = contextsFor(maxDpll, normalFormOf(clauses).problem, { options }).contexts;
  formula.enterCube(new Int32Array(0));
  new MaxDpll(formula, context as Context).bound(upper);
  return linesOf(formula);
}

// prettier-ignore
describe('the examples of the paper', () => {
  test('5: a least vertex cover', async () => {
    const edges: Clause[] = [[5, 1, 4], [5, 2, 3], [5, 2, 4], [5, 2, 5], [5, 4, 5]];
    const vertices = [1, 2, 3, 4, 5].map((vertex): Clause => [1, -vertex]);
    const { cost, model } = await runEngine(maxDpll, [...edges, ...vertices]);
    expect([cost, ...model]).toEqual([2n, 0, 1, 0, 1, 0]);
  });

  test('9: hardening under an upper bound of 10', () => {
    const clauses: Clause[] = [['h', 1], [3, -1], [8, 2], [3, -1, -2]];
    const alone = { neighbourhood: false, chain: false };
    expect(simplified(clauses, alone, 10)).toEqual(['6:']);
    expect(simplified(clauses, { ...alone, hardening: false }, 10)).toEqual(['3:', '3: -2', '8: 2']);
  });

  test('27: neighbourhood resolution, twice', () => {
    const clauses: Clause[] = [[1, 2, 1], [1, -1, 2], [1, -2]];
    expect(simplified(clauses, { chain: false })).toEqual(['1:']);
  });

  test('31: chain resolution through a hard clause', () => {
    const formula = subproblemOf([[2, 1], [1, -1, 2], ['h', -2, 3], [2, -3]]);
    new Chains(formula, { chains: 0 }).sweep(Infinity);
    expect(linesOf(formula)).toEqual(['1:', '1: -3', '1: 1', '1: 1 -2', '1: 2 -3', 'Infinity: -2 3']);
  });

  test('32: cycle resolution makes the unit clause that starts a chain', () => {
    const formula = subproblemOf([[1, 1, 2], [1, -1, 3], [1, -2, 3], [1, -3, -4], [1, 4, 5], [1, -5]]);
    const ternaries = ['1: -1 -2 3', '1: 1 2 -3'];
    new Cycles(formula, { cycles: 0 }).sweep();
    expect(linesOf(formula)).toEqual([...ternaries, '1: 3', '1: -3 -4', '1: 4 5', '1: -5'].sort());
    new Chains(formula, { chains: 0 }).sweep(Infinity);
    expect(linesOf(formula)).toEqual([...ternaries, '1:', '1: 3 4', '1: -4 -5'].sort());
  });
});

test('cycle and chain resolution keep the cost of every assignment', () => {
  const counters = { cycles: 0, chains: 0 };
  fc.assert(
    fc.property(smallInstances(6), (clauses) => {
      const formula = subproblemOf(clauses);
      const before = allCosts(formula);
      new Cycles(formula, counters).sweep();
      const hasHardUnit = formula.weights.subarray(0, formula.empty).includes(Infinity);
      if (!hasHardUnit) new Chains(formula, counters).sweep(Infinity);
      expect(allCosts(formula)).toEqual(before);
    }),
    fuzz(200),
  );
  expect(Math.min(counters.cycles, counters.chains)).toBeGreaterThan(20);
});

test('finds the optimum unaided', () => expectExactUnaided(maxDpll));

// prettier-ignore
test('regression: huge, nearly equal weights do not keep chains and cycles going', async () => {
  const ends = [
    5, 1, 5, 9, 10, 2, 2, 8, 2, 6, 5, 6, 2, 4, 11, 10, 2, 10, 2, 6, 4, 9, 7, 9, 10, 7, 10, 3, 9, 7,
    2, 5, 7, 1, 3, 2, 1, 4, 3, 10, 10, 4, 6, 4, 9, 6, 2, 9, 8, 3, 11, 2, 10, 7, 2, 3, 2, 1, 2, 1,
    4, 6, 6, 10, 11, 2, 11, 7, 6, 9, 7, 9, 2, 4, 3, 6, 6, 9, 7, 2, 9, 10, 8, 4, 2, 3, 10, 1,
  ];
  const clauses = [2, 2, 2, 1, 1, 1, 2, 1, 0, 2, 1].map((extra, v): Clause => [2 ** 44 + extra, v + 1]);
  for (let i = 0; i < ends.length; i += 2) clauses.push(['h', -ends[i], -ends[i + 1]]);
  const result = await runEngine(maxDpll, clauses, { options: { firstWalk: 0 } });
  expect(result).toMatchObject({ proved: true, cost: bruteForce(clauses) });
});

const SMALL = randomClauses(new Random(1), 28, 170, 2);

test.each([
  ['hardenedBinaries', SMALL, { hardening: false }, { chain: false, cycle: false }],
  ['rule1', SMALL, { neighbourhood: false }, { chain: false, cycle: false }],
  ['chains', SMALL, { chain: false }, { cycle: false }],
  ['cycles', SMALL, { cycle: false }, {}],
  ['pureLiterals', SMALL, { pureLiteral: false }, { chain: false, cycle: false }],
  ['dominatingUnits', SMALL, { dominatingUnit: false }, { dominatingUnit: true, cycle: false }],
  ['firstWalkFlips', SMALL, { firstWalk: 0 }, {}],
])('%s fires, and the optimum is the same', (counter, clauses, off, base) =>
  expectToFire(maxDpll, clauses, counter, off, base),
);
