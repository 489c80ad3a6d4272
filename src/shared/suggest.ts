import { closest } from 'fastest-levenshtein';
import { InputError } from './errors.js';

/** The error for a mistyped name, with the nearest known one. */
export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  const hint =
    known.length === 0
      ? 'There are none.'
      : `Did you mean "${closest(name, known)}"? The choices are ${known.join(', ')}.`;
  return new InputError(`unknown ${kind} "${name}". ${hint}`);
}
