/**
 * The range in which a bound from HiGHS counts. Each limit lies at least 8 times below the least
 * size at which near-ties drew a wrong bound from it; docs/soundness.md has the figures.
 */
export const MAX_WEIGHT = 2 ** 24;
/** Of one variable or one entry of a table, where the weights of equal clauses add up. */
export const MAX_COST = 2 ** 27;
export const MAX_TOTAL_WEIGHT = 2 ** 31;
const MAX_COEFFICIENT = 2 ** 15;
/** The errors of the objective and of a row multiply. */
const MAX_PRODUCT = 2 ** 31;

/** The largest coefficient of a row that HiGHS is given, beside weights up to `maxWeight`. */
export const coefficientLimit = (maxWeight: number): number =>
  Math.min(MAX_COEFFICIENT, MAX_PRODUCT / maxWeight);
