import { sharedArray } from '../shared/base/arrays.js';
import { gcd } from '../shared/base/bigints.js';
import { type Clauses, type Formula, HARD } from '../shared/problem/formula.js';
import { positive } from '../shared/problem/literals.js';
import { MAX_DOUBLE_TOTAL, type Problem } from '../shared/problem/problem.js';
import { findRanks } from './ranks.js';
import { type Sliced, Work } from './work.js';

/** A model of `problem` with cost c costs `offset + scale * c` in the formula. */
export interface NormalForm {
  readonly problem: Problem;
  readonly offset: bigint;
  readonly scale: bigint;
}

/** Keeps the variables as they are. The result is undefined if a hard clause is empty. */
export function* toNormalForm(formula: Formula): Sliced<NormalForm | undefined> {
  const { varCount, weights, starts: givenStarts, lits: givenLits } = formula;
  const starts = sharedArray(Int32Array, formula.clauseCount + 1);
  const lits = sharedArray(Int32Array, givenStarts[formula.clauseCount]);
  const exactWeights = sharedArray(BigUint64Array, formula.clauseCount).fill(HARD);
  const lastClauseOf = new Int32Array(2 * varCount);
  let clauseCount = 0;

  /** Appends a clause without its repeats, unless it is a tautology. */
  const append = (clause: number): boolean => {
    let end = starts[clauseCount];
    for (let at = givenStarts[clause]; at < givenStarts[clause + 1]; at++) {
      const lit = givenLits[at];
      if (lastClauseOf[lit ^ 1] === clause + 1) return false;
      if (lastClauseOf[lit] !== clause + 1) lits[end++] = lit;
      lastClauseOf[lit] = clause + 1;
    }
    starts[++clauseCount] = end;
    return true;
  };
  const isEmpty = (clause: number): boolean => givenStarts[clause] === givenStarts[clause + 1];

  // `HARD` has all bits set, and testing its halves spares a bigint for each clause.
  const halves = new Int32Array(weights.buffer, weights.byteOffset, 2 * weights.length);
  const softClauses = new Int32Array(formula.clauseCount);
  const work = new Work();
  let softCount = 0;
  let refuted = false;
  yield* work.range(0, formula.clauseCount, (clause) => {
    if ((halves[2 * clause] & halves[2 * clause + 1]) !== -1) softClauses[softCount++] = clause;
    else if (isEmpty(clause)) refuted = true;
    else append(clause);
  });
  if (refuted) return undefined;

  const hardCount = clauseCount;
  let offset = 0n;
  yield* work.range(0, softCount, (index) => {
    const clause = softClauses[index];
    const weight = weights[clause];
    if (isEmpty(clause)) offset += weight;
    else if (weight > 0n && append(clause)) exactWeights[clauseCount - 1] = weight;
  });

  const clauses = { varCount, clauseCount, hardCount, starts, lits, exactWeights };
  const { problem, scale } = yield* withSmallestWeights(clauses, work);
  return { problem: { ...problem, rows: formula.rows }, scale, offset };
}

/** The clauses of a problem, in arrays that may have room to spare. */
type WeightedClauses = Clauses & Pick<Problem, 'hardCount' | 'exactWeights'>;

/** Completes a problem, dividing its weights in place by their greatest common divisor. */
export function* withSmallestWeights(
  clauses: WeightedClauses,
  work: Work,
): Sliced<Omit<NormalForm, 'offset'>> {
  const { varCount, clauseCount, hardCount, starts, lits, exactWeights } = clauses;
  let scale = 0n;
  let next = hardCount;
  yield* work.repeat(() => next < clauseCount && (scale = gcd(scale, exactWeights[next++])) !== 1n);
  scale ||= 1n;

  const weights = sharedArray(Float64Array, clauseCount).fill(Infinity, 0, hardCount);
  const objectiveLits = sharedArray(Int32Array, clauseCount - hardCount);
  let sharedVarCount = varCount;
  let totalWeight = 0n;
  yield* work.range(hardCount, clauseCount, (clause) => {
    if (scale !== 1n) exactWeights[clause] /= scale;
    const weight = exactWeights[clause];
    weights[clause] = Number(weight);
    totalWeight += weight;
    const isUnit = starts[clause + 1] === starts[clause] + 1;
    objectiveLits[clause - hardCount] = isUnit ? lits[starts[clause]] : positive(sharedVarCount++);
  });
  const problem: Problem = {
    varCount,
    clauseCount,
    hardCount,
    starts: starts.subarray(0, clauseCount + 1),
    lits: lits.subarray(0, starts[clauseCount]),
    weights,
    exactWeights: exactWeights.subarray(0, clauseCount),
    totalWeight,
    fitsDouble: totalWeight <= MAX_DOUBLE_TOTAL,
    objectiveLits,
    sharedVarCount,
    ranks: yield* findRanks(exactWeights.subarray(hardCount, clauseCount), work),
  };
  return { problem, scale };
}
