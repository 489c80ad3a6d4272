import { sharedArray } from '../shared/arrays.js';
import { type Formula, HARD } from '../shared/formula.js';
import { MAX_DOUBLE_TOTAL, type Problem } from '../shared/problem.js';

/** A model of `problem` with cost c costs `offset + scale * c` in the formula. */
export interface NormalForm {
  readonly problem: Problem;
  readonly offset: bigint;
  readonly scale: bigint;
}

const CLAUSES_PER_SLICE = 1 << 15;

/** Keeps the variables as they are. The result is undefined if a hard clause is empty. */
export function* toNormalForm(formula: Formula): Generator<void, NormalForm | undefined, void> {
  const { varCount } = formula;
  const starts = sharedArray(Int32Array, formula.clauseCount + 1);
  const lits = sharedArray(Int32Array, formula.starts[formula.clauseCount]);
  const exactWeights = sharedArray(BigUint64Array, formula.clauseCount);
  const lastClauseOf = new Int32Array(2 * varCount);
  let clauseCount = 0;
  let hardCount = 0;
  let offset = 0n;

  /** Appends a clause without its repeats, unless it is a tautology. */
  const append = (clause: number): void => {
    let end = starts[clauseCount];
    for (let at = formula.starts[clause]; at < formula.starts[clause + 1]; at++) {
      const lit = formula.lits[at];
      if (lastClauseOf[lit ^ 1] === clause + 1) return;
      if (lastClauseOf[lit] !== clause + 1) lits[end++] = lit;
      lastClauseOf[lit] = clause + 1;
    }
    exactWeights[clauseCount] = formula.weights[clause];
    starts[++clauseCount] = end;
  };

  for (const hard of [true, false]) {
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      if ((clause + 1) % CLAUSES_PER_SLICE === 0) yield;
      const weight = formula.weights[clause];
      if ((weight === HARD) !== hard || weight === 0n) continue;
      if (formula.starts[clause] === formula.starts[clause + 1]) {
        if (hard) return undefined;
        offset += weight;
      } else {
        append(clause);
      }
    }
    if (hard) hardCount = clauseCount;
  }

  const clauses = { varCount, clauseCount, hardCount, starts, lits, exactWeights };
  return { ...(yield* withSmallestWeights(clauses)), offset };
}

/** The clauses of a problem, in arrays that may have room to spare. */
type WeightedClauses = Omit<Problem, 'weights' | 'totalWeight' | 'fitsDouble'>;

/** Completes a problem, dividing its weights in place by their greatest common divisor. */
export function* withSmallestWeights(
  clauses: WeightedClauses,
): Generator<void, Omit<NormalForm, 'offset'>, void> {
  const { varCount, clauseCount, hardCount, starts, lits, exactWeights } = clauses;
  let scale = 0n;
  for (let clause = hardCount; clause < clauseCount && scale !== 1n; clause++) {
    if ((clause + 1) % CLAUSES_PER_SLICE === 0) yield;
    scale = gcd(scale, exactWeights[clause]);
  }
  scale ||= 1n;

  const weights = sharedArray(Float64Array, clauseCount).fill(Infinity, 0, hardCount);
  let totalWeight = 0n;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if ((clause + 1) % CLAUSES_PER_SLICE === 0) yield;
    if (scale !== 1n) exactWeights[clause] /= scale;
    const weight = exactWeights[clause];
    weights[clause] = Number(weight);
    totalWeight += weight;
  }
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
  };
  return { problem, scale };
}

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
