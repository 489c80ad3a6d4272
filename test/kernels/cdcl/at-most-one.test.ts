import { expect, test } from 'vitest';
import { findAtMostOnes } from '../../../src/kernels/cdcl/at-most-one.js';
import { positive, toDimacs } from '../../../src/shared/problem/literals.js';
import { Random } from '../../../src/shared/base/random.js';
import { type Clause, drain } from '../../support/instances.js';
import { solverFor } from './support.js';

/** Variable i + 1 is soft, with `weights[i]`. */
function groupsOf(clauses: Clause[], weights: bigint[]) {
  const softs = new Map(weights.map((weight, variable) => [positive(variable), weight]));
  const groups = drain(findAtMostOnes(solverFor(clauses).solver, softs, new Random(1)));
  return groups.map((group) => group.map(toDimacs));
}

test('it finds a group whose exclusions take several propagations', () => {
  const ladder: Clause[] = [
    ['h', -1, 5],
    ['h', -5, -2],
    ['h', -5, 6],
    ['h', -2, 6],
    ['h', -6, -3],
  ];
  expect(groupsOf(ladder, [1n, 3n, 2n, 9n])).toEqual([[2, 3, 1]]);
});

test('regrouping finds the two pairs on a path where the first try pairs the middle', () => {
  const path: Clause[] = [
    ['h', -3, -1],
    ['h', -1, -2],
    ['h', -2, -4],
  ];
  expect(groupsOf(path, [1n, 1n, 1n, 1n])).toHaveLength(2);
});

test('regression: weights that are equal as doubles still come out in order', () => {
  expect(groupsOf([['h', -1, -2]], [2n ** 55n, 2n ** 55n + 1n])).toEqual([[2, 1]]);
});
