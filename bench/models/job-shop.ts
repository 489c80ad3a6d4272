// 10 jobs on 10 machines, with the least makespan. job-shop.py is the same for CP-SAT.
import { Random } from '../../src/shared/base/random.js';
import { type Comparison, range } from './comparison.js';

const [JOBS, MACHINES, LONGEST_TASK, HORIZON] = [10, 10, 20, 300];

export function jobShop(): Comparison {
  const random = new Random(1);
  const jobs = range(JOBS).map((job) => {
    const route = range(MACHINES);
    random.shuffle(route);
    return route.map((machine, step) => ({
      start: `start${job}_${step}`,
      machine,
      length: 1 + random.below(LONGEST_TASK),
    }));
  });

  const tasks = jobs.flat();
  const lines = [`int makespan, ${tasks.map(({ start }) => start).join(', ')} in 0..${HORIZON}`];
  for (const job of jobs) {
    job.forEach(({ start, length }, step) => {
      lines.push(`hard: ${start} + ${length} <= ${job[step + 1]?.start ?? 'makespan'}`);
    });
  }
  tasks.forEach((a, index) => {
    for (const b of tasks.slice(0, index).filter(({ machine }) => machine === a.machine)) {
      lines.push(
        `hard: ${a.start} + ${a.length} <= ${b.start} | ${b.start} + ${b.length} <= ${a.start}`,
      );
    }
  });
  lines.push('minimize: makespan');
  const data = JSON.stringify({ horizon: HORIZON, jobs });
  return { name: 'job shop, 10 by 10', lines, peer: 'CP-SAT', program: 'job-shop.py', data };
}
