import type { Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import { type Sliced, Work } from './work.js';

/** For each new variable, its old number. */
export type Origins = Int32Array;

export function toNewNumbers(model: Assignment, origins: Origins): Assignment {
  const values = new Uint8Array(origins.length);
  for (let variable = 0; variable < origins.length; variable++) {
    values[variable] = model[origins[variable]];
  }
  return values;
}

/** The variables that were left out are false. */
export function toOldNumbers(model: Assignment, origins: Origins, varCount: number): Assignment {
  const values = new Uint8Array(varCount);
  for (let variable = 0; variable < origins.length; variable++) {
    values[origins[variable]] = model[variable];
  }
  return values;
}

/**
 * Numbers the variables by first appearance. This touches no memory for the unused ones, whereas
 * every technique would, and a file of one line may name variable 2^28.
 */
export function* withoutGaps(formula: Formula): Sliced<{ formula: Formula; origins: Origins }> {
  const lits = new Int32Array(formula.starts[formula.clauseCount]);
  const origins = new Int32Array(lits.length);
  /** Counted from 1, so that 0 means unseen. */
  const numbers = new Int32Array(formula.varCount);
  let varCount = 0;
  yield* new Work().range(0, lits.length, (at) => {
    const variable = formula.lits[at] >> 1;
    if (numbers[variable] === 0) {
      origins[varCount] = variable;
      numbers[variable] = ++varCount;
    }
    lits[at] = ((numbers[variable] - 1) << 1) | (formula.lits[at] & 1);
  });
  return { formula: { ...formula, varCount, lits }, origins: origins.subarray(0, varCount) };
}
