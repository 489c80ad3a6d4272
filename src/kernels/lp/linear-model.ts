import type { ModelData, SparseMatrix } from 'highs';
import { assert } from '../../shared/base/assert.js';
import type { Lit, Var } from '../../shared/problem/literals.js';

const INTEGER = 1;

/** `lower` <= the sum of the coefficients times their columns <= `upper`, all in whole numbers. */
export interface Row {
  readonly columns: Var[];
  readonly coefficients: number[];
  readonly lower: number;
  readonly upper: number;
}

interface Sum {
  readonly least?: number;
  readonly most?: number;
  /** All 1 if not given. */
  readonly coefficients?: ArrayLike<number>;
}

/** The coefficients of the true literals add up to at least `least` and at most `most`. */
export function rowOver(lits: ArrayLike<Lit>, sum: Sum): Row {
  const { least = -Infinity, most = Infinity } = sum;
  const columns = Array.from(lits, (lit) => lit >> 1);
  assert(new Set(columns).size === columns.length, 'no variable is in a row twice');
  let constant = 0;
  const coefficients = Array.from(lits, (lit, i) => {
    const coefficient = sum.coefficients?.[i] ?? 1;
    if (lit & 1) constant += coefficient;
    return lit & 1 ? -coefficient : coefficient;
  });
  return { columns, coefficients, lower: least - constant, upper: most - constant };
}

/**
 * A minimisation over 0-1 variables. It is stated in literals, of which a negated one stands for
 * 1 − x, and knows nothing of clauses.
 */
export class LinearModel {
  readonly costs: number[] = [];
  readonly rows: Row[] = [];
  offset = 0;

  constructor(varCount: number) {
    while (this.varCount < varCount) this.newVar();
  }

  get varCount(): number {
    return this.costs.length;
  }

  newVar(): Var {
    return this.costs.push(0) - 1;
  }

  /** Charges `weight` when `lit` is true. */
  addCost(lit: Lit, weight: number): void {
    this.costs[lit >> 1] += lit & 1 ? -weight : weight;
    if (lit & 1) this.offset += weight;
  }

  addRow(lits: ArrayLike<Lit>, sum: Sum): void {
    this.rows.push(rowOver(lits, sum));
  }

  toHighs(): ModelData {
    const { varCount: numCols, rows } = this;
    return {
      numCols,
      numRows: rows.length,
      offset: this.offset,
      colCost: this.costs,
      colLower: new Float64Array(numCols),
      colUpper: new Float64Array(numCols).fill(1),
      integrality: new Int32Array(numCols).fill(INTEGER),
      rowLower: rows.map((row) => row.lower),
      rowUpper: rows.map((row) => row.upper),
      matrix: matrixOf(rows, numCols),
    };
  }
}

export function matrixOf(rows: readonly Row[], numCols: number): SparseMatrix {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.columns.length));
  const indices = new Int32Array(starts[rows.length]);
  const values = new Float64Array(indices.length);
  rows.forEach((row, i) => {
    indices.set(row.columns, starts[i]);
    values.set(row.coefficients, starts[i]);
  });
  return { format: 'csr', numRows: rows.length, numCols, starts, indices, values };
}
