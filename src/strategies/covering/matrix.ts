/**
 * What is left of a covering problem at a node, packed anew so that each pass over it is short. A
 * row is a hard clause that does not hold yet, and a column is a soft unit that may be given up.
 */
import { withCapacity } from '../../shared/base/arrays.js';
import { assert } from '../../shared/base/assert.js';
import type { Problem } from '../../shared/problem/problem.js';

const COVERED = -1;

export class Matrix {
  rowCount = 0;
  columnCount = 0;
  /** The cost of the columns taken on the way here. */
  paid = 0;
  /** Column `j` covers `rows[starts[j]]` up to, but without, `rows[starts[j + 1]]`. */
  starts = new Int32Array(1);
  rows = new Int32Array(0);
  /** By column. */
  variables = new Int32Array(0);
  costs = new Float64Array(0);
  isExcluded = new Uint8Array(0);
  /** By row: whole numbers, and none is negative. */
  multipliers = new Float64Array(0);
  /** By row of the parent: its number here. */
  private numbers = new Int32Array(0);

  /** Column `j` is variable `j`, and costs `scale` times its weight. */
  static of(problem: Problem, scale: number): Matrix {
    const { varCount, hardCount, clauseCount, starts, lits, weights } = problem;
    const matrix = new Matrix();
    matrix.reserve(hardCount, varCount, starts[hardCount]);
    matrix.rowCount = hardCount;
    matrix.columnCount = varCount;
    for (let clause = hardCount; clause < clauseCount; clause++) {
      matrix.costs[lits[starts[clause]] >> 1] += scale * weights[clause];
    }
    const lengths = new Int32Array(varCount);
    for (let at = 0; at < starts[hardCount]; at++) lengths[lits[at] >> 1]++;
    lengths.forEach((length, column) => {
      matrix.starts[column + 1] = matrix.starts[column] + length;
      matrix.variables[column] = column;
    });
    const ends = matrix.starts.slice();
    for (let row = 0; row < hardCount; row++) {
      let cheapest = Infinity;
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        const column = lits[at] >> 1;
        matrix.rows[ends[column]++] = row;
        cheapest = Math.min(cheapest, matrix.costs[column] / lengths[column]);
      }
      matrix.multipliers[row] = Math.floor(cheapest);
    }
    return matrix;
  }

  /** Becomes what is left of `parent` once its columns `taken` are in the cover. */
  restrict(parent: Matrix, taken: readonly number[]): void {
    const { starts: from, rows: given, isExcluded } = parent;
    this.reserve(parent.rowCount, parent.columnCount, from[parent.columnCount]);
    const { numbers, starts, rows } = this;
    numbers.fill(0);
    this.paid = parent.paid;
    for (const column of taken) {
      assert(!isExcluded[column], 'no excluded column is taken');
      for (let at = from[column]; at < from[column + 1]; at++) numbers[given[at]] = COVERED;
      this.paid += parent.costs[column];
    }
    this.rowCount = 0;
    for (let row = 0; row < parent.rowCount; row++) {
      if (numbers[row] === COVERED) continue;
      this.multipliers[this.rowCount] = parent.multipliers[row];
      numbers[row] = this.rowCount++;
    }

    let count = 0;
    for (let column = 0; column < parent.columnCount; column++) {
      if (isExcluded[column]) continue;
      let end = starts[count];
      for (let at = from[column]; at < from[column + 1]; at++) {
        if (numbers[given[at]] !== COVERED) rows[end++] = numbers[given[at]];
      }
      if (end === starts[count]) continue;
      this.variables[count] = parent.variables[column];
      this.costs[count] = parent.costs[column];
      starts[++count] = end;
    }
    this.columnCount = count;
    this.isExcluded.fill(0);
  }

  /** The work of one pass. */
  get size(): number {
    return this.starts[this.columnCount] + 4 * (this.rowCount + this.columnCount);
  }

  private reserve(rowCount: number, columnCount: number, entries: number): void {
    this.starts = withCapacity(this.starts, columnCount + 1);
    this.rows = withCapacity(this.rows, entries);
    this.variables = withCapacity(this.variables, columnCount);
    this.costs = withCapacity(this.costs, columnCount);
    this.isExcluded = withCapacity(this.isExcluded, columnCount);
    this.multipliers = withCapacity(this.multipliers, rowCount);
    this.numbers = withCapacity(this.numbers, rowCount);
  }
}
