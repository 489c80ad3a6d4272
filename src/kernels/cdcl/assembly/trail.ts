/** The arrays of `../trail.ts`, which owns the counts and passes them in. */
import { LEVEL_ENDS, LEVELS, REASONS, TRAIL, VALUES } from './layout';
import { FIRST_REGION, Region } from './memory';

export type Var = i32;
export type Lit = i32;
export type Reason = i32;

export const levels = changetype<Region<i32>>(LEVELS);
export const reasons = changetype<Region<Reason>>(REASONS);
export const trail = changetype<Region<Lit>>(TRAIL);
export const levelEnds = changetype<Region<i32>>(LEVEL_ENDS);

export function reserveTrail(count: u64): void {
  changetype<Region<i8>>(VALUES).want(2 * count);
  levels.want(count);
  reasons.want(count);
  trail.want(count);
  levelEnds.want(count);
}

/** The values come first and never move, which makes the most frequent read one instruction. */
export function valueOf(lit: Lit): i32 {
  return load<i8>(lit, FIRST_REGION);
}

export function setValue(lit: Lit, value: i32): void {
  store<i8>(lit, value, FIRST_REGION);
  store<i8>(lit ^ 1, -value, FIRST_REGION);
}
