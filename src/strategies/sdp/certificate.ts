/**
 * The only place where a bound is proved. With the cuts priced in, the cost of a model s is at
 * least `base + s'Ms/2`. If M + diag(y) is positive semidefinite, that is at least
 * `base - sum(y)/2`. Any prices of the right sign and any y will do, so the kernel's single
 * precision estimates need no trust. docs/engines/sdp.md derives the margin for rounding.
 */
import type { Kernel } from './kernel.js';
import { signOf } from './quadratic-form.js';
import type { Subproblem } from './subproblem.js';
import { highOf, lowOf, middleOf } from './triangles.js';

/** Multiplications in a part of the factorisation that is done without a pause. */
const PRODUCTS_PER_STEP = 4_000_000;

/**
 * Whether every model of the node provably costs more than `cutoff`. `unit` is the cost that 1
 * stands for in the kernel. It yields the multiplications done.
 */
export function* provesAbove(
  cutoff: number,
  node: Subproblem,
  kernel: Kernel,
  cutCount: number,
  unit: number,
): Generator<number, boolean, void> {
  const size = (node.rowCount + 3) & ~3;
  if (!writeDualMatrix(cutoff, node, kernel, cutCount, unit, size)) return false;
  const rowsPerStep = 4 * Math.ceil(PRODUCTS_PER_STEP / (2 * size * size));
  for (let from = 0; from < size; from += rowsPerStep) {
    const to = Math.min(size, from + rowsPerStep);
    const isPositive = kernel.factorRows(size, from, to);
    yield (to ** 3 - from ** 3) / 6;
    if (!isPositive) return false;
  }
  return true;
}

/** Writes M + diag(y), with y as large as `cutoff` allows. False if that is below the estimate. */
function writeDualMatrix(
  cutoff: number,
  node: Subproblem,
  kernel: Kernel,
  cutCount: number,
  unit: number,
  size: number,
): boolean {
  const { matrix, termRows, termWeights, cutKeys, cutFloors, prices, stiffness } = kernel;
  const { rowCount, termCount, form } = node;
  matrix.fill(0, 0, size * size);
  for (let term = 0; term < termCount; term++) {
    matrix[termRows[2 * term] * size + termRows[2 * term + 1]] = termWeights[term];
  }

  let base = node.constant;
  let mass = form.totalWeight + Math.abs(cutoff) + 1;
  for (let cut = 0; cut < cutCount; cut++) {
    const price = Math.max(prices[cut], cutFloors[cut]) * unit;
    const low = lowOf(cutKeys[cut]);
    const middle = middleOf(cutKeys[cut]);
    const high = highOf(cutKeys[cut]);
    matrix[(middle >> 1) * size + (low >> 1)] -= price * signOf(middle ^ low);
    matrix[(high >> 1) * size + (low >> 1)] -= price * signOf(high ^ low);
    matrix[(high >> 1) * size + (middle >> 1)] -= price * signOf(high ^ middle);
    base -= price;
    mass += 4 * Math.abs(price);
  }

  let estimated = 0;
  for (let row = 0; row < rowCount; row++) {
    estimated += stiffness[row] * unit;
    mass += Math.abs(stiffness[row] * unit);
  }

  // No sum above or below has more terms than this, and none has terms beyond `mass` in all.
  const operations = form.pairs.length + 2 * form.spinCount + cutCount + size * size;
  const margin = 8 * Number.EPSILON * operations * mass;
  const trace = 2 * (base - cutoff - margin);
  const spare = (trace - estimated) / rowCount;
  if (!(spare > 0)) return false;
  for (let row = 0; row < size; row++) {
    matrix[row * size + row] = row < rowCount ? stiffness[row] * unit + spare : 1;
  }
  return true;
}
