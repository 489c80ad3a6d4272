/**
 * One race. All candidates run on one case after another, and drop out once they are clearly slower
 * than the best. With adaptive capping, a challenger's run is ended as soon as that is certain.
 */
import { sum } from '../../shared/base/arrays.js';
import { PENALTY_FACTOR } from '../runs/run.js';
import type { Point } from './space.js';
import { speedUp } from './statistics.js';
import type { Case } from './trials.js';

export interface Attempt extends Case {
  readonly point: Point;
  readonly cap: number;
}

export interface Track {
  readonly timeLimit: number;
  /** For each attempt, the seconds to a proof, or infinity if there was none within the cap. */
  measure(attempts: readonly Attempt[]): Promise<number[]>;
  isOutOfTime(): boolean;
}

interface Racer {
  readonly point: Point;
  /** Its time on each case so far, with the penalty for an unsolved one. */
  readonly times: number[];
}

/** A challenger may take this much of the best elite's total, to allow for luck. */
const CAP_SLACK = 1.3;
const FIRST_TEST_AT = 3;

export const penalised = (seconds: number, timeLimit: number): number =>
  Math.min(seconds, PENALTY_FACTOR * timeLimit);

const totalOf = ({ times }: Racer): number => sum(times);

/** The survivors, the fastest first. Elites stay in, since their runs are mostly made already. */
export async function race(
  elitePoints: readonly Point[],
  challengerPoints: readonly Point[],
  cases: readonly Case[],
  track: Track,
): Promise<Point[]> {
  const { timeLimit } = track;
  const enter = (point: Point): Racer => ({ point, times: [] });
  const elites = elitePoints.map(enter);
  let challengers = challengerPoints.map(enter);
  const ranking = (): Racer[] =>
    [...elites, ...challengers].sort((a, b) => totalOf(a) - totalOf(b));

  /** Returns those that were not cut off by a cap below the time limit. */
  async function advance(racers: Racer[], next: Case, allowance: number): Promise<Racer[]> {
    const capOf = (racer: Racer): number => Math.min(timeLimit, allowance - totalOf(racer));
    const starters = racers.filter((racer) => capOf(racer) > 0);
    const attempts = starters.map((racer) => ({ ...next, point: racer.point, cap: capOf(racer) }));
    const times = await track.measure(attempts);
    starters.forEach((racer, at) => racer.times.push(penalised(times[at], timeLimit)));
    return starters.filter((_, at) => times[at] < Infinity || attempts[at].cap === timeLimit);
  }

  for (const [done, next] of cases.entries()) {
    if (challengers.length === 0 || track.isOutOfTime()) {
      // Too few cases say too little to overturn the earlier races.
      if (done < cases.length / 2) return [...elitePoints];
      break;
    }
    await advance(elites, next, Infinity);
    challengers = await advance(challengers, next, CAP_SLACK * Math.min(...elites.map(totalOf)));
    if (done + 1 < FIRST_TEST_AT) continue;
    const [leader] = ranking();
    challengers = challengers.filter(({ times }) => speedUp(times, leader.times).low <= 1);
  }
  return ranking().map(({ point }) => point);
}
