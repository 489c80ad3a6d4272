/** Linear sums of integers and of formulas, which count as 0 or 1. */
import { type Decimal, inUnits, mostPlaces } from '../base/decimal.js';
import type { Ref } from './circuit.js';
import type { Integer } from './integer.js';

export type Operand = Ref | Integer;

export interface Term {
  readonly coefficient: bigint;
  readonly operand: Operand;
}

/** All its numbers count in steps of 10 to the power of `-places`. */
export interface Sum {
  /** No operand is a constant, negated or there twice, and no coefficient is 0. */
  readonly terms: readonly Term[];
  readonly constant: bigint;
  readonly places: number;
}

/** The terms add up to `bound` or more. */
export interface Comparison {
  readonly terms: readonly Term[];
  readonly bound: bigint;
}

export const constantSum = ({ units, places }: Decimal): Sum => ({
  terms: [],
  constant: units,
  places,
});

export function sumOfOne(operand: Operand): Sum {
  if (typeof operand !== 'number') return plain([{ coefficient: 1n, operand }], 0n);
  const isNegated = (operand & 1) === 1;
  // Gate 0 always holds.
  if (operand >> 1 === 0) return plain([], isNegated ? 0n : 1n);
  const term = { coefficient: isNegated ? -1n : 1n, operand: operand & ~1 };
  return plain([term], isNegated ? 1n : 0n);
}

const plain = (terms: readonly Term[], constant: bigint): Sum => ({ terms, constant, places: 0 });

export function added(sums: readonly Sum[]): Sum {
  const places = mostPlaces(sums);
  const coefficients = new Map<Operand, bigint>();
  let constant = 0n;
  for (const sum of sums) {
    const scale = inUnits({ units: 1n, places: sum.places }, places);
    constant += scale * sum.constant;
    for (const { coefficient, operand } of sum.terms) {
      coefficients.set(operand, (coefficients.get(operand) ?? 0n) + scale * coefficient);
    }
  }
  const terms = Array.from(coefficients, ([operand, coefficient]) => ({ coefficient, operand }));
  return { terms: terms.filter(({ coefficient }) => coefficient !== 0n), constant, places };
}

export const scaled = (sum: Sum, { units, places }: Decimal): Sum => ({
  terms: units === 0n ? [] : timesEach(sum.terms, units),
  constant: units * sum.constant,
  places: places + sum.places,
});

export const negated = (sum: Sum): Sum => scaled(sum, { units: -1n, places: 0 });

const timesEach = (terms: readonly Term[], factor: bigint): Term[] =>
  terms.map(({ coefficient, operand }) => ({ coefficient: factor * coefficient, operand }));

/** Holds exactly when the given one does not. */
export const contrary = ({ terms, bound }: Comparison): Comparison => ({
  terms: timesEach(terms, -1n),
  bound: 1n - bound,
});

export const rangeOf = (operand: Operand): Pick<Integer, 'min' | 'max'> =>
  typeof operand === 'number' ? { min: 0n, max: 1n } : operand;

/** The least and the most that the terms can add up to. */
export function reachOf(terms: readonly Term[]): { least: bigint; most: bigint } {
  let [least, most] = [0n, 0n];
  for (const { coefficient, operand } of terms) {
    const { min, max } = rangeOf(operand);
    least += coefficient * (coefficient > 0n ? min : max);
    most += coefficient * (coefficient > 0n ? max : min);
  }
  return { least, most };
}
