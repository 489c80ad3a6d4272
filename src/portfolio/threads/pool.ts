/**
 * The process's one pool of worker threads. A thread boots when it is first needed, runs the jobs
 * of any number of solves in turns, holds the process only while it has one, and goes when idle.
 */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { CHECKED } from '../../shared/base/assert.js';
import type { Job } from './job.js';
import { usableCores } from '../machine.js';

/**
 * Piscina tries `require` on the worker's module before `import`. Node aborts the whole process if
 * a thread is stopped in the middle of such a `require`, as one still booting at the end may be.
 */
export const WORKER_FLAGS = ['--no-experimental-require-module'];
const WORKER_PATH = CHECKED ? '../../../build/maxfolio-worker.js' : 'maxfolio-worker.js';
const IDLE_MILLISECONDS = 5000;

/** Undefined in a user's bundle, which has left the file behind and may have no URL at all. */
function findWorkerFile(): string | undefined {
  if (!URL.canParse(WORKER_PATH, import.meta.url)) return undefined;
  const url = new URL(WORKER_PATH, import.meta.url);
  return existsSync(url) ? url.href : undefined;
}

/** A piscina of one thread, so that we choose where a job runs. If it dies, the next job boots another. */
export class Thread {
  jobCount = 0;
  /** It has yet to run a job, and so to compile any engine. */
  isNew = true;
  private piscina: Piscina<Job, void> | undefined;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly filename: string) {}

  boot(): Piscina<Job, void> {
    this.idleTimer ??= setTimeout(
      () => this.jobCount === 0 && this.retire(),
      IDLE_MILLISECONDS,
    ).unref();
    this.idleTimer.refresh();
    return (this.piscina ??= this.createPiscina());
  }

  /** Rejects only once the thread can no longer touch the board. */
  async run(job: Job): Promise<void> {
    this.jobCount++;
    this.isNew = false;
    try {
      await this.boot().run(job, { transferList: [job.port] as never });
    } finally {
      this.jobCount--;
      this.idleTimer?.refresh();
    }
  }

  /** Ends the thread wherever it is, with all its jobs, and frees its memory. */
  async kill(): Promise<void> {
    // Dying takes a while, and a job that comes meanwhile must not share its fate.
    const piscina = this.detach();
    await piscina?.threads[0]?.terminate();
    void piscina?.destroy();
  }

  private createPiscina(): Piscina<Job, void> {
    // Required here and not imported: that is quicker, and an easy solve skips it.
    const { Piscina } = createRequire(this.filename)('piscina') as typeof import('piscina');
    const piscina = new Piscina<Job, void>({
      filename: this.filename,
      minThreads: 1,
      maxThreads: 1,
      concurrentTasksPerWorker: Number.MAX_SAFE_INTEGER,
      // Otherwise the thread would block for the next job while others are still at work.
      atomics: 'disabled',
      recordTiming: false,
      // Not the host's flags: --input-type or a test runner's hooks are not meant for us.
      execArgv: WORKER_FLAGS,
    });
    // A thread that dies with jobs rejects them, and one that dies idle is not missed.
    piscina.on('error', () => undefined);
    // Piscina's own replacement would leave its jobs waiting for ever if it died while booting.
    piscina.once('workerDestroy', () => this.piscina === piscina && this.retire());
    return piscina;
  }

  private retire(): void {
    const piscina = this.detach();
    queueMicrotask(() => void piscina?.destroy());
  }

  /** The next job boots another thread. */
  private detach(): Piscina<Job, void> | undefined {
    const { piscina } = this;
    this.piscina = undefined;
    this.isNew = true;
    return piscina;
  }
}

class Pool {
  readonly threads: Thread[] = [];
  private readonly workerFile = findWorkerFile();

  get isAvailable(): boolean {
    return this.workerFile !== undefined;
  }

  /** The `count` least busy threads. There are more than cores only if one solve asks for that. */
  choose(count: number): Thread[] {
    const { threads, workerFile } = this;
    if (workerFile === undefined) return [];
    const size = Math.max(count, usableCores());
    while (threads.length < size) threads.push(new Thread(workerFile));
    return threads
      .slice(0, size)
      .sort((a, b) => a.jobCount - b.jobCount)
      .slice(0, count);
  }

  warm(count: number): void {
    for (const thread of this.choose(count)) thread.boot();
  }
}

export const pool = new Pool();
