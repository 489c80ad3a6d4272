import type { Formula } from '../shared/problem/formula.js';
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
  const portfolio = new Portfolio(options);
  try {
    return await portfolio.solve(formula, options);
  } finally {
    portfolio.close();
  }
}

/** Workers that start at once and stay warm for one solve after another. */
export class Portfolio {
  private readonly wanted: number;
  private readonly pool: WorkerPool;

  /** Checks all of `options`, and takes the number of threads from them. */
  constructor(options: SolveOptions) {
    checkSolveOptions(options);
    this.wanted = options.threads ?? Math.min(usableCores(), MAX_THREADS);
    this.pool = new WorkerPool(Math.min(this.wanted, threadsWithin(options.memoryLimit)));
  }

  /** Pre: the options are checked, and no other solve is running here. */
  solve(formula: Formula | Promise<Formula>, options: SolveOptions): Promise<SolveResult> {
    const { pool, wanted } = this;
    const run = new Run(pool, options);
    if (pool.size < wanted)
      run.warn(`the memory limit leaves room for ${pool.size} of ${wanted} threads`);
    return run.solve(formula);
  }

  close(): void {
    // Not awaited: a thread inside a long library call must not hold up the answer.
    void this.pool.destroy();
  }
}

/** Threads may take half of the free memory; the rest is for the formula and the engines. */
function threadsWithin(megabytes = Infinity): number {
  const free = megabytes * MEGABYTE - process.memoryUsage.rss();
  return Math.max(1, Math.floor(free / 2 / WORKER_BYTES));
}
