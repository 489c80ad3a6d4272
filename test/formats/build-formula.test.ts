import { expect, test } from 'vitest';
import { buildFormula } from '../../src/formats/build-formula.js';
import { clausesOf } from './support.js';

test('keeps the clauses, their order and their exact weights', () => {
  const formula = buildFormula(
    [
      { weight: 'hard', literals: [1, -2] },
      { weight: Number.MAX_SAFE_INTEGER, literals: Int32Array.of(2, 2) },
      { weight: 2n ** 63n - 1n, literals: [] },
    ],
    { varCount: 5 },
  );
  expect(formula.varCount).toBe(5);
  expect(clausesOf(formula)).toEqual([['h', 1, -2], [2n ** 53n - 1n, 2, 2], [2n ** 63n - 1n]]);
});

test.each([
  [[1, 2], /expected \{ weight, literals/],
  [null, /expected \{ weight, literals/],
  [{ literals: [1] }, /expected a whole weight.*undefined/],
  [{ weight: 0.5, literals: [1] }, /expected a whole weight.*0\.5/],
  [{ weight: -1n, literals: [1] }, /expected a whole weight/],
  [{ weight: 2 ** 60, literals: [1] }, /Pass it as a bigint/],
  [{ weight: 2n ** 63n, literals: [1] }, /past the limit/],
  [{ weight: 1, literals: [1, 0] }, /other than 0/],
  [{ weight: 1, literals: ['1'] }, /found '1'/],
  [{ weight: 1, literals: [-(2 ** 31)] }, /past the limit/],
])('names the place and the cause of a bad clause, case %#', (clause, message) => {
  const build = () => buildFormula([{ weight: 1, literals: [1] }, clause as never]);
  expect(build).toThrow(/^clause 2: /);
  expect(build).toThrow(message);
});
