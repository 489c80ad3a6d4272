import type { Lagrangian } from './lagrangian.js';
import type { Matrix } from './matrix.js';

export const NO_COLUMN = -1;

/**
 * The column to branch on, or `NO_COLUMN` if some row can no longer be covered. It is an undecided
 * one in rows that have few cheap columns, so that both branches bring a row near to being forced.
 */
export function chooseColumn(matrix: Matrix, lagrangian: Lagrangian, gap: number): number {
  const { rowCount, columnCount, starts, rows, isExcluded } = matrix;
  const { reducedCosts, usage } = lagrangian;
  const counts = new Int32Array(rowCount);
  const supports = new Float64Array(rowCount);
  for (let column = 0; column < columnCount; column++) {
    if (isExcluded[column]) continue;
    const cheapness = Math.max(0.01, 1 - Math.max(0, reducedCosts[column]) / (gap + 1)) ** 3;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      counts[rows[at]]++;
      supports[rows[at]] += cheapness;
    }
  }
  if (counts.includes(0)) return NO_COLUMN;
  const needs = supports.map((support, row) =>
    counts[row] === 1 ? Infinity : 1 / (support * support * support),
  );

  let best = NO_COLUMN;
  let bestScore = -1;
  for (let column = 0; column < columnCount; column++) {
    if (isExcluded[column]) continue;
    let need = 0;
    for (let at = starts[column]; at < starts[column + 1]; at++) need += needs[rows[at]];
    const score = need * (usage[column] + 1e-6) * (1.2 - usage[column]);
    if (score > bestScore) [best, bestScore] = [column, score];
  }
  return best;
}
