import { expect, test } from 'vitest';
import { createBoard, isStopped, UNBOUNDED } from '../../../src/shared/board/board.js';
import { Bounds } from '../../../src/shared/board/bounds.js';
import { InternalError } from '../../../src/shared/base/errors.js';
import { type Clause, normalFormOf } from '../../support/instances.js';

const CLAUSES: Clause[] = [
  ['h', 1, 2],
  [3, -1],
  [5, -2],
];

function twoViews(clauses = CLAUSES) {
  const { problem } = normalFormOf(clauses);
  const shape = { varCount: 2, writers: 2, engines: 0, tasks: 2, gaugesPerTask: 0, rings: 0 };
  const board = createBoard(shape);
  return { board, a: new Bounds(board, problem, 0, 0), b: new Bounds(board, problem, 1, 1) };
}

test('a model that one task publishes reaches another, with its cost and author', () => {
  const { a, b } = twoViews();
  expect(b.poll()).toBe(false);
  expect(a.offerModel(Uint8Array.of(1, 1))).toBe(true);
  expect(a.offerModel(Uint8Array.of(0, 1))).toBe(true);
  expect([b.upper, b.poll(), b.upper]).toEqual([Infinity, true, 5]);
  const model = new Uint8Array(2);
  expect(b.readBestModel(model)).toEqual({ cost: 5n, author: 0 });
  expect([...model]).toEqual([0, 1]);
});

test('a model that is no better is not published', () => {
  const { a, b } = twoViews();
  a.offerModel(Uint8Array.of(0, 1));
  expect(b.offerModel(Uint8Array.of(0, 1))).toBe(false);
  expect(b.offerModel(Uint8Array.of(1, 1))).toBe(false);
  expect(b.upper).toBe(5);
});

test('a model that breaks a hard clause is an internal error', () => {
  expect(() => twoViews().a.offerModel(Uint8Array.of(0, 0))).toThrow(InternalError);
});

test('a lower bound is worth no more than the upper bound', () => {
  const { a, b } = twoViews();
  a.offerModel(Uint8Array.of(1, 0));
  b.raiseLower(100);
  expect(b.exactLower).toBe(3n);
});

test('the run stops when a model from one task meets the lower bound of another', () => {
  const { board, a, b } = twoViews();
  b.raiseLower(3);
  a.offerModel(Uint8Array.of(0, 1));
  expect(isStopped(board)).toBe(false);
  a.offerModel(Uint8Array.of(1, 0));
  expect(isStopped(board)).toBe(true);
});

test('an exhausted search without a model proves that there is none', () => {
  const { a } = twoViews();
  a.raiseLower(Infinity);
  expect(a.exactLower).toBe(UNBOUNDED);
});

test('costs above 2^63 stay exact', () => {
  const { a } = twoViews([
    [2n ** 63n - 1n, 1],
    [2n ** 63n - 2n, 2],
  ]);
  a.offerModel(Uint8Array.of(0, 0));
  expect(a.exactUpper).toBe(2n ** 64n - 3n);
});
