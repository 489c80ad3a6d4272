/**
 * The only place where a bound is proved (after Neumaier and Shcherbina). Whatever multipliers y
 * the rows get, a solution costs at least y·b plus the least that (c − yA)·x can be. So the duals
 * of HiGHS need no trust. They are cut to a grid so coarse that no sum below is ever rounded.
 */
import type { LinearModel, Row } from '../../kernels/lp/linear-model.js';

/** By column: 0, 1 or `FREE`. */
export type Fixings = Int8Array;
export const FREE = -1;

/** Multiples of a power of two are exact up to 2^53 times it. The rest covers the rounded mass. */
const GRID_STEPS = 2 ** 51;
const FINEST_GRID = 2 ** -60;

export interface DualBound {
  /** No solution within the fixings costs less. */
  readonly value: number;
  /** By column: what it adds to `value` by being 1, if positive, or by being 0. It is 0 if fixed. */
  readonly reducedCosts: Float64Array;
}

export type Objective = Pick<LinearModel, 'costs' | 'offset'>;

/** The sizes of the costs and the offset must add up to at most 2^51. */
export function dualBound(
  objective: Objective,
  rows: readonly Row[],
  duals: ArrayLike<number>,
  fixings: Fixings,
): DualBound {
  const reducedCosts = Float64Array.from(objective.costs);
  let value = objective.offset;
  const grid = gridFor(objective, rows, duals);
  // The costs are whole, so they lie on no grid that is coarser than 1.
  for (let i = 0; grid <= 1 && i < rows.length; i++) {
    const multiplier = Math.trunc(duals[i] / grid) * grid;
    const { columns, coefficients } = rows[i];
    const side = sideOf(rows[i], multiplier);
    if (side === undefined) continue;
    value += multiplier * side;
    for (let at = 0; at < columns.length; at++) {
      reducedCosts[columns[at]] -= multiplier * coefficients[at];
    }
  }
  for (let column = 0; column < fixings.length; column++) {
    const cost = reducedCosts[column];
    value += fixings[column] === FREE ? Math.min(cost, 0) : cost * fixings[column];
    if (fixings[column] !== FREE) reducedCosts[column] = 0;
  }
  return { value, reducedCosts };
}

/** The bound of the row that a multiplier leans on, if the row has one on that side. */
function sideOf({ lower, upper }: Row, multiplier: number): number | undefined {
  if (multiplier > 0 && lower > -Infinity) return lower;
  return multiplier < 0 && upper < Infinity ? upper : undefined;
}

/** No sum in the bound has terms beyond the mass in all. An infinite dual makes the grid so too. */
function gridFor(
  { costs, offset }: Objective,
  rows: readonly Row[],
  duals: ArrayLike<number>,
): number {
  let mass = Math.abs(offset);
  for (let column = 0; column < costs.length; column++) mass += Math.abs(costs[column]);
  for (let i = 0; i < rows.length; i++) {
    const side = sideOf(rows[i], duals[i]);
    if (side === undefined) continue;
    const { coefficients } = rows[i];
    let size = Math.abs(side);
    for (let at = 0; at < coefficients.length; at++) size += Math.abs(coefficients[at]);
    mass += size * Math.abs(duals[i]);
  }
  if (!Number.isFinite(mass)) return Infinity;
  let grid = FINEST_GRID;
  while (grid * GRID_STEPS < mass) grid *= 2;
  return grid;
}
