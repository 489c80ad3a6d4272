/** Parsers for the values of flags. Ranges are checked by the code that uses the values. */
import { InvalidArgumentError } from 'commander';

export function toNumber(text: string): number {
  if (!/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
    throw new InvalidArgumentError('Expected a plain number, such as 10.');
  }
  return Number(text);
}

export function toCount(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1.');
  return Number(text);
}

/** For a flag that takes `a,b` and may be repeated. */
export function toNames(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  return [...earlier, ...names.filter((name) => name !== '')];
}

/** For a flag that may be repeated. */
export const collect = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  text,
];
