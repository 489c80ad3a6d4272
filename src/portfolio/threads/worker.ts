/** The entry of a worker thread. Its jobs, one for each solve that it serves, take turns. */
import { inTurns } from '../../shared/base/turns.js';
import { hostTasks } from './host.js';
import type { Job } from './job.js';

export default async function work(job: Job): Promise<void> {
  await inTurns(hostTasks(job));
  job.port.close();
}
