import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { LazyBound } from '../../../src/strategies/lazy/bound.js';
import { type Context, lazy } from '../../../src/strategies/lazy/engine.js';
import { momsOrder } from '../../../src/strategies/lazy/order.js';
import { loadLazyFormula } from '../../../src/strategies/lazy/search.js';
import { type Clause, drain, normalFormOf, randomClauses } from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import { expectExactUnaided, expectToFire } from '../../support/tree-engines.js';

function rootOf(clauses: Clause[], settings = {}) {
  const options = { moms: false, ...settings };
  const context = contextsFor(lazy, normalFormOf(clauses).problem, { options })
    .contexts[0] as Context;
  const formula = drain(loadLazyFormula(context));
  return { formula, bound: () => new LazyBound(formula, context).bound(Infinity) };
}

// prettier-ignore
const EXAMPLES = {
  almostCommon: [[5, 1, 2], [3, -1, 2]],
  unsafePropagation: [[1, 1], [1, -2], [1, -1, 2], [1, -1]],
  complementary: [[5, 1], [3, -1]],
  star: [[4, 1, 2], [3, -1], [5, -2]],
  moms: [[9, 1, 2, 3], [2, 3, 4], [1, 2, 4], [50, 1]],
} satisfies Record<string, Clause[]>;

test('4.1: almost common clauses give their lesser weight to a unit clause', () => {
  const { formula } = rootOf(EXAMPLES.almostCommon);
  expect([...formula.weights.subarray(0, formula.empty)]).toEqual([0, 0, 3, 0]);
});

test('4.2: the formula on which plain unit propagation errs', async () => {
  const result = await runEngine(lazy, EXAMPLES.unsafePropagation, { options: { firstWalk: 0 } });
  expect(result).toMatchObject({ proved: true, cost: 1n });
});

test('4.2 and 4.3: opposite unit clauses are cost by the rule, and a bound without it', () => {
  expect(rootOf(EXAMPLES.complementary).formula.cost).toBe(3);
  const { formula, bound } = rootOf(EXAMPLES.complementary, { complementaryUnits: false });
  expect([bound(), formula.cost]).toEqual([3, 0]);
});

test('4.3: a star counts for its lightest clause', () => {
  expect(rootOf(EXAMPLES.star).bound()).toBe(3);
  expect(rootOf(EXAMPLES.star, { star: false }).bound()).toBe(0);
});

test('4.4: the order follows the weight in the shortest clauses that are not units', () => {
  expect([...drain(momsOrder(normalFormOf(EXAMPLES.moms).problem))]).toEqual([3, 2, 1, 0]);
});

test('4.5: a long clause is untouched until two of its literals are left', () => {
  const { formula } = rootOf([[1, 1, 2, 3, 4]]);
  const afterEach = [1, 3, 5, 7].map((lit) => {
    formula.assign(lit);
    return formula.weights.filter((weight) => weight > 0).length;
  });
  expect(afterEach).toEqual([0, 1, 2, 3]);
  expect(formula.cost).toBe(1);
});

test('finds the optimum unaided', () => expectExactUnaided(lazy));

test.each([
  ['reordered', { moms: false }],
  ['almostCommon', { almostCommon: false }],
  ['complementaryUnits', { complementaryUnits: false }],
  ['stars', { star: false }],
  ['propagationConflicts', { unitPropagation: false }],
  ['firstWalkFlips', { firstWalk: 0 }],
])('%s fires, and the optimum is the same', (counter, off) =>
  expectToFire(lazy, randomClauses(new Random(1), 22, 130, 2), counter, off),
);
