/** Each task's row of gauges on the board. Only its job writes it, while there is one. */
import { sum } from '../../shared/base/arrays.js';
import type { Board } from '../../shared/board/board.js';
import type { EngineReport, ThreadReport } from '../api.js';
import type { Plan } from './plan.js';

export const STATE = 0;
export const SECONDS = 1;
/** Time as the scheduler sees it: the seconds of a whole core, or in a deterministic run a count of slices. */
export const EFFORT = 2;
/** The effort when the task last moved a bound. */
export const EFFORT_AT_GAIN = 3;
/** The fraction of the proof that it has done, by its own estimate; 0 without one. */
export const PROGRESS = 4;
/** Time that its host slept while this task was waiting for a subtree. */
export const IDLE_SECONDS = 5;
/** During a slice, `Date.now()` at its start; a blocking engine's slice can outlast the run. */
export const BUSY_SINCE = 6;
/** What other machines have done of the same tree. Their bridge writes these, in one row of each engine. */
export const PEER_EFFORT = 7;
export const PEER_PROGRESS = 8;
/** The share of its gap that it has closed lately; see `pace.ts`. */
export const PACE = 9;
export const FIRST_COUNTER = 10;

/** States, in the order of a task's life. */
export const UNSTARTED = 0;
export const RUNNING = 1;
export const FINISHED = 2;
export const GAVE_UP = 3;
export const FAILED = 4;

export const gaugesPerTask = (plan: Plan): number =>
  FIRST_COUNTER + Math.max(0, ...plan.entrants.map((entrant) => entrant.counterNames.length));

export function gaugeRows({ gauges, shape }: Board): Float64Array[] {
  const width = shape.gaugesPerTask;
  return Array.from({ length: shape.tasks }, (_, i) => gauges.subarray(i * width, (i + 1) * width));
}

export const isLive = (row: Float64Array): boolean => row[STATE] <= RUNNING;

export const total = (rows: readonly Float64Array[], gauge: number): number =>
  sum(rows.map((row) => row[gauge]));

export function reportEngines(plan: Plan, rows: Float64Array[], ended: boolean): EngineReport[] {
  return plan.entrants.map(({ name, tasks, counterNames }) => {
    const own = tasks.map((task) => rows[task]);
    const counters = counterNames.map((key, i) => [key, total(own, FIRST_COUNTER + i)] as const);
    return {
      name,
      state: stateOf(own, ended),
      seconds: sum(own.map(secondsOf)),
      threads: own.filter((row) => secondsOf(row) > 0).length,
      counters: Object.fromEntries(counters),
    };
  });
}

export function reportThreads(
  { hosts, tasks, entrants }: Plan,
  rows: Float64Array[],
): ThreadReport[] {
  const reports: { engines: Record<string, number>; idleSeconds: number }[] = Array.from(
    { length: hosts },
    () => ({
      engines: {},
      idleSeconds: 0,
    }),
  );
  tasks.forEach(({ host, entrant }, task) => {
    const seconds = secondsOf(rows[task]);
    if (seconds > 0) reports[host].engines[entrants[entrant].name] = seconds;
    reports[host].idleSeconds += rows[task][IDLE_SECONDS];
  });
  return reports;
}

function secondsOf(row: Float64Array): number {
  const since = row[STATE] === RUNNING ? row[BUSY_SINCE] : 0;
  return row[SECONDS] + (since > 0 ? (Date.now() - since) / 1000 : 0);
}

function stateOf(rows: Float64Array[], ended: boolean): EngineReport['state'] {
  const some = (state: number): boolean => rows.some((row) => row[STATE] === state);
  if (some(FINISHED)) return 'finished';
  if (some(GAVE_UP) && !some(RUNNING)) return 'gave-up';
  if (!rows.some(isLive)) return 'failed';
  return ended ? 'stopped' : 'running';
}
