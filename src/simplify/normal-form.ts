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

/** Comparing the pairs of a clause this short is quicker than marks, which miss the cache. */
const MAX_COMPARED_LENGTH = 8;

/** Keeps the variables as they are. The result is undefined if a hard clause is empty. */
export function* toNormalForm(formula: Formula): Sliced<NormalForm | undefined> {
  const copier = new Copier(formula);
  const work = new Work();
  yield* work.spans(0, formula.clauseCount, (from, to) => copier.copyHard(from, to));
  if (copier.isRefuted) return undefined;
  yield* work.spans(0, formula.clauseCount, (from, to) => copier.copySoft(from, to));
  const { problem, scale } = yield* withSmallestWeights(copier, work);
  return { problem: { ...problem, rows: formula.rows }, scale, offset: copier.offset };
}

/** Copies the clauses that matter, without their repeated literals. The hard ones must go first. */
class Copier implements WeightedClauses {
  readonly varCount: number;
  clauseCount = 0;
  hardCount = 0;
  readonly starts: Int32Array;
  readonly lits: Int32Array;
  readonly exactWeights: BigUint64Array;
  /** The weight of the empty soft clauses. */
  offset = 0n;
  isRefuted = false;
  private readonly givenHalves: Int32Array;
  private readonly halves: Int32Array;
  /** By literal: one more than the last long clause that had it. */
  private readonly lastClauseOf: Int32Array;

  constructor(private readonly formula: Formula) {
    this.varCount = formula.varCount;
    this.starts = sharedArray(Int32Array, formula.clauseCount + 1);
    this.lits = sharedArray(Int32Array, formula.starts[formula.clauseCount]);
    this.exactWeights = sharedArray(BigUint64Array, formula.clauseCount).fill(HARD);
    this.givenHalves = halvesOf(formula.weights);
    this.halves = halvesOf(this.exactWeights);
    this.lastClauseOf = new Int32Array(2 * formula.varCount);
  }

  copyHard(from: number, to: number): void {
    const { starts } = this.formula;
    for (let clause = from; clause < to; clause++) {
      if (!this.isHard(clause)) continue;
      if (starts[clause] === starts[clause + 1]) this.isRefuted = true;
      else this.append(clause);
    }
    this.hardCount = this.clauseCount;
  }

  copySoft(from: number, to: number): void {
    const { givenHalves, halves } = this;
    const { starts, weights } = this.formula;
    for (let clause = from; clause < to; clause++) {
      if (this.isHard(clause) || (givenHalves[2 * clause] | givenHalves[2 * clause + 1]) === 0)
        continue;
      if (starts[clause] === starts[clause + 1]) {
        this.offset += weights[clause];
      } else if (this.append(clause)) {
        halves[2 * this.clauseCount - 2] = givenHalves[2 * clause];
        halves[2 * this.clauseCount - 1] = givenHalves[2 * clause + 1];
      }
    }
  }

  /** `HARD` has all bits set. */
  private isHard(clause: number): boolean {
    return (this.givenHalves[2 * clause] & this.givenHalves[2 * clause + 1]) === -1;
  }

  /** Says whether it did, which it does not for a tautology. */
  private append(clause: number): boolean {
    const { lits, lastClauseOf } = this;
    const { starts: givenStarts, lits: givenLits } = this.formula;
    const givenEnd = givenStarts[clause + 1];
    const isShort = givenEnd - givenStarts[clause] <= MAX_COMPARED_LENGTH;
    const start = this.starts[this.clauseCount];
    let end = start;
    for (let at = givenStarts[clause]; at < givenEnd; at++) {
      const lit = givenLits[at];
      if (isShort) {
        let same = start;
        while (same < end && (lits[same] ^ lit) > 1) same++;
        if (same === end) lits[end++] = lit;
        else if (lits[same] !== lit) return false;
      } else {
        if (lastClauseOf[lit ^ 1] === clause + 1) return false;
        if (lastClauseOf[lit] !== clause + 1) lits[end++] = lit;
        lastClauseOf[lit] = clause + 1;
      }
    }
    this.starts[++this.clauseCount] = end;
    return true;
  }
}

/** Working on the halves of a weight spares a bigint for each clause. */
const halvesOf = (weights: BigUint64Array): Int32Array =>
  new Int32Array(weights.buffer, weights.byteOffset, 2 * weights.length);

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
