/** Cholesky factorisation in double precision, four rows at a time. */
import { addressOf, matrix } from './memory';

/**
 * Replaces rows `from` to `to` of the lower triangle of `matrix` by those of its factor, and says
 * whether every pivot was positive. Pre: the rows above are done; all arguments are multiples of 4.
 */
export function factorRows(size: i32, from: i32, to: i32): bool {
  for (let top = from; top < to; top += 4) {
    for (let column = 0; column < top; column += 2) {
      inline.always(subtractProducts(size, top, column));
      inline.always(solveColumns(size, top, column));
    }
    if (!factorCorner(size, top)) return false;
  }
  return true;
}

/** Takes from a tile of 4 rows and 2 columns what the columns to its left account for. */
function subtractProducts(size: i32, top: i32, column: i32): void {
  const rowBytes = <usize>(8 * size);
  const row0 = addressOf(matrix, top * size);
  const row1 = row0 + rowBytes;
  const row2 = row1 + rowBytes;
  const row3 = row2 + rowBytes;
  const left = addressOf(matrix, column * size);
  const right = left + rowBytes;
  const end = <usize>(8 * column);
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  for (let at: usize = 0; at < end; at += 16) {
    const l = v128.load(left + at);
    const r = v128.load(right + at);
    left0 = addProduct(left0, l, row0 + at);
    right0 = addProduct(right0, r, row0 + at);
    left1 = addProduct(left1, l, row1 + at);
    right1 = addProduct(right1, r, row1 + at);
    left2 = addProduct(left2, l, row2 + at);
    right2 = addProduct(right2, r, row2 + at);
    left3 = addProduct(left3, l, row3 + at);
    right3 = addProduct(right3, r, row3 + at);
  }
  subtractSums(row0 + end, left0, right0);
  subtractSums(row1 + end, left1, right1);
  subtractSums(row2 + end, left2, right2);
  subtractSums(row3 + end, left3, right3);
}

function addProduct(sum: v128, factor: v128, address: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factor, v128.load(address)));
}

function subtractSums(address: usize, left: v128, right: v128): void {
  const sums = f64x2.add(f64x2.shuffle(left, right, 0, 2), f64x2.shuffle(left, right, 1, 3));
  v128.store(address, f64x2.sub(v128.load(address), sums));
}

function solveColumns(size: i32, top: i32, column: i32): void {
  const entries = matrix;
  const pivot = column * size + column;
  for (let at = top * size + column, end = at + 4 * size; at < end; at += size) {
    const first = entries[at] / entries[pivot];
    entries[at] = first;
    entries[at + 1] = (entries[at + 1] - first * entries[pivot + size]) / entries[pivot + size + 1];
  }
}

/** The 4 by 4 block on the diagonal. */
function factorCorner(size: i32, top: i32): bool {
  const entries = matrix;
  for (let row = top; row < top + 4; row++) {
    for (let column = top; column <= row; column++) {
      let rest = entries[row * size + column];
      for (let k = 0; k < column; k++) rest -= entries[row * size + k] * entries[column * size + k];
      if (column < row) entries[row * size + column] = rest / entries[column * size + column];
      else if (rest > 0) entries[row * size + row] = sqrt(rest);
      else return false;
    }
  }
  return true;
}
