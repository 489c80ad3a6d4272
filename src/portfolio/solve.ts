import type { Formula } from '../shared/formula.js';
import type { SolveOptions, SolveResult } from './api.js';
import { WORKER_BYTES } from './limits.js';
import { MEGABYTE, usableCores } from './machine.js';
import { Run } from './run.js';
import { checkSolveOptions, MAX_THREADS } from './settings.js';
import { WorkerPool } from './worker-pool.js';

/**
 * Finds a cheapest model of `formula` and proves that none is cheaper. Given a promise, it starts
 * its workers while the formula is read, and its limits cover the reading too.
 * Rejects with `InputError` for bad options, and with `InternalError` if a soundness check fails.
 */
export async function solve(
  formula: Formula | Promise<Formula>,
  options: SolveOptions = {},
): Promise<SolveResult> {
  // If we fail first, a later failure to read must not surface as an unhandled rejection.
  Promise.resolve(formula).catch(() => undefined);
  checkSolveOptions(options);
  const wanted = options.threads ?? Math.min(usableCores(), MAX_THREADS);
  const threads = Math.min(wanted, threadsWithin(options.memoryLimit));
  const pool = new WorkerPool(threads);
  try {
    const run = new Run(pool, options);
    if (threads < wanted)
      run.warn(`the memory limit leaves room for ${threads} of ${wanted} threads`);
    return await run.solve(formula);
  } finally {
    // Not awaited: a thread inside a long library call must not hold up the answer.
    void pool.destroy();
  }
}

/** Threads may take half of the free memory; the rest is for the formula and the engines. */
function threadsWithin(megabytes = Infinity): number {
  const free = megabytes * MEGABYTE - process.memoryUsage.rss();
  return Math.max(1, Math.floor(free / 2 / WORKER_BYTES));
}
