/**
 * The term -weight/2 * log det(V'V), which keeps the vectors V from falling into a few dimensions.
 * The multipliers are corrected only in directions that the vectors span, so without it they
 * settle where the dual matrix has negative eigenvalues and no bound can be proved.
 */
import { rowCount } from './graph';
import {
  addProduct,
  addressOf,
  Floats,
  Ints,
  load4,
  RANK,
  store4,
  vectorAddresses,
  vectors,
} from './memory';
import { weightedSum } from './products';

/** Added to the diagonal of V'V, which is singular when there are few rows. */
const FLOOR: f32 = 0.02;

/** The matrix that takes a vector to its gradient: -weight times the inverse of V'V. */
let repulsion!: Floats;
let repulsionRows!: Ints;
let axes!: Ints;
let vectorStarts!: Ints;

export function allocateBarrier(maxRows: i32): void {
  repulsion = new StaticArray<f32>(RANK * RANK);
  repulsionRows = new StaticArray<i32>(RANK);
  axes = new StaticArray<i32>(RANK);
  vectorStarts = new StaticArray<i32>(maxRows);
  for (let axis = 0; axis < RANK; axis++) {
    repulsionRows[axis] = <i32>addressOf(repulsion, axis * RANK);
    axes[axis] = axis;
  }
  for (let row = 0; row < maxRows; row++) vectorStarts[row] = row * RANK;
}

export function writeBarrierGradient(into: usize, vector: usize): void {
  weightedSum(into, repulsionRows, axes, vector, 0, RANK);
}

export function updateBarrier(weight: f32): void {
  for (let axis = 0; axis < RANK; axis++) {
    const components = addressOf(vectors, axis);
    weightedSum(repulsionRows[axis], vectorAddresses, vectorStarts, components, 0, rowCount);
    repulsion[axis * RANK + axis] += FLOOR;
  }
  invert(repulsion);
  for (let at = 0; at < RANK * RANK; at += 4) {
    store4(repulsion, at, f32x4.mul(load4(repulsion, at), f32x4.splat(-weight)));
  }
}

function invert(entries: Floats): void {
  // Gauss-Jordan elimination in place. A positive definite matrix needs no pivoting.
  for (let pivot = 0; pivot < RANK; pivot++) {
    const reciprocal = f32x4.splat(1 / entries[pivot * RANK + pivot]);
    entries[pivot * RANK + pivot] = 1;
    for (let at = pivot * RANK; at < (pivot + 1) * RANK; at += 4) {
      store4(entries, at, f32x4.mul(load4(entries, at), reciprocal));
    }
    for (let row = 0; row < RANK; row++) {
      if (row === pivot) continue;
      const factor = f32x4.splat(-entries[row * RANK + pivot]);
      entries[row * RANK + pivot] = 0;
      for (let at = 0; at < RANK; at += 4) {
        const reduced = addProduct(
          load4(entries, row * RANK + at),
          factor,
          load4(entries, pivot * RANK + at),
        );
        store4(entries, row * RANK + at, reduced);
      }
    }
  }
}
