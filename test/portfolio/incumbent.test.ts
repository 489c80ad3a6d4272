import { expect, test, vi } from 'vitest';
import { Incumbent } from '../../src/portfolio/incumbent.js';
import { checkedStart, stateFormula } from '../../src/portfolio/statement.js';
import { InputError, InternalError } from '../../src/shared/base/errors.js';
import { toFormula } from '../support/instances.js';

const formula = toFormula([
  ['h', 1, 2],
  [3, -1],
  [5, -2],
]);

function holdingCostThree() {
  const incumbent = new Incumbent(stateFormula(formula));
  incumbent.takeModel(Uint8Array.of(1, 0), 'finder', 3n);
  return incumbent;
}

test('a model is optimal only once the lower bound meets it', () => {
  const incumbent = holdingCostThree();
  incumbent.takeLowerBound(2n, 'early');
  expect([incumbent.verdict.status, incumbent.verdict.provedBy]).toEqual(['feasible', null]);
  incumbent.takeLowerBound(3n, 'prover');
  expect([incumbent.verdict.status, incumbent.verdict.provedBy]).toEqual(['optimal', 'prover']);
});

test.each<[string, (incumbent: Incumbent) => void]>([
  ['a lower bound above a checked model', (it) => it.takeLowerBound(4n, 'x')],
  ['a refutation beside a checked model', (it) => it.takeRefutation('x')],
  ['a model that breaks a hard clause', (it) => it.takeModel(Uint8Array.of(0, 0), 'x', 0n)],
  ['a model dearer than claimed', (it) => it.takeModel(Uint8Array.of(0, 1), 'x', 2n)],
])('%s is an internal error', (_, mislead) => {
  expect(() => mislead(holdingCostThree())).toThrow(InternalError);
});

test.each([
  [[1], 'has 1 values for 2 variables'],
  [[1, -2], 'has the value -2'],
  [[0, 0], 'breaks clause 1, which is hard'],
])('the start %j is refused', (values, message) => {
  const take = () =>
    new Incumbent(stateFormula(formula, checkedStart(formula, values))).takeStart();
  expect(take).toThrow(message);
  expect(take).toThrow(InputError);
});

test('a start is evaluated once', () => {
  const statement = stateFormula(formula, checkedStart(formula, [0, 1]));
  const evaluate = vi.spyOn(statement, 'evaluate');
  const incumbent = new Incumbent(statement);
  incumbent.takeStart();
  expect(incumbent.verdict).toMatchObject({ cost: 5n, falsified: [3], foundBy: 'start' });
  expect(evaluate).toHaveBeenCalledTimes(1);
});
