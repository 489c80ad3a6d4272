/** The arrays of `../trail.ts`, which owns the counts and passes them in. */
import {
  ELIMINATED,
  LEVEL_ENDS,
  LEVELS,
  REASONS,
  STATES,
  TRAIL,
  UNASSIGNED,
  VALUES,
} from './layout';
import { FIRST_REGION, Region } from './memory';

export type Var = i32;
export type Lit = i32;
export type Reason = i32;

export const NO_LIT = -1;

export const levels = changetype<Region<i32>>(LEVELS);
export const reasons = changetype<Region<Reason>>(REASONS);
export const trail = changetype<Region<Lit>>(TRAIL);
export const levelEnds = changetype<Region<i32>>(LEVEL_ENDS);
export const states = changetype<Region<u8>>(STATES);

export function reserveTrail(count: u64): void {
  changetype<Region<i8>>(VALUES).want(2 * count);
  levels.want(count);
  reasons.want(count);
  trail.want(count);
  levelEnds.want(count);
  states.want(count);
}

/** The values come first and never move, which makes the most frequent read one instruction. */
export function valueOf(lit: Lit): i32 {
  return load<i8>(lit, FIRST_REGION);
}

/** One store sets both literals: the bytes 1 and -1, in the order that the sign asks for. */
export function makeTrue(lit: Lit): void {
  store<u16>(lit & ~1, 0xff01ff >>> (((lit & 1) ^ 1) << 3), FIRST_REGION);
}

export function unassign(lit: Lit): void {
  store<u16>(lit & ~1, 0, FIRST_REGION);
}

export function unassignAll(start: i32, end: i32): void {
  for (let at = start; at < end; at++) unassign(trail[at]);
}

export function needsDecision(variable: Var): bool {
  return valueOf(variable << 1) == UNASSIGNED && states[variable] != ELIMINATED;
}
