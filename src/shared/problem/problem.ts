import { type Clauses, nextFalsified } from './formula.js';
import type { Assignment } from './literals.js';
import type { Rows } from './rows.js';
import type { StatedFormulas } from './stated.js';

/**
 * What engines solve: a formula in normal form, on shared memory, never written to.
 * Hard clauses come first. No clause is empty, repeats a variable or has weight 0.
 */
export interface Problem extends Clauses {
  readonly hardCount: number;
  /** By clause; `Infinity` for a hard one. Exact only if `fitsDouble`. */
  readonly weights: Float64Array;
  /** By clause; `HARD` for a hard one. */
  readonly exactWeights: BigUint64Array;
  readonly totalWeight: bigint;
  /** The total is at most 2^53, so every sum of soft weights is exact in a double. */
  readonly fitsDouble: boolean;
  /**
   * For soft clause `hardCount + i`, the literal that stands for it in every thread: its own if it
   * is a unit, and else a selector, which is a variable that is true just when the clause holds.
   */
  readonly objectiveLits: Int32Array;
  /** The selectors follow the problem's variables, in the order of their clauses, up to here. */
  readonly sharedVarCount: number;
  /**
   * The lexicographic levels of the objective: the least weight of each, heaviest first. Two
   * different costs within a rank differ by at least the total weight of all later ranks. So a
   * model that is least in each rank in turn is optimal, and one that ties with another in the
   * earlier ranks and loses in this one is no better. Most problems have a single rank.
   */
  readonly ranks: readonly bigint[];
  /** The linear constraints that some of the hard clauses encode. */
  readonly rows?: Rows;
  /** Only if an engine of the run reads them. The variables are then those of the formula. */
  readonly stated?: StatedFormulas;
}

export const MAX_DOUBLE_TOTAL = 2n ** 53n;

/** The exact cost of `model`, or undefined if it breaks a hard clause. */
export function costOf(problem: Problem, model: Assignment): bigint | undefined {
  const { clauseCount, weights, exactWeights, fitsDouble } = problem;
  let clause = nextFalsified(problem, model, 0);
  if (clause < problem.hardCount) return undefined;
  let small = 0;
  let large = 0n;
  for (; clause < clauseCount; clause = nextFalsified(problem, model, clause + 1)) {
    if (fitsDouble) small += weights[clause];
    else large += exactWeights[clause];
  }
  return large + BigInt(small);
}

/** The index in `ranks` of the level that a soft clause belongs to. */
export const rankOf = ({ ranks, exactWeights }: Problem, clause: number): number =>
  ranks.findIndex((least) => exactWeights[clause] >= least);

/** `model`, followed by the values that it gives the selectors. */
export function withSelectors(problem: Problem, model: Assignment): Assignment {
  const { varCount, clauseCount, hardCount, objectiveLits } = problem;
  const values = new Uint8Array(problem.sharedVarCount).fill(1);
  values.set(model.subarray(0, varCount));
  let clause = nextFalsified(problem, model, hardCount);
  for (; clause < clauseCount; clause = nextFalsified(problem, model, clause + 1)) {
    const variable = objectiveLits[clause - hardCount] >> 1;
    if (variable >= varCount) values[variable] = 0;
  }
  return values;
}
