import { type Formula, HARD } from '../shared/problem/formula.js';
import { toDimacs } from '../shared/problem/literals.js';

/** `new` marks hard clauses with `h`. `old` has a `p` line, and gives them the top weight. */
export type WcnfStyle = 'new' | 'old';

const PIECE_LENGTH = 1 << 16;

/** The formula as text, in pieces, since the whole may be longer than a string can be. */
export function* formatWcnf(
  formula: Formula,
  style: WcnfStyle = 'new',
  comments: readonly string[] = [],
): Generator<string, void> {
  const { varCount, clauseCount, starts, lits, weights } = formula;
  const hardMark = style === 'new' ? 'h' : String(topOf(weights));
  for (const comment of comments) yield `c ${comment}\n`;
  let text = style === 'new' ? '' : `p wcnf ${varCount} ${clauseCount} ${hardMark}\n`;
  for (let clause = 0; clause < clauseCount; clause++) {
    text += weights[clause] === HARD ? hardMark : String(weights[clause]);
    for (let at = starts[clause]; at < starts[clause + 1]; at++) text += ` ${toDimacs(lits[at])}`;
    text += ' 0\n';
    if (text.length >= PIECE_LENGTH) {
      yield text;
      text = '';
    }
  }
  if (text) yield text;
}

/** Other solvers count on a top above the sum of the soft weights. */
const topOf = (weights: BigUint64Array): bigint =>
  weights.reduce((top, weight) => (weight === HARD ? top : top + weight), 1n);
