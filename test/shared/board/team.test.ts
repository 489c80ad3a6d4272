import { expect, test } from 'vitest';
import { createBoard } from '../../../src/shared/board/board.js';
import { Team } from '../../../src/shared/board/team.js';

function seats() {
  const shape = { varCount: 2, writers: 1, engines: 0, tasks: 0, gaugesPerTask: 0, rings: 0 };
  const board = createBoard({ ...shape, teams: 2 });
  return [new Team(board, 0, 0), new Team(board, 0, 1), new Team(board, 1, 0)];
}

test('a follower reads what the leader has recorded, until a new leader begins', () => {
  const [leader, follower, rival] = seats();
  expect(follower.formation()).toBeUndefined();
  leader.form();
  leader.record([9, 4, 6], 1, 3);
  const first = follower.formation()!;
  const records = follower.memory.journal.subarray(first.start, follower.endOf(first));
  expect([...records]).toEqual([2, 4, 6]);

  const second = leader.form()!;
  expect([follower.endOf(first), follower.endOf(second)]).toEqual([undefined, second.start]);
  expect(new Set([0, first.tag, second.tag, rival.form()!.tag]).size).toBe(4);
});

test('only the leader disbands a team by leaving, as it must when the journal is full', () => {
  const [leader, follower] = seats();
  const { start } = leader.form()!;
  follower.leave();
  expect(follower.isDisbanded).toBe(false);
  const filling = new Int32Array(leader.memory.journal.length - start - 1);
  expect([leader.record(filling, 0, filling.length), leader.record([], 0, 0)]).toEqual([
    true,
    false,
  ]);
  expect([leader.form(), follower.isDisbanded]).toEqual([undefined, true]);
});

test('an answer counts only for the call that it was found for', () => {
  const [leader, follower] = seats();
  leader.form();
  leader.post([2, 5]);
  const { call } = follower;
  expect([follower.assumptions(), leader.answer]).toEqual([[2, 5], undefined]);
  follower.reportModel(call, Uint8Array.of(0, 1));
  expect([leader.answer, leader.memory.hint[1]]).toEqual(['sat', 1]);
  leader.post([3]);
  follower.reportCore(call);
  expect(leader.answer).toBeUndefined();
});
