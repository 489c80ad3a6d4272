/** Linear constraints beside the clauses that encode them, for engines that can take them whole. */
import { sharedArray } from '../base/arrays.js';
import { assert } from '../base/assert.js';
import { sumOf } from '../base/bigints.js';
import { type Inequality, normalised } from './inequality.js';
import type { Lit, Var } from './literals.js';

/**
 * Row `i` has the terms from `starts[i]` up to, but without, `starts[i + 1]`, and says that the
 * coefficients of its true literals add up to `bounds[i]` or more. Each row is normalised.
 *
 * The clauses alone state the whole problem, so an engine may ignore the rows. Or it may take the
 * rows and skip every clause with a variable from `firstEncodingVar` on: what remains allows just
 * the same values of the variables below. No row and no soft clause has such a variable.
 */
export interface Rows {
  readonly rowCount: number;
  readonly starts: Int32Array;
  readonly lits: Int32Array;
  readonly coefficients: Float64Array;
  readonly bounds: Float64Array;
  readonly firstEncodingVar: Var;
}

const MAX_ROW_TOTAL = 2n ** 52n;

/** Whether every sum in the inequality is exact in a double. Pre: its coefficients are positive. */
export const fitsRow = ({ coefficients, bound }: Inequality): boolean =>
  sumOf(coefficients) + bound <= MAX_ROW_TOTAL;

export class RowsBuilder {
  private readonly starts = [0];
  private readonly lits: Lit[] = [];
  private readonly coefficients: number[] = [];
  private readonly bounds: number[] = [];

  /** An inequality that always holds is left out. */
  add(inequality: Inequality): void {
    const row = normalised(inequality);
    assert(fitsRow(row), 'a row is exact in doubles');
    if (row.bound === 0n) return;
    for (const lit of row.inputs) this.lits.push(lit);
    for (const coefficient of row.coefficients) this.coefficients.push(Number(coefficient));
    this.starts.push(this.lits.length);
    this.bounds.push(Number(row.bound));
  }

  /** The rows on shared memory, or undefined if there are none. */
  build(firstEncodingVar: Var): Rows | undefined {
    if (this.bounds.length === 0) return undefined;
    assert(
      this.lits.every((lit) => lit >> 1 < firstEncodingVar),
      'no row has a variable of an encoding',
    );
    const rows = {
      rowCount: this.bounds.length,
      starts: sharedArray(Int32Array, this.starts.length),
      lits: sharedArray(Int32Array, this.lits.length),
      coefficients: sharedArray(Float64Array, this.lits.length),
      bounds: sharedArray(Float64Array, this.bounds.length),
      firstEncodingVar,
    };
    rows.starts.set(this.starts);
    rows.lits.set(this.lits);
    rows.coefficients.set(this.coefficients);
    rows.bounds.set(this.bounds);
    return rows;
  }
}
