import type { Formula } from '../shared/problem/formula.js';
import type { Assignment } from '../shared/problem/literals.js';
import type { Rows } from '../shared/problem/rows.js';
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
  const { rows } = formula;
  const given = formula.lits.subarray(0, formula.starts[formula.clauseCount]);
  const origins = new Int32Array(given.length + (rows?.lits.length ?? 0));
  /** Counted from 1, so that 0 means unseen. */
  const numbers = new Int32Array(formula.varCount);
  const work = new Work();
  let varCount = 0;

  /** Writes the literals whose variables lie below `end`. */
  const renumber = (from: Int32Array, into: Int32Array, end: number): Sliced =>
    work.range(0, from.length, (at) => {
      const variable = from[at] >> 1;
      if (variable >= end) return;
      if (numbers[variable] === 0) {
        origins[varCount] = variable;
        numbers[variable] = ++varCount;
      }
      into[at] = ((numbers[variable] - 1) << 1) | (from[at] & 1);
    });

  const lits = new Int32Array(given.length);
  let newRows: Rows | undefined;
  if (rows) {
    // The variables of encodings have to stay last.
    const rowLits = new Int32Array(rows.lits.length);
    yield* renumber(rows.lits, rowLits, rows.firstEncodingVar);
    yield* renumber(given, lits, rows.firstEncodingVar);
    newRows = { ...rows, lits: rowLits, firstEncodingVar: varCount };
  }
  yield* renumber(given, lits, formula.varCount);
  return {
    formula: { ...formula, varCount, lits, rows: newRows, stated: undefined },
    origins: origins.subarray(0, varCount),
  };
}
