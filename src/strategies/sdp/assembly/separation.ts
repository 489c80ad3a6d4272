/**
 * Finds violated triangle inequalities: for each edge of the graph, the third row that violates
 * most. Cosines are rounded to 16 bits, so that eight rows are tried at once.
 */
import { firstLink, linkVectors, lowerDegree, rowCount } from './graph';
import { addressOf, Floats, found, Ints, roundUp, VECTOR_BYTES, vectorAddresses } from './memory';
import { innerProducts } from './products';

/** A cosine of 1. Three times this still fits in 16 bits. */
const ONE = 1 << 13;
/** Adding this leaves the nearest whole number in the low bits of a float. */
const ROUNDER: f32 = 12582912;
const BUCKET_SHIFT = 4;
const BUCKETS = (2 * ONE) >> BUCKET_SHIFT;

/** Every cosine, in rows of `stride` entries that end with zeros. */
let gram!: StaticArray<i16>;
let stride = 0;
let products!: Floats;
/** Each is the bucket of its violation, a row, and another row, in 12, 10 and 10 bits. */
let candidates!: Ints;
let candidateCount = 0;
let bucketSizes!: Ints;

export function allocateSeparation(maxRows: i32, maxEdges: i32): void {
  const padded = roundUp(maxRows, 16);
  gram = new StaticArray<i16>(maxRows * padded);
  products = new StaticArray<f32>(padded);
  candidates = new StaticArray<i32>(maxEdges);
  bucketSizes = new StaticArray<i32>(BUCKETS);
}

export function separate(limit: i32, leastViolation: f32): i32 {
  fillGram();
  listCandidates(<i32>(leastViolation * <f32>ONE));
  let lowestBucket = BUCKETS;
  let above = 0;
  while (lowestBucket > 0 && above + bucketSizes[lowestBucket - 1] <= limit) {
    above += bucketSizes[--lowestBucket];
  }
  let spare = limit - above;
  let count = 0;
  for (let at = 0; at < candidateCount; at++) {
    const candidate = candidates[at];
    const bucket = candidate >> 20;
    if (bucket >= lowestBucket || (bucket === lowestBucket - 1 && spare-- > 0)) {
      writeTriangle(3 * count++, (candidate >> 10) & 1023, candidate & 1023);
    }
  }
  return count;
}

function fillGram(): void {
  stride = roundUp(rowCount, 16);
  for (let row = 0; row < rowCount; row++) {
    innerProducts(
      addressOf(products, 0),
      vectorAddresses[row],
      addressOf(vectorAddresses, 0),
      row + 1,
    );
    for (let other = 0; other <= row; other++) {
      const cosine = <i16>reinterpret<i32>(products[other] * <f32>ONE + ROUNDER);
      gram[row * stride + other] = gram[other * stride + row] = cosine;
    }
    for (let other = rowCount; other < stride; other++) gram[row * stride + other] = 0;
  }
}

/** With cosine a on the edge, and b and c to the third row: |b + c| <= 1 + a, |b - c| <= 1 - a. */
function violations(a: v128, b: v128, c: v128): v128 {
  const together = i16x8.sub(i16x8.abs(i16x8.add(b, c)), a);
  return i16x8.max_s(together, i16x8.add(i16x8.abs(i16x8.sub(b, c)), a));
}

/** `ONE` more than the greatest violation of a triangle on these two rows. */
function worstOf(row: i32, other: i32): i32 {
  const first = addressOf(gram, row * stride);
  const second = addressOf(gram, other * stride);
  let sums = i16x8.splat(0);
  let differences = sums;
  for (let at: usize = 0, end: usize = 2 * stride; at < end; at += 32) {
    const b = v128.load(first + at);
    const c = v128.load(second + at);
    const d = v128.load(first + at, 16);
    const e = v128.load(second + at, 16);
    sums = i16x8.max_s(sums, i16x8.max_s(i16x8.abs(i16x8.add(b, c)), i16x8.abs(i16x8.add(d, e))));
    differences = i16x8.max_s(
      differences,
      i16x8.max_s(i16x8.abs(i16x8.sub(b, c)), i16x8.abs(i16x8.sub(d, e))),
    );
  }
  const a = v128.load16_splat(first + 2 * other);
  let worst = i16x8.max_s(i16x8.sub(sums, a), i16x8.add(differences, a));
  worst = i16x8.max_s(worst, i32x4.shuffle(worst, worst, 2, 3, 0, 1));
  worst = i16x8.max_s(worst, i32x4.shuffle(worst, worst, 1, 0, 3, 2));
  return max<i32>(i16x8.extract_lane_s(worst, 0), i16x8.extract_lane_s(worst, 1));
}

function listCandidates(leastViolation: i32): void {
  memory.fill(addressOf(bucketSizes, 0), 0, BUCKETS * 4);
  let count = 0;
  for (let row = 1; row < rowCount; row++) {
    for (let at = firstLink[row], end = at + lowerDegree[row]; at < end; at++) {
      const other = <i32>(<u32>(linkVectors[at] - vectorAddresses[0]) / VECTOR_BYTES);
      const violation = inline.always(worstOf(row, other)) - ONE;
      const bucket = min(max(violation, 0) >> BUCKET_SHIFT, BUCKETS - 1);
      const counts = <i32>(violation > leastViolation);
      candidates[count] = (bucket << 20) | (row << 10) | other;
      bucketSizes[bucket] += counts;
      count += counts;
    }
  }
  candidateCount = count;
}

/** Writes the three literals of the most violated triangle on these two rows. */
function writeTriangle(at: i32, row: i32, other: i32): void {
  const first = addressOf(gram, row * stride);
  const second = addressOf(gram, other * stride);
  const a = v128.load16_splat(first + 2 * other);
  const worst = i16x8.splat(<i16>worstOf(row, other));
  let third = 0;
  for (; third < rowCount; third += 8) {
    const lanes = violations(a, v128.load(first + 2 * third), v128.load(second + 2 * third));
    const hits = i16x8.bitmask(i16x8.eq(lanes, worst));
    if (hits) {
      third += ctz(hits);
      break;
    }
  }
  third = min(third, rowCount - 1);
  const b = <i32>gram[row * stride + third];
  const c = <i32>gram[other * stride + third];
  const opposed = abs(b - c) + 2 * gram[row * stride + other] > abs(b + c);
  found[at] = 2 * row;
  found[at + 1] = 2 * other + <i32>opposed;
  found[at + 2] = 2 * third + <i32>((opposed ? b - c : b + c) > 0);
}
