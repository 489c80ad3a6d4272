import type { Assignment } from './literals.js';
import type { Rows } from './rows.js';
import type { StatedFormulas } from './stated.js';

/** Clause `i` is `lits[starts[i]]` up to, but without, `lits[starts[i + 1]]`. */
export interface Clauses {
  readonly varCount: number;
  readonly clauseCount: number;
  readonly starts: Int32Array;
  readonly lits: Int32Array;
}

/** An instance exactly as the user stated it: same clauses, same order, repeats and all. */
export interface Formula extends Clauses {
  /** The weight of each clause, or `HARD`. */
  readonly weights: BigUint64Array;
  /** Internal, like `stated`: the linear constraints that some of the clauses encode. */
  readonly rows?: Rows;
  /** What the clauses were compiled from, if the user did not state clauses. */
  readonly stated?: StatedFormulas;
}

export const HARD = 2n ** 64n - 1n;

export const MAX_VARIABLES = 2 ** 28;
export const MAX_CLAUSES = 2 ** 29;
export const MAX_LITERALS = 2 ** 30;
export const MAX_WEIGHT = 2n ** 63n - 1n;
export const MAX_TOTAL_WEIGHT = 2n ** 64n - 2n;

/** The first clause at or after `from` that `model` falsifies, or `clauseCount` if none is. */
export function nextFalsified(clauses: Clauses, model: Assignment, from: number): number {
  const { clauseCount, starts, lits } = clauses;
  for (let clause = from; clause < clauseCount; clause++) {
    const end = starts[clause + 1];
    let at = starts[clause];
    while (at < end && model[lits[at] >> 1] === (lits[at] & 1)) at++;
    if (at === end) return clause;
  }
  return clauseCount;
}

export interface Evaluation {
  /** The total weight of the falsified soft clauses. */
  readonly cost: bigint;
  /** Their indices. */
  readonly falsified: number[];
  /** The index of the first falsified hard clause, if there is one. */
  readonly brokenHard: number | undefined;
}

export function evaluate(formula: Formula, model: Assignment): Evaluation {
  const falsified: number[] = [];
  let cost = 0n;
  let brokenHard: number | undefined;
  let clause = -1;
  while ((clause = nextFalsified(formula, model, clause + 1)) < formula.clauseCount) {
    const weight = formula.weights[clause];
    if (weight === HARD) {
      brokenHard ??= clause;
    } else {
      cost += weight;
      falsified.push(clause);
    }
  }
  return { cost, falsified, brokenHard };
}
