/**
 * A worker's whole life: it runs slices of its tasks until the stop flag is up or none is left.
 * Each task earns credit in proportion to its quota and pays for its slices; the richest runs next.
 */
import { isStopped, STOP } from '../shared/board/board.js';
import { assessClaims } from './claims.js';
import { gaugeRows, IDLE_SECONDS, isLive, STATE, UNSTARTED } from './gauges.js';
import type { Job } from './job.js';
import { shareOut } from './quotas.js';
import { TaskRunner } from './task-runner.js';

/** Credit, in seconds, that a task must save before it starts: a long shot never delays an easy run. */
const ENTRY_FEE = 0.015;
const BLOCKING_ENTRY_FEE = 0.1;
/** No task saves more, or it would shut the others out after a spell of waiting. */
const MAX_CREDIT = 0.05;
const REVIEW_INTERVAL = 0.01;
const NAP_MILLISECONDS = 0.25;

interface Account {
  readonly runner: TaskRunner;
  quota: number;
  credit: number;
}

const entryFee = ({ entrant }: TaskRunner): number =>
  entrant.parallelism === 'blocking' ? BLOCKING_ENTRY_FEE : ENTRY_FEE;

/** Whether this thread has yet to run a job, and so to compile any engine. */
let isNew = true;

export default async function work(job: Job): Promise<void> {
  const { plan, board } = job;
  const rows = gaugeRows(board);
  const accounts = plan.tasks.flatMap(({ worker }, task): Account[] => {
    if (worker !== job.worker) return [];
    const runner = new TaskRunner(job, task, rows[task]);
    return [{ runner, quota: 0, credit: -entryFee(runner) }];
  });

  if (isNew && job.worker === plan.latecomer) {
    rest(job, accounts[0], 1000 * plan.options.compilerSeconds);
  }
  isNew = false;

  while (!isStopped(board)) {
    const quotas = shareOut(plan, rows, assessClaims(plan, rows));
    for (const account of accounts) account.quota = quotas[account.runner.task];
    const funded = accounts.filter((account) => account.quota > 0);
    if (funded.length === 0) break;
    await runRound(
      job,
      funded.sort((a, b) => b.quota - a.quota),
    );
  }
  job.port.close();
}

/** Runs slices until the quotas are due for review, which they also are when a task ends. */
async function runRound(job: Job, accounts: Account[]): Promise<void> {
  for (let spent = 0; spent < REVIEW_INTERVAL && !isStopped(job.board);) {
    const ready = accounts.filter((account) => !account.runner.isWaiting);
    if (ready.length === 0) {
      spent += rest(job, accounts[0], NAP_MILLISECONDS);
    } else {
      const next = ready.reduce((a, b) => (b.credit > a.credit ? b : a));
      const { runner } = next;
      if (runner.gauges[STATE] === UNSTARTED) {
        next.credit += entryFee(runner);
        await runner.start();
      }
      const effort = isLive(runner.gauges) ? runner.runSlice() : 0;
      if (!isLive(runner.gauges)) return;
      if (runner.isWaiting) continue;
      settle(accounts, next, effort);
      spent += effort;
    }
    for (const { runner } of accounts) runner.isWaiting = false;
  }
}

/** Sleeps unless the run stops first. Returns the seconds, which count as idle. */
function rest({ board }: Job, { runner }: Account, milliseconds: number): number {
  const started = performance.now();
  Atomics.wait(board.signals, STOP, 0, milliseconds);
  const seconds = (performance.now() - started) / 1000;
  runner.gauges[IDLE_SECONDS] += seconds;
  return seconds;
}

function settle(accounts: Account[], payer: Account, effort: number): void {
  const allQuotas = accounts.reduce((sum, account) => sum + account.quota, 0);
  const cap = Math.max(MAX_CREDIT, effort);
  payer.credit -= effort;
  for (const account of accounts) {
    const earned = (effort * account.quota) / allQuotas;
    account.credit = Math.min(account.credit + earned, Math.max(cap, account.credit));
  }
}
