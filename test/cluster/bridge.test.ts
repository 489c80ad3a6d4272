/** Boards and bridges around a real server. The tests run each round, and stand in for the engines. */
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type Server, startServer } from '../../bench/lib/redis-server.js';
import { parseAddress } from '../../src/cluster/address.js';
import { Bridge } from '../../src/cluster/bridge.js';
import { ClauseRelay, WORDS_PER_SECOND } from '../../src/cluster/clause-relay.js';
import { Cluster } from '../../src/cluster/cluster.js';
import { readWords, spellCost } from '../../src/cluster/layout.js';
import { TIMING } from '../../src/cluster/pace.js';
import {
  EFFORT,
  FIRST_COUNTER,
  PEER_EFFORT,
  PEER_PROGRESS,
  PROGRESS,
} from '../../src/portfolio/schedule/gauges.js';
import {
  ALL_THREADS,
  createBoard,
  isStopped,
  THREADS_BEFORE,
} from '../../src/shared/board/board.js';
import { Bounds } from '../../src/shared/board/bounds.js';
import { ClauseExchange, CORE_LBD } from '../../src/shared/board/clause-exchange.js';
import { SubtreePool } from '../../src/shared/board/subtree-pool.js';
import { type Clause, fuzz, normalFormOf, toFormula } from '../support/instances.js';
import { lacksServer } from './support.js';

/** A model costs 1 more than the number that its bits spell. */
const DEPTH = 4;
const clauses: Clause[] = [
  [1, 5],
  ['h', -5],
  [1, -1],
  [2, -2],
  [4, -3],
  [8, -4],
];
const { problem } = normalFormOf(clauses);
const modelOf = (bits: number[]) => Uint8Array.from([...bits, 0]);
const SHAPE = {
  varCount: 5,
  writers: 3,
  engines: 1,
  tasks: 1,
  gaugesPerTask: FIRST_COUNTER,
  rings: 2,
};
const PLAN = { hosts: 2, rings: 2, entrants: [{ name: 'tree', parallelism: 'split', tasks: [0] }] };
const IDENTITY = { build: 'b', instance: 'i', settings: 's' };

