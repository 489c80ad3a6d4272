/** The time limit, the abort signal and the memory limit of one run. */
import type { SolveOptions } from './api.js';
import { MEGABYTE, usableMemory } from './machine.js';

/** A thread's own heap and compiled code, before any engine's arrays. */
export const WORKER_BYTES = 24 * MEGABYTE;
const MEMORY_CHECK_MILLISECONDS = 25;
/** Act this far below the memory limit, since memory grows between two checks. */
const HIGH_WATER = 0.93;
/** Plan for less still: a growing array briefly exists twice. */
const PLANNED_SHARE = 0.8;
/** A longer delay would overflow the timer and fire at once. */
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

interface Remedies {
  warn(message: string): void;
  /** Frees a worker's memory, or says that it cannot. */
  shedWorker(): Promise<boolean>;
}

export class Limits {
  isReached = false;
  readonly reached: Promise<undefined>;

  private readonly memoryBytes: number;
  private resolve: (nothing: undefined) => void = () => undefined;
  private clock: NodeJS.Timeout | undefined;
  private memoryWatch: NodeJS.Timeout | undefined;

  constructor(
    private readonly options: Pick<SolveOptions, 'timeLimit' | 'memoryLimit' | 'signal'>,
    private readonly remedies: Remedies,
  ) {
    const { timeLimit = Infinity, memoryLimit, signal } = options;
    this.reached = new Promise((resolve) => (this.resolve = resolve));
    this.memoryBytes = memoryLimit === undefined ? usableMemory() : memoryLimit * MEGABYTE;
    this.memoryWatch = setTimeout(() => void this.checkMemory(), MEMORY_CHECK_MILLISECONDS).unref();
    if (timeLimit < Infinity) this.countDown(timeLimit * 1000);
    signal?.addEventListener('abort', this.reach);
    if (signal?.aborted) this.reach();
  }

  /** What is left for the engines once the formula is in memory. */
  memoryForEngines(workers: number): number {
    // Workers have booted by now, and about half of their memory is already counted.
    return (
      PLANNED_SHARE * (this.memoryBytes - process.memoryUsage.rss() - (workers * WORKER_BYTES) / 2)
    );
  }

  release(): void {
    clearTimeout(this.clock);
    clearTimeout(this.memoryWatch);
    this.memoryWatch = undefined;
    this.options.signal?.removeEventListener('abort', this.reach);
  }

  private readonly reach = (): void => {
    this.isReached = true;
    this.resolve(undefined);
  };

  private countDown(milliseconds: number): void {
    const rest = milliseconds - MAX_TIMER_MILLISECONDS;
    this.clock =
      rest > 0
        ? setTimeout(() => this.countDown(rest), MAX_TIMER_MILLISECONDS)
        : setTimeout(this.reach, milliseconds);
  }

  private async checkMemory(): Promise<void> {
    if (process.memoryUsage.rss() > HIGH_WATER * this.memoryBytes) {
      const limit = `the memory limit of ${Math.round(this.memoryBytes / MEGABYTE)} MB`;
      if (!(await this.remedies.shedWorker())) {
        this.remedies.warn(`the run was stopped at ${limit}`);
        return this.reach();
      }
      this.remedies.warn(`a worker was stopped to stay under ${limit}`);
    }
    this.memoryWatch?.refresh();
  }
}
