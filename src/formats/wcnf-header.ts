import { InputError } from '../shared/base/errors.js';
import { MAX_CLAUSES, MAX_VARIABLES } from '../shared/problem/formula.js';
import { pastLimit } from './formula-builder.js';
import { parseWeight, quote } from './words.js';

/** What a `p` line declares. */
export interface Header {
  readonly line: number;
  /** Each clause starts with a weight; in `p cnf` none does. */
  readonly weighted: boolean;
  readonly varCount: number;
  readonly clauseCount: number;
  /** A clause of this weight or more is hard. */
  readonly top: bigint | undefined;
}

export const MOST_HEADER_WORDS = 5;

/** `words` are those of the whole line, from `p` on. */
export function parseHeader(words: readonly string[], line: number): Header {
  const [, spelling = '', variables = '', clauses = '', topWord] = words;
  const format = spelling.toLowerCase().replace(/\+$/, '');
  const weighted = format === 'wcnf';
  const hasTop = weighted && words.length === MOST_HEADER_WORDS;
  const top = hasTop ? parseWeight(topWord) : undefined;
  const hasShape = hasTop
    ? top !== undefined
    : (weighted || format === 'cnf') && words.length === 4;
  if (!hasShape || !/^\d+$/.test(variables) || !/^\d+$/.test(clauses)) {
    throw new InputError(
      'expected "p wcnf VARIABLES CLAUSES [TOP]" or "p cnf VARIABLES CLAUSES", ' +
        `found ${quote(words.join(' '))}`,
    );
  }
  const varCount = Number(variables);
  const clauseCount = Number(clauses);
  if (varCount > MAX_VARIABLES) throw pastLimit(`the variable count ${variables}`, MAX_VARIABLES);
  if (clauseCount > MAX_CLAUSES) throw pastLimit(`the clause count ${clauses}`, MAX_CLAUSES);
  return { line, weighted, varCount, clauseCount, top };
}
