/** Student's t interval, which keeps its level on the few instances that a tuner can afford. */
import { sum } from '../../shared/base/arrays.js';

export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export const CONFIDENCE = 0.95;
const BISECTIONS = 50;

export const mean = (values: readonly number[]): number => sum(values) / values.length;

/** How many times faster `after` is: the geometric mean of the ratios of paired times. */
export function speedUp(before: readonly number[], after: readonly number[]): Estimate {
  const logs = before.map((seconds, at) => Math.log(seconds / after[at]));
  const centre = mean(logs);
  const freedom = logs.length - 1;
  const variance = sum(logs.map((log) => (log - centre) ** 2)) / freedom;
  const margin = freedom > 0 ? criticalT(freedom) * Math.sqrt(variance / logs.length) : Infinity;
  return {
    value: Math.exp(centre),
    low: Math.exp(centre - margin),
    high: Math.exp(centre + margin),
  };
}

/** The t for which P(|T| < t) is `CONFIDENCE`. */
export function criticalT(freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let step = 0; step < BISECTIONS; step++) {
    const angle = (low + high) / 2;
    if (coverage(angle, freedom) < CONFIDENCE) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

/** P(|T| < sqrt(freedom) tan(angle)), which for whole degrees of freedom is a finite series. */
function coverage(angle: number, freedom: number): number {
  const cosine = Math.cos(angle);
  const isOdd = freedom % 2 === 1;
  let series = 0;
  let term = isOdd ? cosine : 1;
  for (let power = freedom % 2; power <= freedom - 2; power += 2) {
    series += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  series *= Math.sin(angle);
  return isOdd ? (2 / Math.PI) * (angle + series) : series;
}
