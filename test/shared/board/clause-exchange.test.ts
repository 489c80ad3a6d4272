import { expect, test } from 'vitest';
import { createBoard, RING_CAPACITY } from '../../../src/shared/board/board.js';
import { ClauseExchange, MAX_SHARED_SIZE } from '../../../src/shared/board/clause-exchange.js';

function exchanges(rings: number) {
  const shape = { varCount: 0, writers: 1, engines: 0, tasks: 0, gaugesPerTask: 0, rings };
  const board = createBoard(shape);
  return Array.from({ length: rings }, (_, ring) => new ClauseExchange(board, ring));
}

const send = (from: ClauseExchange, lits: number[]) =>
  from.send(Int32Array.from(lits), 0, lits.length, 2);

const receiveAll = (exchange: ClauseExchange) => receiveInTeam(exchange, 0);

function receiveInTeam(exchange: ClauseExchange, tag: number) {
  const clauses = [];
  for (let size; (size = exchange.receive(tag));)
    clauses.push([...exchange.received.slice(0, size)]);
  return clauses;
}

test('a clause reaches every other search once, and not its sender', () => {
  const [a, b, c] = exchanges(3);
  send(a, [2, 5]);
  send(b, [7]);
  expect([a, b, c, c].map(receiveAll)).toEqual([[[7]], [[2, 5]], [[2, 5], [7]], []]);
});

test('a clause with a tag reaches only that team', () => {
  const [a, mate, rival, loner] = exchanges(4);
  a.send(Int32Array.of(8, 10), 0, 2, 2, 1);
  send(a, [3]);
  expect(receiveInTeam(mate, 1)).toEqual([[8, 10], [3]]);
  expect([receiveInTeam(rival, 2), receiveAll(loner)]).toEqual([[[3]], [[3]]]);
});

test('clauses stay whole across the end of the ring', () => {
  const [a, b] = exchanges(2);
  const batch = Array.from({ length: 1000 }, (_, i) => [i, i + 1, i + 2]);
  for (let words = 0; words < 2 * RING_CAPACITY; words += 6 * batch.length) {
    batch.forEach((clause) => send(a, clause));
    expect(receiveAll(b)).toEqual(batch);
  }
});

test('a reader that was lapped loses clauses, and never gets a torn one', () => {
  const [a, b] = exchanges(2);
  for (let i = 0; i < RING_CAPACITY; i++) send(a, [i, i, i]);
  expect(receiveAll(b)).toEqual([]);
  send(a, [4, 6]);
  expect(receiveAll(b)).toEqual([[4, 6]]);
});

test('a reader skips a record that a send still under way could be overwriting', () => {
  const [a, b] = exchanges(2);
  // One word more than leaves room for the longest record.
  const words = RING_CAPACITY - (MAX_SHARED_SIZE + 3) + 1;
  send(a, Array(1 + (words % 4)).fill(1));
  for (let sent = 4 + (words % 4); sent < words; sent += 4) send(a, [1]);
  expect(receiveAll(b)).toEqual([]);
});
