/** The coordinator's side of a search by the engines: it sets up the board, and reads it. */
import { InternalError } from '../shared/base/errors.js';
import {
  type Board,
  type BoardShape,
  createBoard,
  isStopped,
  NO_TASK,
  PEER_TASK,
  PROVER,
  requestStop,
  UNBOUNDED,
  untilStopped,
} from '../shared/board/board.js';
import { Bounds } from '../shared/board/bounds.js';
import type { Assignment } from '../shared/problem/literals.js';
import { costOf } from '../shared/problem/problem.js';
import type { EngineReport, ThreadReport } from './api.js';
import { Crew } from './threads/crew.js';
import {
  gaugeRows,
  gaugesPerTask,
  IDLE_SECONDS,
  reportEngines,
  reportThreads,
  total,
} from './schedule/gauges.js';
import { isNarrated, type RaceSetup } from './threads/job.js';
import type { Seat } from './peers.js';
import type { Run } from './run.js';
import type { Listener } from './standing.js';
import type { Reporting } from './tally.js';

interface Observers {
  readonly listener: Listener;
  /** Called a few times a second. */
  readonly heartbeat: () => void;
  readonly seat?: Seat | undefined;
  readonly witness?: Assignment | undefined;
}

const LOOK_MILLISECONDS = 20;
const HEARTBEAT_MILLISECONDS = 200;
/** Checking a model of a huge formula is slow; this keeps it to a tenth of a core. */
const REST_PER_CHECK = 9;

export const boardShapeOf = ({ problem, plan }: RaceSetup): BoardShape => ({
  varCount: problem.varCount,
  writers: plan.hosts + 1,
  engines: plan.entrants.length,
  tasks: plan.tasks.length,
  gaugesPerTask: gaugesPerTask(plan),
  rings: plan.rings,
  teams: plan.teams,
  isMirrored: plan.hasPeers,
});

export class Race implements Reporting {
  private readonly board: Board;
  private readonly bounds: Bounds;
  private readonly rows: Float64Array[];
  private readonly crew: Crew;
  private reportedCost = UNBOUNDED;
  private hasEnded = false;

  constructor(
    private readonly setup: RaceSetup,
    private readonly owner: Run,
    private readonly observers: Observers,
  ) {
    const { problem, plan } = setup;
    this.board = createBoard(boardShapeOf(setup), observers.witness);
    this.bounds = new Bounds(this.board, problem, plan.hosts, NO_TASK);
    this.rows = gaugeRows(this.board);
    this.crew = new Crew(setup, this.board, owner);
  }

  get engines(): EngineReport[] {
    return reportEngines(this.setup.plan, this.rows, this.hasEnded);
  }

  get threads(): ThreadReport[] {
    return reportThreads(this.setup.plan, this.rows);
  }

  get idleSeconds(): number {
    return total(this.rows, IDLE_SECONDS);
  }

  /** Puts a model that is known already on the board, if it keeps the hard clauses. */
  offerModel(model: Assignment): void {
    if (costOf(this.setup.problem, model) !== undefined) this.bounds.offerModel(model);
  }

  /** Resolves when the bounds meet, no engine is left, or `signal` says to stop. */
  async run(signal: AbortSignal): Promise<void> {
    const { board, crew } = this;
    const { limits } = this.owner;
    const stop = (): void => requestStop(board);
    signal.addEventListener('abort', stop);
    limits.shedWorker = crew.shedWorker;
    try {
      const mirroring = this.observers.seat
        ?.mirror(board, this.setup.plan, () => crew.finish())
        .finally(stop);
      // Its failure is reported below.
      mirroring?.catch(() => undefined);
      crew.start();
      await this.watch();
      // Whoever raised the flag may not have announced its last bound yet.
      stop();
      await crew.finish();
      await mirroring;
      this.hasEnded = true;
      this.collect();
    } finally {
      stop();
      crew.close();
      limits.shedWorker = undefined;
      signal.removeEventListener('abort', stop);
    }
  }

  private async watch(): Promise<void> {
    const { board } = this;
    let beatAt = -Infinity;
    for (let rest = LOOK_MILLISECONDS; ;) {
      await untilStopped(board, rest);
      if (isStopped(board)) return;
      const lookedAt = performance.now();
      this.collect();
      if (lookedAt - beatAt > HEARTBEAT_MILLISECONDS) {
        beatAt = lookedAt;
        this.observers.heartbeat();
      }
      rest = Math.max(LOOK_MILLISECONDS, REST_PER_CHECK * (performance.now() - lookedAt));
    }
  }

  /** Tells the listener what is new. */
  private collect(): void {
    const { bounds } = this;
    for (const notice of this.crew.notices()) {
      if (notice.kind === 'model') this.reportModel(notice.model, notice.cost, notice.author);
      else if (notice.kind === 'warning') this.owner.warn(notice.message);
      else throw new InternalError(notice.message);
    }
    bounds.poll();
    const { exactLower, exactUpper } = bounds;
    const prover = this.nameOf(Atomics.load(this.board.signals, PROVER));
    if (exactUpper < this.reportedCost && (this.hasEnded || !isNarrated(this.setup))) {
      const model = new Uint8Array(this.setup.problem.varCount);
      const { cost, author } = bounds.readBestModel(model)!;
      this.reportModel(model, cost, author);
    }
    this.observers.listener.lowerBound(exactLower, prover);
  }

  private reportModel(model: Assignment, cost: bigint, author: number): void {
    if (cost >= this.reportedCost) return;
    this.reportedCost = cost;
    this.observers.listener.model(model, cost, this.nameOf(author));
  }

  private nameOf(task: number): string {
    const { entrants, tasks } = this.setup.plan;
    if (task === PEER_TASK) return 'cluster';
    return task === NO_TASK ? 'simplify' : entrants[tasks[task].entrant].name;
  }
}
