/** Reading and quoting the rare words that are not plain small integers. */
import { parseDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { MAX_VARIABLES } from '../shared/problem/formula.js';
import { pastLimit } from './formula-builder.js';

const LONGEST_QUOTE = 40;

/** `text` for a message: cut short, and with invisible characters spelled out. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  const spellOut = (character: string): string =>
    `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`;
  return `"${shown.replace(/(?! )[\p{C}\p{Z}]/gu, spellOut)}"`;
}

/** The exact value of a weight such as `7`, `7.00` or `7e3`; undefined if `word` is no number. */
export function parseWeight(word: string): bigint | undefined {
  const value = parseDecimal(word);
  if (!value) return undefined;
  if (value.units < 0n) throw new InputError(`the weight ${quote(word)} is negative`);
  if (value.places === 0) return value.units;
  throw new InputError(
    `the weight ${quote(word)} is not a whole number. ` +
      'Multiply all weights by a power of ten that makes them whole',
  );
}

export function parseLiteral(word: string): number {
  if (!/^[+-]?0*[1-9]\d*$/.test(word)) {
    const hint = /^[<>]=$/.test(word) ? '. Counts need a "p wcnf+" or "p cnf+" line' : '';
    throw new InputError(
      `expected a literal or the 0 that ends a clause, found ${quote(word)}${hint}`,
    );
  }
  const literal = Number(word);
  if (Math.abs(literal) > MAX_VARIABLES) throw pastLimit(`variable ${quote(word)}`, MAX_VARIABLES);
  return literal;
}

/** Runs `action`, and puts `place()` in front of the message of an `InputError` from it. */
export function locating<Result>(place: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw located(place(), error);
  }
}

/** An `InputError` with `place` in front of its message. Any other error stays as it is. */
export const located = (place: string, error: unknown): unknown =>
  error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
