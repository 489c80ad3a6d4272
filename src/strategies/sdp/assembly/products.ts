/** The two inner loops over vectors, unrolled for rank 24 so that one vector stays in registers. */
import { addProduct, Ints } from './memory';

/** Writes to `sum` the vectors at `addresses`, each times the weight at its one of `places`. */
export function weightedSum(
  sum: usize,
  addresses: Ints,
  places: Ints,
  weights: usize,
  from: i32,
  to: i32,
): void {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  for (let at = from; at < to; at++) {
    const vector = <usize>addresses[at];
    const weight = v128.load32_splat(weights + 4 * places[at]);
    sum0 = addProduct(sum0, weight, v128.load(vector, 0));
    sum1 = addProduct(sum1, weight, v128.load(vector, 16));
    sum2 = addProduct(sum2, weight, v128.load(vector, 32));
    sum3 = addProduct(sum3, weight, v128.load(vector, 48));
    sum4 = addProduct(sum4, weight, v128.load(vector, 64));
    sum5 = addProduct(sum5, weight, v128.load(vector, 80));
  }
  v128.store(sum, sum0, 0);
  v128.store(sum, sum1, 16);
  v128.store(sum, sum2, 32);
  v128.store(sum, sum3, 48);
  v128.store(sum, sum4, 64);
  v128.store(sum, sum5, 80);
}

/**
 * Writes to `into` the inner products of `vector` with the `count` vectors whose addresses are
 * listed at `list`. It reads and writes on to a multiple of 4.
 */
export function innerProducts(into: usize, vector: usize, list: usize, count: i32): void {
  const v0 = v128.load(vector, 0);
  const v1 = v128.load(vector, 16);
  const v2 = v128.load(vector, 32);
  const v3 = v128.load(vector, 48);
  const v4 = v128.load(vector, 64);
  const v5 = v128.load(vector, 80);
  for (const end = list + 4 * count; list < end; list += 16, into += 16) {
    const a = inline.always(laneProducts(v0, v1, v2, v3, v4, v5, load<usize>(list, 0)));
    const b = inline.always(laneProducts(v0, v1, v2, v3, v4, v5, load<usize>(list, 4)));
    const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
    const c = inline.always(laneProducts(v0, v1, v2, v3, v4, v5, load<usize>(list, 8)));
    const d = inline.always(laneProducts(v0, v1, v2, v3, v4, v5, load<usize>(list, 12)));
    const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
    v128.store(into, f32x4.add(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3)));
  }
}

function laneProducts(
  v0: v128,
  v1: v128,
  v2: v128,
  v3: v128,
  v4: v128,
  v5: v128,
  other: usize,
): v128 {
  let sum = f32x4.mul(v0, v128.load(other, 0));
  sum = addProduct(sum, v1, v128.load(other, 16));
  sum = addProduct(sum, v2, v128.load(other, 32));
  sum = addProduct(sum, v3, v128.load(other, 48));
  sum = addProduct(sum, v4, v128.load(other, 64));
  sum = addProduct(sum, v5, v128.load(other, 80));
  return sum;
}
