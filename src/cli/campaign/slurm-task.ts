import { Batch } from '../../campaign/executors/slurm-batch.js';
import { interruptibly } from './interruption.js';

/** A task that Slurm ends leaves no outcome, and so is run again. */
export const run = (folder: string, task: number): Promise<number> =>
  interruptibly((signal) => new Batch(folder).runTask(task, signal));
