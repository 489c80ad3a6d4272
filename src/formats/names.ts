/** How a name is spelled in text: as it is if it is an identifier, or else as a JSON string. */
import { InputError } from '../shared/base/errors.js';
import { quote } from './words.js';

export const BARE_NAME = /[\p{ID_Start}_][\p{ID_Continue}.\u200c\u200d]*/uy;
export const QUOTED_NAME = /"(?:[^"\\\r\n]|\\.)*"/y;

const IS_BARE = new RegExp(`^${BARE_NAME.source}$`, 'u');
/** What JSON leaves as it is, though a terminal or an editor would act on it. */
const UNSEEN = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

export function spellName(name: string): string {
  if (IS_BARE.test(name)) return name;
  const escaped = (mark: string): string =>
    `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(name).replace(UNSEEN, escaped);
}

/** The name that a bare or quoted word spells. */
export function readName(word: string): string {
  if (!word.startsWith('"')) return word;
  if (word === '""') throw new InputError('a name cannot be empty');
  if (!word.includes('\\')) return word.slice(1, -1);
  try {
    return JSON.parse(word.replaceAll('\t', '\\t')) as string;
  } catch {
    throw new InputError(
      `the name ${quote(word.slice(1, -1))} is not a JSON string. Write a backslash as \\\\`,
    );
  }
}
