import { InputError } from '../../shared/base/errors.js';

const YEAR_SECONDS = 365 * 24 * 3600;

export function checkCount(flag: string, value: number, most: number): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new InputError(`${flag} must be a whole number from 1 to ${most}, not ${value}`);
}

export function checkSeconds(flag: string, value: number): void {
  if (value > 0 && value <= YEAR_SECONDS) return;
  throw new InputError(`${flag} must be above 0 and at most ${YEAR_SECONDS} seconds, not ${value}`);
}
