/** The threads of one race: it puts each host's job on one, and mends the loss of any. */
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { sharedArray } from '../../shared/base/arrays.js';
import { messageOf } from '../../shared/base/errors.js';
import { inTurns } from '../../shared/base/turns.js';
import {
  announceChange,
  type Board,
  isStopped,
  requestStop,
  untilStopped,
} from '../../shared/board/board.js';
import { SubtreePool } from '../../shared/board/subtree-pool.js';
import { Team } from '../../shared/board/team.js';
import {
  BUSY_SINCE,
  FAILED,
  gaugeRows,
  IDLE_SECONDS,
  isLive,
  PROGRESS,
  RUNNING,
  STATE,
  UNSTARTED,
} from '../schedule/gauges.js';
import { type Hosting, hostTasks } from './host.js';
import { isDeterministic, type Job, type Notice, type RaceSetup } from './job.js';
import { pool, type Thread } from './pool.js';
import type { Run } from '../run.js';

/** The calling thread takes on no larger problem, whose slices could keep it from its other duties. */
const MAX_OPENED_LITERALS = 10_000;
const MAX_OWNED_LITERALS = 1_000_000;
/** How often a host's job starts afresh after its thread has died. */
const MAX_RESTARTS = 2;
/** How long jobs get to finish their slices and write their last counters. */
const GRACE_MILLISECONDS = 15;
const LONE_JOB_GRACE_MILLISECONDS = 250;
/** A thread that is still in a slice this long after the race is killed, if that harms no other. */
const STRAGGLER_MILLISECONDS = 250;

/** A job on a worker thread. */
interface Posting {
  readonly thread: Thread;
  readonly dismissal: Int32Array;
}

export class Crew {
  private readonly rows: Float64Array[];
  private readonly ports: MessagePort[] = [];
  private readonly postings = new Map<number, Posting>();
  private work: Promise<unknown> = Promise.resolve();
  private isCallerAtWork = false;

  constructor(
    private readonly setup: RaceSetup,
    private readonly board: Board,
    private readonly run: Run,
  ) {
    this.rows = gaugeRows(board);
  }

  /** The board's stop flag goes up when the last job has ended. */
  start(): void {
    this.work = this.runJobs().finally(() => requestStop(this.board));
    // `finish` reports a failure, and may come a while after it.
    this.work.catch(() => undefined);
  }

  *notices(): Generator<Notice> {
    for (const port of this.ports) {
      for (let entry; (entry = receiveMessageOnPort(port));) yield entry.message as Notice;
    }
  }

  /** Waits a moment for the jobs to end. Pre: the stop flag is up. */
  async finish(): Promise<void> {
    const alone = isDeterministic(this.setup.plan);
    let timer: NodeJS.Timeout | undefined;
    const grace = new Promise((resolve) => {
      timer = setTimeout(resolve, alone ? LONE_JOB_GRACE_MILLISECONDS : GRACE_MILLISECONDS);
    });
    await Promise.race([this.work, grace]).finally(() => clearTimeout(timer));
    if (this.postings.size === 0) return;
    setTimeout(
      () => this.postings.forEach((posting) => void killIfAlone(posting)),
      STRAGGLER_MILLISECONDS,
    ).unref();
  }

  close(): void {
    for (const port of this.ports) port.close();
  }

  /** Ends the job that would be missed least, unless it is the last. Says whether it did. */
  readonly shedWorker = async (): Promise<boolean> => {
    if (this.postings.size + Number(this.isCallerAtWork) < 2) return false;
    const host = Math.max(...this.postings.keys());
    const posting = this.postings.get(host)!;
    this.postings.delete(host);
    Atomics.store(posting.dismissal, 0, 1);
    await killIfAlone(posting);
    return true;
  };

  /** The first slices run in the calling thread, which settles an easy problem without a worker. */
  private async runJobs(): Promise<void> {
    const { setup, board } = this;
    const { hosts, options } = setup.plan;
    const { literalCount } = setup.features;
    const ownsThread = this.run.surroundings.ownsThread && hosts > 1;
    const stays = !pool.isAvailable || (ownsThread && literalCount <= MAX_OWNED_LITERALS);
    // A search that moves to a worker starts its subtree again, with all that it has given to peers.
    const isOpened = literalCount <= MAX_OPENED_LITERALS && (stays || !setup.plan.hasPeers);
    const own = stays || isOpened ? hostTasks(this.jobFor(0), !pool.isAvailable) : undefined;
    if (own && isOpened) await inTurns(this.opening(own, options.openingSlices));
    if (isStopped(board)) return;

    const first = stays ? 1 : 0;
    if (!stays) this.vacate(0, UNSTARTED);
    const jobs = pool.choose(hosts - first).map((thread, i) => this.employ(thread, first + i));
    if (stays) {
      this.isCallerAtWork = true;
      jobs.push(inTurns(own!));
    }
    await Promise.all(jobs);
  }

  /** Counted in slices, so that a run on one thread repeats. */
  private *opening(own: Hosting, slices: number): Hosting {
    for (let done = 0; done < slices;) {
      const step = own.next();
      if (step.done) return;
      if (!step.value && ++done === slices >> 1 && !isStopped(this.board)) this.run.warmUp();
      yield step.value;
    }
  }

  private async employ(thread: Thread, host: number): Promise<void> {
    const { plan } = this.setup;
    const [firstRow] = this.rows.filter((_, task) => plan.tasks[task].host === host);
    if (!firstRow) return;
    if (host === plan.latecomer && thread.isNew) {
      firstRow[IDLE_SECONDS] += plan.options.compilerSeconds;
      await untilStopped(this.board, 1000 * plan.options.compilerSeconds);
    }
    for (let restarts = 0; !isStopped(this.board); restarts++) {
      const job = this.jobFor(host);
      this.postings.set(host, { thread, dismissal: job.dismissal });
      const loss = await thread.run(job).then(() => undefined, messageOf);
      this.postings.delete(host);
      if (job.dismissal[0] !== 0) return this.vacate(host, FAILED);
      if (loss === undefined || isStopped(this.board)) return;
      const isReplaced = restarts < MAX_RESTARTS;
      this.run.warn(`worker ${host + 1} was lost${isReplaced ? ' and replaced' : ''}: ${loss}`);
      this.vacate(host, isReplaced ? UNSTARTED : FAILED);
      if (!isReplaced) return;
    }
  }

  private jobFor(host: number): Job {
    const { port1, port2: port } = new MessageChannel();
    this.ports.push(port1);
    return { ...this.setup, host, board: this.board, port, dismissal: sharedArray(Int32Array, 1) };
  }

  /** The searches of `host` will never run again. They have proved nothing, so their subtrees open. */
  private vacate(host: number, state: typeof UNSTARTED | typeof FAILED): void {
    this.setup.plan.tasks.forEach(({ entrant, team, host: own }, task) => {
      const row = this.rows[task];
      if (own !== host || !isLive(row)) return;
      if (row[STATE] === RUNNING) new SubtreePool(this.board, entrant, host).abandon();
      if (team && state === FAILED) new Team(this.board, team.index, team.seat).leave();
      row[STATE] = state;
      row[PROGRESS] = row[BUSY_SINCE] = 0;
    });
    // It may have died between moving a bound and saying so.
    announceChange(this.board);
  }
}

async function killIfAlone({ thread }: Posting): Promise<void> {
  if (thread.jobCount === 1) await thread.kill();
}
