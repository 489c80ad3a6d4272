export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(sum(values.map(Math.log)) / values.length);

/** The value that `share` of the others lie below. */
export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
