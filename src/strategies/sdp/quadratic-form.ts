import type { Problem } from '../../shared/problem/problem.js';

/**
 * The cost as `constant` plus the sum over i < j of `couplings[i][j] * s[i] * s[j]`, for spins s
 * of 1 or -1. Spin 0 is always 1, and spin v + 1 is 1 where variable v is true. A soft clause
 * (a or b) costs w(1 - a - b + ab)/4, and (a) costs w(1 - a)/2.
 */
export class QuadraticForm {
  readonly spinCount: number;
  /** Symmetric, row after row. Each entry is exact or, for spin 0, rounded once. */
  readonly couplings: Float64Array;
  /** Rounded once. */
  readonly constant: number;
  /** The pairs of variables' spins with a coupling: the higher, then the lower. */
  readonly pairs: Int32Array;
  /** By spin: the sum of the sizes of its couplings. */
  readonly strengths: Float64Array;
  readonly totalWeight: number;
  /** Every cost is `someCost` plus a multiple of `granularity`. */
  private readonly someCost: number = 0;
  private readonly granularity: number;

  /** Pre: no soft clause has more than two literals, and the weights fit a double. */
  constructor(problem: Problem) {
    const { starts, lits, weights } = problem;
    const size = (this.spinCount = problem.varCount + 1);
    const couplings = (this.couplings = new Float64Array(size * size));
    // Unit and binary clauses are summed apart, since only then is each sum sure to be exact.
    const unitFields = new Float64Array(size);
    const binaryFields = new Float64Array(size);
    /** What the cost gains from the all-false model when one variable becomes true. */
    const flipCosts = new Float64Array(size);
    let unitWeight = 0;
    let binaryWeight = 0;
    for (let clause = problem.hardCount; clause < problem.clauseCount; clause++) {
      const weight = weights[clause];
      const first = lits[starts[clause]];
      const last = lits[starts[clause + 1] - 1];
      const i = spinOf(first);
      const j = spinOf(last);
      if (!((first | last) & 1)) this.someCost += weight;
      if (i === j) {
        unitWeight += weight;
        unitFields[i] -= signOf(first) * weight;
        flipCosts[i] -= signOf(first) * weight;
        continue;
      }
      binaryWeight += weight;
      binaryFields[i] -= signOf(first) * weight;
      binaryFields[j] -= signOf(last) * weight;
      if (!(last & 1)) flipCosts[i] -= signOf(first) * weight;
      if (!(first & 1)) flipCosts[j] -= signOf(last) * weight;
      couplings[i * size + j] += (signOf(first ^ last) * weight) / 4;
      couplings[j * size + i] = couplings[i * size + j];
    }
    this.totalWeight = unitWeight + binaryWeight;
    this.constant = unitWeight / 2 + binaryWeight / 4;

    const pairs: number[] = [];
    const strengths = (this.strengths = new Float64Array(size));
    let divisor = 0;
    for (let i = 1; i < size; i++) {
      couplings[i] = couplings[i * size] = unitFields[i] / 2 + binaryFields[i] / 4;
      divisor = gcd(divisor, Math.abs(flipCosts[i]));
      for (let j = 0; j < i; j++) {
        const magnitude = Math.abs(couplings[i * size + j]);
        strengths[i] += magnitude;
        strengths[j] += magnitude;
        if (j === 0 || magnitude === 0) continue;
        pairs.push(i, j);
        divisor = gcd(divisor, 4 * magnitude);
      }
    }
    this.pairs = Int32Array.from(pairs);
    this.granularity = divisor || 1;
  }

  /** Whether flipping every variable keeps the cost. */
  get isSymmetric(): boolean {
    return this.strengths[0] === 0;
  }

  /**
   * The highest cost below `upper` that is not ruled out by divisibility. Over 0/1 variables the
   * cost is a polynomial with whole coefficients, and `granularity` divides all but the constant.
   */
  highestCostBelow(upper: number): number {
    const { granularity } = this;
    const remainder = (upper - 1 - this.someCost) % granularity;
    return upper - 1 - (remainder < 0 ? remainder + granularity : remainder);
  }
}

export const spinOf = (lit: number): number => (lit >> 1) + 1;
export const signOf = (lit: number): number => 1 - 2 * (lit & 1);

function gcd(a: number, b: number): number {
  while (b !== 0 && a !== 1) [a, b] = [b, a % b];
  return a;
}
