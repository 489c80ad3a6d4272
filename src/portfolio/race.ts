/** The coordinator's side of the search: it starts the workers, reads the board and mends faults. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import {
  announceChange,
  type Board,
  createBoard,
  isStopped,
  NO_TASK,
  PROVER,
  requestStop,
  STOP,
  UNBOUNDED,
} from '../shared/board/board.js';
import { Bounds } from '../shared/board/bounds.js';
import { InternalError, messageOf } from '../shared/base/errors.js';
import type { Features } from '../shared/problem/features.js';
import type { Assignment } from '../shared/problem/literals.js';
import { costOf, type Problem } from '../shared/problem/problem.js';
import { SubtreePool } from '../shared/board/subtree-pool.js';
import type { EngineReport } from './api.js';
import {
  FAILED,
  gaugeRows,
  gaugesPerTask,
  IDLE_SECONDS,
  isLive,
  reportEngines,
  RUNNING,
  STATE,
  THREAD_ID,
  total,
} from './gauges.js';
import { isDeterministic, isNarrated, type Notice } from './job.js';
import type { Plan } from './plan.js';
import type { WorkerPool } from './worker-pool.js';

/** Costs and models here are those of the simplified problem. */
export interface RaceListener {
  model(model: Assignment, cost: bigint, finder: string): void;
  lowerBound(bound: bigint, prover: string): void;
  refutation(prover: string): void;
  warning(message: string): void;
}

export interface RaceSetup {
  readonly problem: Problem;
  readonly features: Features;
  readonly plan: Plan;
  readonly seed: number;
  readonly exact: boolean;
}

/** How long workers get to finish their slices and write their last counters. */
const GRACE_MILLISECONDS = 15;
const LONE_WORKER_GRACE_MILLISECONDS = 250;

export class Race {
  private readonly board: Board;
  private readonly bounds: Bounds;
  private readonly rows: Float64Array[];
  private readonly ports: MessagePort[] = [];
  private readonly jobs: Promise<void>[] = [];
  private readonly busyWorkers = new Set<number>();
  private reportedCost = UNBOUNDED;
  private hasEnded = false;

  constructor(
    private readonly setup: RaceSetup,
    private readonly pool: WorkerPool,
    private readonly listener: RaceListener,
  ) {
    const { problem, plan } = setup;
    this.board = createBoard({
      varCount: problem.varCount,
      writers: plan.workers + 1,
      engines: plan.entrants.length,
      tasks: plan.tasks.length,
      gaugesPerTask: gaugesPerTask(plan),
      rings: plan.rings,
    });
    this.bounds = new Bounds(this.board, problem, plan.workers, NO_TASK);
    this.rows = gaugeRows(this.board);
  }

  get isOver(): boolean {
    return isStopped(this.board) || this.busyWorkers.size === 0;
  }

  get engines(): EngineReport[] {
    return reportEngines(this.setup.plan, this.rows, this.hasEnded);
  }

  get idleSeconds(): number {
    return total(this.rows, IDLE_SECONDS);
  }

  /** Starts the workers, with the best of `knownModels` that keeps the hard clauses on the board. */
  start(knownModels: readonly Assignment[]): void {
    const { board, setup } = this;
    for (const model of knownModels) {
      if (costOf(setup.problem, model) !== undefined) this.bounds.offerModel(model);
    }
    for (const worker of new Set(setup.plan.tasks.map((task) => task.worker))) {
      const { port1, port2: port } = new MessageChannel();
      this.ports.push(port1);
      this.busyWorkers.add(worker);
      const job = this.pool
        .run({ ...setup, worker, board, port })
        .catch((error: unknown) => this.recover(worker, error))
        .finally(() => {
          this.busyWorkers.delete(worker);
          if (this.busyWorkers.size === 0) requestStop(board);
        });
      this.jobs.push(job);
    }
  }

  /** Resolves after `milliseconds`, or as soon as the race is stopped. */
  async wait(milliseconds: number): Promise<void> {
    await Atomics.waitAsync(this.board.signals, STOP, 0, milliseconds).value;
  }

  stop(): void {
    requestStop(this.board);
  }

  /** Tells the listener what is new. */
  collect(): void {
    const { bounds, listener } = this;
    this.collectNotices();
    bounds.poll();
    const { exactLower, exactUpper } = bounds;
    const prover = this.nameOf(Atomics.load(this.board.signals, PROVER));
    if (exactUpper < this.reportedCost && (this.hasEnded || !isNarrated(this.setup))) {
      const model = new Uint8Array(this.setup.problem.varCount);
      const { cost, author } = bounds.readBestModel(model)!;
      this.reportModel(model, cost, author);
    }
    if (exactLower === UNBOUNDED) listener.refutation(prover);
    else listener.lowerBound(exactLower, prover);
  }

  /** Stops the workers and collects their last word. */
  async finish(): Promise<void> {
    this.stop();
    const alone = isDeterministic(this.setup.plan);
    let timer: NodeJS.Timeout | undefined;
    const grace = new Promise((resolve) => {
      timer = setTimeout(resolve, alone ? LONE_WORKER_GRACE_MILLISECONDS : GRACE_MILLISECONDS);
    });
    await Promise.race([Promise.all(this.jobs), grace]);
    clearTimeout(timer);
    this.hasEnded = true;
    try {
      this.collect();
    } finally {
      for (const port of this.ports) port.close();
    }
  }

  /** Kills the worker that would be missed least, unless it is the last. Says whether it did. */
  async shedWorker(): Promise<boolean> {
    if (this.busyWorkers.size < 2) return false;
    const worker = Math.max(...this.busyWorkers);
    const task = this.setup.plan.tasks.findIndex((task) => task.worker === worker);
    await this.pool.kill(this.rows[task][THREAD_ID]);
    return true;
  }

  private collectNotices(): void {
    for (const port of this.ports) {
      for (let entry; (entry = receiveMessageOnPort(port));) {
        const notice = entry.message as Notice;
        if (notice.kind === 'model') this.reportModel(notice.model, notice.cost, notice.author);
        else if (notice.kind === 'warning') this.listener.warning(notice.message);
        else throw new InternalError(notice.message);
      }
    }
  }

  private reportModel(model: Assignment, cost: bigint, author: number): void {
    if (cost >= this.reportedCost) return;
    this.reportedCost = cost;
    this.listener.model(model, cost, this.nameOf(author));
  }

  private nameOf(task: number): string {
    const { entrants, tasks } = this.setup.plan;
    return task === NO_TASK ? 'simplify' : entrants[tasks[task].entrant].name;
  }

  /** A dead worker has proved nothing: its subtrees are opened again for the others. */
  private recover(worker: number, error: unknown): void {
    if (this.hasEnded) return;
    const lost: string[] = [];
    this.setup.plan.tasks.forEach(({ entrant, worker: host }, task) => {
      const row = this.rows[task];
      if (host !== worker) return;
      if (row[STATE] === RUNNING) lost.push(this.nameOf(task));
      if (isLive(row)) row[STATE] = FAILED;
      new SubtreePool(this.board, entrant, worker).abandon();
    });
    // It may have died between moving a bound and saying so.
    announceChange(this.board);
    const running = lost.length > 0 ? `, which was running ${lost.join(' and ')},` : '';
    this.listener.warning(`worker ${worker + 1}${running} was lost: ${messageOf(error)}`);
  }
}
