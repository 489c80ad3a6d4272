/** Exact weights. A hard clause gives any weight as often as asked, and stays what it was. */
export type Weight = bigint | 'hard';

export const covers = (held: Weight, wanted: Weight): boolean =>
  held === 'hard' || (wanted !== 'hard' && held >= wanted);

export const lighter = (a: Weight, b: Weight): Weight => (covers(a, b) ? b : a);

export const isNegative = (weight: Weight): boolean => weight !== 'hard' && weight < 0n;
