/**
 * One thread's part in a race: it runs slices of its tasks until it is told to stop or none is left.
 * Each task earns credit in proportion to its quota and pays for its slices; the richest runs next.
 */
import { sum } from '../../shared/base/arrays.js';
import { isThreadContended } from '../../shared/base/turns.js';
import {
  ALL_THREADS,
  isStopped,
  STOP,
  THREADS_BEFORE,
  UNBOUNDED,
  UPPER,
} from '../../shared/board/board.js';
import { needsWorker } from '../../shared/engine/engine.js';
import { assessClaims } from '../schedule/claims.js';
import { gaugeRows, IDLE_SECONDS, isLive, STATE, UNSTARTED } from '../schedule/gauges.js';
import type { Job } from './job.js';
import type { Entrant, Plan } from '../schedule/plan.js';
import { shareOut } from '../schedule/quotas.js';
import { claimsHere } from '../schedule/roles.js';
import { TaskRunner } from './task-runner.js';

/** Credit, in seconds, that a task must save before it starts: a long shot never delays an easy run. */
const ENTRY_FEE = 0.015;
/** Each search that starts has its code compiled, which slows those that would have finished anyway. */
const RESERVE_ENTRY_FEE = 0.1;
const BLOCKING_ENTRY_FEE = 0.1;
/** No task saves more, or it would shut the others out after a spell of waiting. */
const MAX_CREDIT = 0.05;
const REVIEW_INTERVAL = 0.01;
export const NAP_MILLISECONDS = 0.25;

interface Account {
  readonly runner: TaskRunner;
  readonly fee: number;
  quota: number;
  credit: number;
}

/** Yields nothing after a slice, and a promise while it waits for something. */
export type Hosting = Generator<Promise<void> | undefined, void, void>;

function entryFee({ entrants, hosts }: Plan, entrant: Entrant): number {
  if (needsWorker(entrant)) return BLOCKING_ENTRY_FEE;
  const lastFavoured = entrants[Math.min(entrants.length, Math.max(2, hosts)) - 1];
  return entrant.complete && entrant.suitability < lastFavoured.suitability
    ? RESERVE_ENTRY_FEE
    : ENTRY_FEE;
}

const mustLeave = ({ board, dismissal }: Job): boolean =>
  isStopped(board) || Atomics.load(dismissal, 0) !== 0;

/** Unless it `mayBlock`, it leaves the tasks of blocking engines unstarted. */
export function* hostTasks(job: Job, mayBlock = true): Hosting {
  const { plan, board } = job;
  const rows = gaugeRows(board);
  const accounts = plan.tasks.flatMap(({ host }, task): Account[] => {
    if (host !== job.host) return [];
    const runner = new TaskRunner(job, task, rows[task]);
    const fee = entryFee(plan, runner.entrant);
    return mayBlock || !needsWorker(runner.entrant)
      ? [{ runner, fee, quota: 0, credit: -fee }]
      : [];
  });

  while (!mustLeave(job)) {
    const quotas = shareOut(plan, rows, claimsOf(job, rows));
    for (const account of accounts) account.quota = quotas[account.runner.task];
    const funded = accounts.filter((account) => account.quota > 0);
    if (funded.length === 0) break;
    funded.sort((a, b) => b.quota - a.quota);
    yield* runRound(job, funded);
  }
  for (const { runner } of accounts) runner.release();
}

function claimsOf({ plan, board }: Job, rows: readonly Float64Array[]): number[] {
  const claims = assessClaims(plan, rows, Atomics.load(board.bounds, UPPER) < UNBOUNDED);
  const before = Atomics.load(board.signals, THREADS_BEFORE);
  const all = Atomics.load(board.signals, ALL_THREADS);
  return all > plan.hosts ? claimsHere(plan, rows, claims, { before, all }) : claims;
}

/** Runs slices until the quotas are due for review, which they also are when a task ends. */
function* runRound(job: Job, accounts: Account[]): Hosting {
  for (let spent = 0; spent < REVIEW_INTERVAL && !mustLeave(job);) {
    const ready = accounts.filter((account) => !account.runner.isWaiting);
    if (ready.length === 0) {
      spent += yield* rest(job, accounts[0]);
    } else {
      const next = ready.reduce((a, b) => (b.credit > a.credit ? b : a));
      const { runner } = next;
      if (runner.gauges[STATE] === UNSTARTED) {
        next.credit += next.fee;
        yield runner.start();
      }
      const effort = isLive(runner.gauges) ? runner.runSlice() : 0;
      yield;
      if (!isLive(runner.gauges)) return;
      if (runner.isWaiting) continue;
      settle(accounts, next, effort);
      spent += effort;
    }
    for (const { runner } of accounts) runner.isWaiting = false;
  }
}

/** Naps, or gives up the turn if the thread has other work. Returns the seconds, which are idle. */
function* rest({ board }: Job, { runner }: Account): Generator<Promise<void> | undefined, number> {
  const started = performance.now();
  if (isThreadContended()) {
    yield Promise.resolve();
  } else {
    Atomics.wait(board.signals, STOP, 0, NAP_MILLISECONDS);
    yield;
  }
  const seconds = (performance.now() - started) / 1000;
  runner.gauges[IDLE_SECONDS] += seconds;
  return seconds;
}

function settle(accounts: Account[], payer: Account, effort: number): void {
  const allQuotas = sum(accounts.map(({ quota }) => quota));
  const cap = Math.max(MAX_CREDIT, effort);
  payer.credit -= effort;
  for (const account of accounts) {
    const earned = (effort * account.quota) / allQuotas;
    account.credit = Math.min(account.credit + earned, Math.max(cap, account.credit));
  }
}
