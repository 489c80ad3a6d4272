import { gcd, least, sumOf } from '../base/bigints.js';
import type { Lit } from './literals.js';

/** The coefficients of the true inputs add up to `bound` or more. */
export interface Inequality {
  readonly inputs: readonly Lit[];
  readonly coefficients: readonly bigint[];
  readonly bound: bigint;
}

/**
 * The same condition with each variable once, and coefficients that are positive, no larger than
 * the bound and without a common divisor. If it always holds, it has no inputs and the bound 0.
 */
export function normalised({ inputs, coefficients, bound }: Inequality): Inequality {
  const byPositive = new Map<Lit, bigint>();
  inputs.forEach((input, i) => {
    const signed = input & 1 ? -coefficients[i] : coefficients[i];
    if (input & 1) bound += signed;
    byPositive.set(input & ~1, (byPositive.get(input & ~1) ?? 0n) + signed);
  });
  const terms = [...byPositive].filter(([, signed]) => signed !== 0n);
  for (const [, signed] of terms) if (signed < 0n) bound -= signed;
  if (bound <= 0n) return { inputs: [], coefficients: [], bound: 0n };

  const sizes = terms.map(([, signed]) => least(signed < 0n ? -signed : signed, bound));
  const divisor = sizes.reduce(gcd, 0n) || 1n;
  return {
    inputs: terms.map(([input, signed]) => (signed < 0n ? input ^ 1 : input)),
    coefficients: sizes.map((size) => size / divisor),
    bound: (bound + divisor - 1n) / divisor,
  };
}

/** Its coefficients are positive, and it can both hold and fail. Every encoding counts on that. */
export const isOpen = ({ coefficients, bound }: Inequality): boolean =>
  coefficients.every((coefficient) => coefficient > 0n) &&
  bound > 0n &&
  bound <= sumOf(coefficients);

/** Holds exactly when the given one does not. */
export const opposite = ({ inputs, coefficients, bound }: Inequality): Inequality =>
  normalised({
    inputs: inputs.map((input) => input ^ 1),
    coefficients,
    bound: sumOf(coefficients) - bound + 1n,
  });
