/** Reading and quoting the rare words that are not plain small integers. */
import { InputError } from '../shared/errors.js';

const LONGEST_QUOTE = 40;
const LARGEST_EXPONENT = 400;

/** `text` for a message: cut short, and with invisible characters spelled out. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  const spellOut = (character: string): string =>
    `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`;
  return `"${shown.replace(/(?! )[\p{C}\p{Z}]/gu, spellOut)}"`;
}

/** The exact value of a weight such as `7`, `7.00` or `7e3`; undefined if `word` is no number. */
export function parseWeight(word: string): bigint | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(word);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = BigInt(whole + fraction);
  if (digits === 0n) return 0n;
  if (sign === '-') throw new InputError(`the weight ${quote(word)} is negative`);
  if (Math.abs(Number(exponent)) > LARGEST_EXPONENT) {
    throw new InputError(`the exponent of the weight ${quote(word)} is out of range`);
  }
  const shift = Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * scale;
  if (digits % scale === 0n) return digits / scale;
  throw new InputError(
    `the weight ${quote(word)} is not a whole number. ` +
      'Multiply all weights by a power of ten that makes them whole',
  );
}

/** Runs `action`, and puts `place()` in front of the message of an `InputError` from it. */
export function locating<Result>(place: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${place()}: ${error.message}`);
  }
}
