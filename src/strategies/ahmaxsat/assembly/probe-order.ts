/**
 * Which literals to assume, and in which order. A variable in many binary clauses of both signs goes
 * first: it is likely to fail, and the unit clause that this yields is likely to conflict in turn.
 */
import { freeCount, vars } from '../../../kernels/bnb/assembly/node';
import { MAX_VARS } from './clauses';
import { binaryCounts } from './exchange';
import { counters, options } from './settings';

const LANES = 4;
const LIT_BITS = 16;
const MAX_SCORE = 0x7fff;
/** Ranking is quadratic, so more variables than this are probed as they come. */
const MAX_RANKED = 512;

export const candidates = changetype<StaticArray<u16>>(memory.data(2 * MAX_VARS));
/** A score above a literal, so that no two keys are equal. */
const keys = changetype<StaticArray<i32>>(memory.data(4 * (MAX_VARS + LANES)));

/** Fills `candidates` with the sign of each free variable that propagates more. Returns how many. */
export function rankCandidates(): i32 {
  let count = 0;
  for (let i = 0; i < freeCount; i++) {
    const lit = vars[i] << 1;
    const positive = binaryCounts[lit];
    const negative = binaryCounts[lit ^ 1];
    const score = min(positive * negative + positive + negative, MAX_SCORE);
    keys[count] = (score << LIT_BITS) | (lit ^ i32(positive > negative));
    count += i32(max(positive, negative) >= options.probeBinaries);
  }
  counters.skippedCandidates += freeCount - count;
  for (let i = count; i < count + LANES; i++) keys[i] = 0;
  for (let i = 0; i < count; i++)
    candidates[count <= MAX_RANKED ? countAbove(keys[i], count) : i] = <u16>keys[i];
  return count;
}

/** Sorting by counting larger keys mispredicts no branch, unlike an insertion sort. */
function countAbove(key: i32, count: i32): i32 {
  const pivot = i32x4.splat(key);
  let above = i32x4.splat(0);
  for (let i = 0; i < count; i += LANES)
    above = i32x4.sub(above, i32x4.gt_s(v128.load(changetype<usize>(keys) + 4 * i), pivot));
  const pairs = i32x4.add(above, i32x4.shuffle(above, above, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}
