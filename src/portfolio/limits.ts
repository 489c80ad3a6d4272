/** The time limit, the abort signal and the memory limit of one run, merged into one signal. */
import { once } from 'node:events';
import { takeTurn } from '../shared/base/turns.js';
import type { SolveOptions } from './api.js';
import { MEGABYTE, residentBytes, usableMemory } from './machine.js';

/** A thread's own heap and compiled code, before any engine's arrays. */
const WORKER_BYTES = 24 * MEGABYTE;
const MEMORY_CHECK_MILLISECONDS = 25;
/** Act this far below the memory limit, since memory grows between two checks. */
const HIGH_WATER = 0.93;
/** Plan for less still: a growing array briefly exists twice. */
const PLANNED_SHARE = 0.8;
/** A longer delay would overflow the timer and fire at once. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** Threads may take half of the free memory; the rest is for the formula and the engines. */
export function threadsWithin(megabytes: number | undefined): number {
  if (megabytes === undefined) return Infinity;
  const free = megabytes * MEGABYTE - residentBytes();
  return Math.max(1, Math.floor(free / 2 / WORKER_BYTES));
}

export class Limits {
  /** Set by a search that can free a worker's memory. Says whether it did. */
  shedWorker: (() => Promise<boolean>) | undefined;

  private readonly controller = new AbortController();
  private readonly memoryBytes: number;
  private clock: NodeJS.Timeout | undefined;
  private memoryWatch: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: Pick<SolveOptions, 'timeLimit' | 'memoryLimit' | 'signal'>,
    private readonly warn: (message: string) => void,
  ) {
    const { timeLimit = Infinity, memoryLimit, signal } = options;
    this.memoryBytes = memoryLimit === undefined ? usableMemory() : memoryLimit * MEGABYTE;
    this.memoryWatch = setTimeout(() => void this.checkMemory(), MEMORY_CHECK_MILLISECONDS).unref();
    if (timeLimit < Infinity) this.countDown(timeLimit * 1000);
    signal?.addEventListener('abort', this.reach);
    if (signal?.aborted) this.reach();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get isReached(): boolean {
    return this.signal.aborted;
  }

  /** Resolves a turn after a limit is reached, so that what is ready by then still gets in. */
  async overdue(): Promise<undefined> {
    if (!this.isReached) await once(this.signal, 'abort');
    await takeTurn();
    return undefined;
  }

  /** What is left for the engines once the formula is in memory. */
  memoryForEngines(threads: number): number {
    // Workers are booting by now, and about half of their memory is already counted.
    const used = residentBytes() + (threads * WORKER_BYTES) / 2;
    return PLANNED_SHARE * (this.memoryBytes - used);
  }

  release(): void {
    clearTimeout(this.clock);
    clearTimeout(this.memoryWatch);
    this.memoryWatch = undefined;
    this.options.signal?.removeEventListener('abort', this.reach);
  }

  readonly reach = (): void => this.controller.abort('a limit is reached');

  private countDown(milliseconds: number): void {
    const rest = milliseconds - MAX_TIMER_MILLISECONDS;
    this.clock =
      rest > 0
        ? setTimeout(() => this.countDown(rest), MAX_TIMER_MILLISECONDS)
        : setTimeout(this.reach, milliseconds);
  }

  private async checkMemory(): Promise<void> {
    if (residentBytes() > HIGH_WATER * this.memoryBytes) {
      const limit = `the memory limit of ${Math.round(this.memoryBytes / MEGABYTE)} MB`;
      if (!(await this.shedWorker?.())) {
        this.warn(`the run was stopped at ${limit}`);
        return this.reach();
      }
      this.warn(`a worker was stopped to stay under ${limit}`);
    }
    this.memoryWatch?.refresh();
  }
}
