/** Exact decimal numbers. */
import { InputError } from './errors.js';

/** `units` times 10 to the power of `-places`. `places` is not negative, and as low as can be. */
export interface Decimal {
  readonly units: bigint;
  readonly places: number;
}

const LARGEST_EXPONENT = 400;

export const whole = (units: bigint): Decimal => ({ units, places: 0 });

/** Reads `7`, `-0.25` or `7e3`; undefined if `text` is no number. */
export function parseDecimal(text: string): Decimal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, integer, fraction = '', exponent = '0'] = match;
  let units = BigInt(sign + integer + fraction);
  if (units === 0n) return whole(0n);
  let places = fraction.length - Number(exponent);
  if (places > LARGEST_EXPONENT || Number(exponent) > LARGEST_EXPONENT) {
    throw new InputError(
      `a number is out of range: its exponent or decimal places are past ${LARGEST_EXPONENT}`,
    );
  }
  for (; places > 0 && units % 10n === 0n; places--) units /= 10n;
  return places < 0 ? whole(units * 10n ** BigInt(-places)) : { units, places };
}

/** `value` counted in steps of 10 to the power of `-places`. Pre: it has no more places. */
export const inUnits = (value: Decimal, places: number): bigint =>
  value.units * 10n ** BigInt(places - value.places);

export const mostPlaces = (values: readonly Pick<Decimal, 'places'>[]): number =>
  values.reduce((most, { places }) => Math.max(most, places), 0);

/** Plain digits, with no zero at the end of a fraction. */
export function formatDecimal(units: bigint, places: number): string {
  const digits = String(units < 0n ? -units : units).padStart(places + 1, '0');
  const point = digits.length - places;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && '.'}${fraction}`;
}
