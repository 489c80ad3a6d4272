/**
 * Mirrors one board on the server, in rounds: a report goes out, and the news come back. Engines
 * see only the board, on which the bridge is one more writer.
 */
import type { Plan } from '../portfolio/schedule/plan.js';
import type { Rank } from '../portfolio/schedule/roles.js';
import { InternalError } from '../shared/base/errors.js';
import {
  ALL_THREADS,
  type Board,
  isStopped,
  THREADS_BEFORE,
  untilStopped,
} from '../shared/board/board.js';
import { ClauseExchange } from '../shared/board/clause-exchange.js';
import { SubtreeGate } from '../shared/board/subtree-gate.js';
import type { Problem } from '../shared/problem/problem.js';
import { BoundRelay } from './bound-relay.js';
import { ClauseRelay } from './clause-relay.js';
import type { Connection } from './connection.js';
import type { Member, News, Place, Report } from './messages.js';
import { restAfter, type Timing } from './pace.js';
import { ProgressRelay } from './progress-relay.js';
import { EXCHANGE } from './scripts.js';
import { TreeRelay } from './tree-relay.js';

/** A node's way to one race on the server. */
export interface Link {
  readonly connection: Connection;
  readonly keys: readonly string[];
  readonly member: Member & Omit<Place, 'problem'>;
  readonly timing: Timing;
}

export class Bridge {
  private readonly bounds: BoundRelay;
  private readonly clauses: ClauseRelay | undefined;
  private readonly trees = new Map<string, TreeRelay>();
  private readonly progress = new Map<string, ProgressRelay>();
  private reportedAt = performance.now();
  private listedAt = -Infinity;
  private round = 0;
  private cursor = '0-0';
  private nodeCount = 1;
  private isAlone = false;

  constructor(
    private readonly link: Link,
    private readonly board: Board,
    problem: Problem,
    plan: Pick<Plan, 'hosts' | 'rings' | 'entrants'>,
  ) {
    this.bounds = new BoundRelay(board, problem, plan.hosts);
    if (plan.rings > 0) {
      const exchange = new ClauseExchange(board, plan.rings - 1, this.bounds.bounds.witness);
      this.clauses = new ClauseRelay(exchange, problem.sharedVarCount);
    }
    plan.entrants.forEach(({ name, parallelism, tasks }, entrant) => {
      if (parallelism !== 'split') return;
      const gate = new SubtreeGate(board, entrant, plan.hosts);
      gate.setPatience(link.timing.leastPatience);
      this.trees.set(name, new TreeRelay(gate));
      this.progress.set(name, new ProgressRelay(board, tasks));
    });
  }

  /** Resolves when the board is stopped, and the server has been told or is lost. */
  async run(lastSlices: () => Promise<void>): Promise<void> {
    const { board } = this;
    const { connection, timing } = this.link;
    const joined = performance.now();
    while (!isStopped(board) && !this.isAlone) {
      const [bytesBefore, started] = [connection.bytes, performance.now()];
      await this.exchange();
      const bytes = connection.bytes - bytesBefore;
      const rest = restAfter({ bytes, age: started - joined, nodeCount: this.nodeCount }, timing);
      await untilStopped(board, rest.least);
      while (!isStopped(board) && performance.now() < started + rest.usual && !this.isUrgent) {
        await untilStopped(board, rest.look);
      }
    }
    if (this.isAlone) return untilStopped(board, Infinity);
    await lastSlices();
    await this.exchange(true);
  }

  /** One round. If it fails, this node can no longer tell what others close, and takes on all. */
  async exchange(isLeaving = false): Promise<void> {
    if (this.isAlone) return;
    const { connection, keys } = this.link;
    const report = this.report(isLeaving);
    const news = await connection.call(EXCHANGE, keys, report, () => isStopped(this.board));
    try {
      if (news) this.take(news);
    } catch (error) {
      if (error instanceof InternalError) throw error;
      connection.lose(error);
    }
    this.isAlone = connection.isLost;
    if (!this.isAlone) return;
    this.takeRank({ before: 0, all: 0 });
    for (const { gate } of this.trees.values()) gate.reopenRoot();
  }

  private takeRank({ before, all }: Rank): void {
    Atomics.store(this.board.signals, THREADS_BEFORE, before);
    Atomics.store(this.board.signals, ALL_THREADS, all);
  }

  private get isUrgent(): boolean {
    return [...this.trees.values()].some((tree) => tree.isUrgent);
  }

  private report(isLeaving: boolean): Report {
    const { member, timing } = this.link;
    const now = performance.now();
    const isListDue = isLeaving || now - this.listedAt >= timing.listMilliseconds;
    if (isListDue) this.listedAt = now;
    const trees = byEngine(this.trees, (tree) => tree.report(isListDue));
    const work = isListDue ? byEngine(this.progress, (relay) => relay.report()) : undefined;
    const clauses = this.clauses?.report((now - this.reportedAt) / 1000, this.nodeCount);
    this.reportedAt = now;
    // The model is read last, so that it is as good as any that the rest was derived under.
    const bounds = this.bounds.report();
    const { cursor } = this;
    return { ...member, ...bounds, round: this.round++, clauses, cursor, trees, work, isLeaving };
  }

  private take(news: News): void {
    // The model comes first, since all the rest may depend on its cost.
    this.bounds.take(news);
    this.clauses?.take(news.clauses);
    this.cursor = news.cursor;
    this.nodeCount = news.nodeCount;
    this.takeRank(news.rank);
    for (const [name, tree] of this.trees) {
      if (news.hadLapsed) tree.lapse();
      const [ofTree, work] = [news.trees[name], news.work[name]];
      if (ofTree) tree.take(ofTree, news.nodeCount);
      if (work) this.progress.get(name)!.take(work);
    }
  }
}

const byEngine = <Relay, Part>(
  relays: Map<string, Relay>,
  partOf: (relay: Relay) => Part,
): Record<string, Part> =>
  Object.fromEntries([...relays].map(([name, relay]) => [name, partOf(relay)]));