describe.skipIf(lacksServer())('bridges', () => {
  let server: Server;
  beforeAll(async () => void (server = await startServer()));
  afterAll(() => server.stop());

  async function enter(runId: string, identity = IDENTITY) {
    const warnings: string[] = [];
    const timing = { ...TIMING, leaseMilliseconds: 1e7, listMilliseconds: 0 };
    const warn = (message: string) => void warnings.push(message);
    const address = parseAddress(server.url);
    const cluster = await Cluster.enter({ address, identity, runId, timing, warn });
    onTestFinished(() => cluster.close());
    return { cluster, warnings };
  }

  async function join(runId: string, threads = 2) {
    const { cluster, warnings } = await enter(runId);
    const link = (await cluster.link(toFormula(clauses), problem, threads))!;
    const board = createBoard({ ...SHAPE, isMirrored: true });
    const [race] = link.keys;
    return {
      cluster,
      warnings,
      board,
      race,
      firstThread: link.member.firstThread,
      bridge: new Bridge(link, board, problem, PLAN),
      bounds: new Bounds(board, problem, 0, 0),
      ring: new ClauseExchange(board, 0),
      copies: [0, 1].map((writer) => ({
        pool: new SubtreePool(board, 0, writer),
        open: undefined as number[][] | undefined,
      })),
      async endLease() {
        if (await server.client.hexists(race, `lease:${link.member.node}`)) {
          await server.client.hset(race, `lease:${link.member.node}`, 0, 'sweepAt', 0);
        }
      },
    };
  }
  type Node = Awaited<ReturnType<typeof join>>;

  /** One step of a depth-first search that prunes nothing. Returns the leaf that it visits, if any. */
  function work({ copies, bounds }: Node, index: number, gives: boolean) {
    const copy = copies[index];
    const { pool, open } = copy;
    if (!open) {
      if (pool.isExhausted()) return bounds.raiseLower(Infinity);
      const cube = pool.take();
      copy.open = cube && [[...cube]];
    } else if (open.length === 0) {
      pool.close();
      copy.open = undefined;
    } else if (open.length > 1 && (gives || pool.isWanted())) {
      if (pool.offer((cube) => (cube.set(open[0]), open[0].length))) open.shift();
    } else {
      const path = open.pop()!;
      if (path.length < DEPTH) return void open.push([...path, 0], [...path, 1]);
      bounds.offerModel(modelOf(path));
      return path.join('');
    }
  }

  test('whatever befalls the nodes, each ends, and only when every leaf was visited', async () => {
    const odds = { work: 30, give: 10, round: 14, lapse: 1, die: 1, leave: 1, cut: 0.3, wipe: 0.1 };
    const weighted = Object.entries(odds).map(([action, odds]) => ({
      arbitrary: fc.constant(action),
      weight: 10 * odds,
    }));
    const step = fc.noBias(fc.tuple(fc.nat(2), fc.nat(1), fc.oneof(...weighted)));
    let [runs, verdicts] = [0, 0];
    const property = fc.asyncProperty(
      fc.array(step, { maxLength: 300, size: 'max' }),
      async (script) => {
        const runId = `tree${runs++}`;
        const nodes = [await join(runId), await join(runId), await join(runId)];
        const visited = new Set();
        async function act(index: number, copy: number, action: string) {
          const node = nodes[index];
          if (action === 'work' || action === 'give')
            visited.add(work(node, copy, action === 'give'));
          if (action === 'cut') node.cluster.close();
          if (action === 'wipe') await server.client.del(node.race);
          if (action === 'round') await node.bridge.exchange();
          if (action === 'leave') await node.bridge.exchange(true);
          if (action === 'lapse' || action === 'die') await node.endLease();
          if (action === 'die' || action === 'leave') {
            node.cluster.close();
            nodes[index] = await join(runId);
          }
          if (action === 'cut') {
            await node.endLease();
            await node.bridge.exchange();
          }
          node.bounds.poll();
          if (!isStopped(node.board)) return;
          visited.delete(undefined);
          expect([visited.size, node.bounds.upper]).toEqual([2 ** DEPTH, 1]);
          verdicts++;
        }
        for (const [index, copy, action] of script) await act(index, copy, action);
        for (let turn = 0; !nodes.every(({ board }) => isStopped(board)); turn++) {
          expect(turn).toBeLessThan(2000);
          for (let step = 0; step < 8; step++) await act(turn % 3, step % 2, 'work');
          await act(turn % 3, 0, 'round');
        }
        for (const { cluster, warnings } of nodes) {
          expect(warnings.filter((warning) => !warning.includes('lost the state'))).toEqual([]);
          cluster.close();
        }
      },
    );
    await fc.assert(property, { ...fuzz(15), endOnFailure: true });
    expect(verdicts).toBeGreaterThanOrEqual(3 * runs);
  });

  test('a successor gets only the subtrees that were left', async () => {
    const first = await join('resume');
    const visited: unknown[] = [];
    async function search(node: Node, leaves: number) {
      while (!isStopped(node.board) && (visited.length < leaves || node.copies[0].open)) {
        const leaf = work(node, 0, true);
        if (leaf) visited.push(leaf);
        await node.bridge.exchange();
      }
      await node.bridge.exchange(true);
    }
    await search(first, 10);
    expect(visited).toHaveLength(10);
    await search(await join('resume'), Infinity);
    expect([visited.length, new Set(visited).size]).toEqual([2 ** DEPTH, 2 ** DEPTH]);
  });

  test('a bound and a core arrive with the model that they rest on, and not back home', async () => {
    const [sender, receiver] = [await join('share'), await join('share')];
    sender.bounds.offerModel(modelOf([1, 1, 0, 0]));
    sender.bounds.raiseLower(1);
    // The allowance for clauses grows with time.
    await new Promise((resolve) => setTimeout(resolve, 5));
    sender.ring.send(Int32Array.of(0, 3), 0, 2, CORE_LBD);
    await sender.bridge.exchange();
    await receiver.bridge.exchange();
    receiver.bounds.poll();
    expect(receiver.bounds).toMatchObject({ lower: 1, upper: 4 });
    const { ring } = receiver;
    expect([ring.receive(), ring.receivedLbd, ...ring.received.subarray(0, 2)]).toEqual([
      2,
      CORE_LBD,
      0,
      3,
    ]);
    await sender.bridge.exchange();
    expect(sender.ring.receive()).toBe(0);

    const keys = await server.client.keys('maxfolio:{share}:*');
    expect(keys).toHaveLength(3);
    for (const key of keys) expect(await server.client.ttl(key)).toBeGreaterThan(0);
  });

  test.each([
    ['costs more than is claimed', 'Aw=='],
    ['breaks a hard clause', 'EA=='],
  ])('nothing counts that comes with a model which %s', async (runId, model) => {
    const { race, bridge, bounds, warnings, copies } = await join(runId);
    await server.client.hset(race, { model, upper: spellCost(1n), lower: spellCost(1n) });
    await bridge.exchange();
    bounds.poll();
    expect(bounds).toMatchObject({ lower: 0, upper: Infinity });
    expect(warnings).toEqual([expect.stringMatching(/goes on alone.*model fails the check/)]);
    expect(copies[0].pool.take()).toHaveLength(0);
  });

  test("a node's scheduler is told the work of all others, even of those that left", async () => {
    const nodes = [await join('work'), await join('work')];
    for (const [i, { board, bridge }] of nodes.entries()) {
      board.gauges[EFFORT] = 2 + i;
      board.gauges[PROGRESS] = 2 ** -(70 + i);
      await bridge.exchange();
      await bridge.exchange(i === 0);
    }
    const { gauges } = nodes[1].board;
    expect(gauges[PEER_EFFORT]).toBe(2);
    expect(gauges[PEER_PROGRESS] * 2 ** 70).toBeCloseTo(1);
  });

  test('a lower bound above a checked model is an internal error', async () => {
    const { race, bridge, bounds } = await join('crossed');
    bounds.offerModel(modelOf([0, 0, 0, 0]));
    await server.client.hset(race, 'lower', spellCost(2n));
    await expect(bridge.exchange()).rejects.toMatchObject({ name: 'InternalError' });
  });

  test('a server that has gone back in time is not believed', async () => {
    const { race, bridge, warnings } = await join('rollback');
    const earlier = await server.client.hgetall(race);
    await bridge.exchange();
    await server.client.hset(race, earlier);
    await bridge.exchange();
    expect(warnings).toEqual([expect.stringMatching(/lost the state of the run/)]);
  });

  test('threads are numbered over all nodes, and numbers that fall free are used again', async () => {
    const nodes = [await join('seats', 4), await join('seats', 1), await join('seats', 2)];
    await nodes[0].bridge.exchange(true);
    nodes.push(await join('seats', 5), await join('seats', 3));
    expect(nodes.map(({ firstThread }) => firstThread)).toEqual([0, 4, 5, 7, 0]);

    // Roles go by rank, which leaves no gap where thread 3 is missing.
    const { bridge, board } = nodes[2];
    const rank = () => [THREADS_BEFORE, ALL_THREADS].map((signal) => board.signals[signal]);
    await bridge.exchange();
    expect(rank()).toEqual([4, 11]);
    await server.client.del(nodes[2].race);
    await bridge.exchange();
    expect(rank()).toEqual([0, 0]);
  });

  test('another build, simplified problem or layout is refused', async () => {
    const { cluster } = await join('strict');
    await expect(enter('strict', { ...IDENTITY, build: 'c' })).rejects.toThrow(/another build/);
    const other = normalFormOf(clauses.slice(1)).problem;
    await expect(cluster.link(toFormula(clauses), other, 1)).rejects.toThrow(/another problem/);
    await server.client.hset('maxfolio:{strict}:run', 'layout', 2);
    await expect(enter('strict')).rejects.toThrow(/another layout/);
  });
});

test('under the volume cap, cores go first and then the shortest clauses', () => {
  const board = createBoard(SHAPE);
  const ring = new ClauseExchange(board, 0);
  const lits = Int32Array.of(0, 2, 4, 6, 10);
  for (const [size, lbd] of [
    [3, 2],
    [2, 2],
    [4, CORE_LBD],
    [5, CORE_LBD],
  ])
    ring.send(lits, 0, size, lbd);
  const relay = new ClauseRelay(new ClauseExchange(board, 1), 5);
  const batch = relay.report(28 / WORDS_PER_SECOND, 2)!;
  expect([...readWords(batch)]).toEqual([4, CORE_LBD, 0, 2, 4, 6, 2, 2, 0, 2]);
});
