/** Exact integers of any size that are fast while small. One that is safe in a double is a number. */
export type Int = number | bigint;

const MAX_SAFE = Number.MAX_SAFE_INTEGER;

export const toInt = (value: bigint): Int =>
  value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;

// Rounding never brings a result back into the safe range, so one that is in there is exact.

export function plus(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return toInt(BigInt(a) + BigInt(b));
}

export function minus(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX_SAFE) return a - b;
  return toInt(BigInt(a) - BigInt(b));
}

export function times(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) return a * b;
  return toInt(BigInt(a) * BigInt(b));
}

/** `divisor` must be positive. */
export function divideUp(value: Int, divisor: Int): Int {
  if (typeof value === 'number' && typeof divisor === 'number') {
    const rest = value % divisor;
    return (value - rest) / divisor + (rest > 0 ? 1 : 0);
  }
  const [a, b] = [BigInt(value), BigInt(divisor)];
  return toInt(a / b + (a % b > 0n ? 1n : 0n));
}
