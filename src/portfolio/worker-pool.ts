import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { CHECKED } from '../shared/base/assert.js';
import type { Job } from './job.js';

const require = createRequire(import.meta.url);

/**
 * Piscina tries `require` on the worker's module before `import`. Node aborts the whole process if
 * a thread is stopped in the middle of such a `require`, as one still booting at the end may be.
 */
export const WORKER_FLAGS = ['--no-experimental-require-module'];

/** A fixed number of threads. They boot at once, so that they are warm when the formula is read. */
export class WorkerPool {
  private readonly piscina: Piscina<Job, void>;

  constructor(readonly size: number) {
    // Required here and not imported: that is quicker, and commands that solve nothing skip it.
    const { Piscina } = require('piscina') as typeof import('piscina');
    this.piscina = new Piscina({
      filename: new URL(CHECKED ? '../../build/worker.js' : 'worker.js', import.meta.url).href,
      minThreads: size,
      maxThreads: size,
      recordTiming: false,
      // Not the host's flags: --input-type or a test runner's hooks are not meant for us.
      execArgv: WORKER_FLAGS,
    });
    // A worker that dies with a job rejects that job. One that dies idle is simply replaced.
    this.piscina.on('error', () => undefined);
  }

  /** Rejects only once the worker can no longer touch the board. */
  run(job: Job): Promise<void> {
    return this.piscina.run(job, { transferList: [job.port] as never });
  }

  get threadIds(): number[] {
    return this.piscina.threads.map((thread) => thread.threadId);
  }

  /** Ends a thread wherever it is, and frees its memory. */
  async kill(threadId: number): Promise<void> {
    await this.piscina.threads.find((thread) => thread.threadId === threadId)?.terminate();
  }

  async destroy(): Promise<void> {
    await this.piscina.destroy();
  }
}
