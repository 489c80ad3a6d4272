import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBoard } from '../../../src/shared/board/board.js';
import { SubtreeGate } from '../../../src/shared/board/subtree-gate.js';
import { SubtreePool } from '../../../src/shared/board/subtree-pool.js';
import { fuzz } from '../../support/instances.js';

function pools(writers: number) {
  const shape = { varCount: 0, writers, engines: 1, tasks: 0, gaugesPerTask: 0, rings: 0 };
  const board = createBoard(shape);
  return Array.from({ length: writers }, (_, writer) => new SubtreePool(board, 0, writer));
}

const offer = (pool: SubtreePool, lits: number[]) =>
  pool.offer((cube) => (cube.set(lits), lits.length));

test('an idle copy is served, and the tree is closed only when both parts are', () => {
  const [a, b] = pools(2);
  expect(a.take()).toHaveLength(0);
  expect(a.isWanted()).toBe(false);
  expect(b.take()).toBeUndefined();
  expect(a.isWanted()).toBe(true);
  offer(a, [3]);
  expect(a.isWanted()).toBe(false);
  a.close();
  expect(a.isExhausted()).toBe(false);
  expect([...b.take()!]).toEqual([3]);
  expect(a.isExhausted()).toBe(false);
  b.close();
  expect(a.isExhausted()).toBe(true);
});

test('a copy that dies while it fills a slot leaves nothing half-written', () => {
  const [a, b] = pools(2);
  a.take();
  expect(() => a.offer(() => JSON.parse('!'))).toThrow();
  a.abandon();
  expect(b.take()).toHaveLength(0);
  b.close();
  expect(b.isExhausted()).toBe(true);
});

test('whatever the order of takes, offers and deaths, exhausted means every leaf was visited', () => {
  const DEPTH = 4;
  const actions = fc.array(fc.tuple(fc.nat(2), fc.constantFrom('work', 'work', 'give', 'die')), {
    maxLength: 120,
    size: 'max',
  });
  const property = fc.property(actions, (script) => {
    const copies = pools(3).map((pool) => ({ pool, open: undefined as number[][] | undefined }));
    const visited = new Set<string>();
    const act = (index: number, action: string) => {
      const copy = copies[index];
      if (!copy.open) {
        const cube = copy.pool.take();
        copy.open = cube && [[...cube]];
      } else if (action === 'die') {
        copy.pool.abandon();
        copy.open = undefined;
      } else if (copy.open.length === 0) {
        copy.pool.close();
        copy.open = undefined;
      } else if (action === 'give' && copy.open.length > 1) {
        if (offer(copy.pool, copy.open[0])) copy.open.shift();
      } else {
        const node = copy.open.pop()!;
        if (node.length === DEPTH) visited.add(node.join(''));
        else copy.open.push([...node, 1], [...node, 0]);
      }
    };
    for (const [index, action] of script) if (!copies[0].pool.isExhausted()) act(index, action);
    for (let turn = 0; !copies[0].pool.isExhausted(); turn++) act(turn % 3, 'work');
    expect(visited.size).toBe(2 ** DEPTH);
  });
  fc.assert(property, fuzz(200));
});

test('behind a gate, a holder is overdue after a count of slices that grows with its work', () => {
  const shape = { varCount: 0, writers: 2, engines: 1, tasks: 0, gaugesPerTask: 0, rings: 0 };
  const board = createBoard(shape);
  const [holder, gate] = [new SubtreePool(board, 0, 0), new SubtreeGate(board, 0, 1)];
  gate.shut();
  gate.setPatience(62);
  const spells = [0, 1].map(() => {
    gate.admit(Int32Array.of(1));
    holder.take();
    let slices = 1;
    while (!holder.isOverdue()) slices++;
    holder.close();
    return slices;
  });
  expect(spells).toEqual([64, 67]);
  expect(holder.isExhausted()).toBe(false);
});
