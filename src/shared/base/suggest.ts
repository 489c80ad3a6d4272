import { closest } from 'fastest-levenshtein';
import { InputError } from './errors.js';

/** The error for a mistyped name, with the nearest known one. */
export function unknownName(kind: string, given: unknown, known: readonly string[]): InputError {
  const name = String(given);
  const hint =
    known.length === 0
      ? 'There are none.'
      : `Did you mean "${nearest(name, known)}"? The choices are ${known.join(', ')}.`;
  return new InputError(`unknown ${kind} "${name}". ${hint}`);
}

function nearest(name: string, known: readonly string[]): string {
  const folded = known.map(fold);
  return known[folded.indexOf(closest(fold(name), folded))];
}

/** Capitals and full-width letters would otherwise count as wholly different ones. */
function fold(name: string): string {
  return name.normalize('NFKC').toLowerCase();
}
