/**
 * A bounded integer is stored in Boolean variables, as its distance from `min` in binary. Models,
 * checks and `ilp` know it in that form only; an encoding may add a unary view of it.
 */
import { assert } from '../base/assert.js';
import type { Assignment, Var } from './literals.js';

export interface Integer {
  readonly min: bigint;
  readonly max: bigint;
  /** The lowest first. A hard constraint keeps them from passing `max`. */
  readonly bits: readonly Var[];
}

/** What a name stands for. */
export type Unknown = Var | Integer;

/** So that every value is exact as a `number`. */
export const MAX_INTEGER = BigInt(Number.MAX_SAFE_INTEGER);

export const bitCountFor = (span: bigint): number => (span === 0n ? 0 : span.toString(2).length);

export const variablesOf = (unknown: Unknown): readonly Var[] =>
  typeof unknown === 'number' ? [unknown] : unknown.bits;

export const valueOf = ({ min, bits }: Integer, model: Assignment): bigint =>
  min + bits.reduceRight((high, bit) => 2n * high + BigInt(model[bit]), 0n);

/** The value of each of its bits, 0 or 1. */
export function digitsOf({ min, max, bits }: Integer, value: bigint): number[] {
  assert(min <= value && value <= max, 'the value is in range');
  return bits.map((_, place) => Number(((value - min) >> BigInt(place)) & 1n));
}
