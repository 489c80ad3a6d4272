import type { ModelData } from 'highs';
import type { Lit, Var } from '../../shared/problem/literals.js';

const INTEGER = 1;

interface Row {
  readonly least?: number;
  readonly most?: number;
  /** All 1 if not given. */
  readonly coefficients?: ArrayLike<number>;
}

/**
 * A minimisation over 0-1 variables, stated in literals and kept as sparse rows. A negated literal
 * stands for 1 − x. It knows nothing of clauses, so any linear constraints can go in.
 */
export class LinearModel {
  private readonly costs: number[];
  private offset = 0;
  private readonly rowStarts = [0];
  private readonly columns: Var[] = [];
  private readonly coefficients: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];

  constructor(varCount: number) {
    this.costs = new Array<number>(varCount).fill(0);
  }

  get varCount(): number {
    return this.costs.length;
  }

  get rowCount(): number {
    return this.rowLower.length;
  }

  get termCount(): number {
    return this.columns.length;
  }

  newVar(): Var {
    return this.costs.push(0) - 1;
  }

  /** Charges `weight` when `lit` is true. */
  addCost(lit: Lit, weight: number): void {
    this.costs[lit >> 1] += lit & 1 ? -weight : weight;
    if (lit & 1) this.offset += weight;
  }

  /**
   * The coefficients of the true literals add up to at least `least` and at most `most`.
   * Pre: no variable is there twice.
   */
  addRow(lits: ArrayLike<Lit>, { least = -Infinity, most = Infinity, coefficients }: Row): void {
    let constant = 0;
    for (let i = 0; i < lits.length; i++) {
      const coefficient = coefficients?.[i] ?? 1;
      this.columns.push(lits[i] >> 1);
      this.coefficients.push(lits[i] & 1 ? -coefficient : coefficient);
      if (lits[i] & 1) constant += coefficient;
    }
    this.rowStarts.push(this.columns.length);
    this.rowLower.push(least - constant);
    this.rowUpper.push(most - constant);
  }

  toHighs(): ModelData {
    const { varCount: numCols, rowCount: numRows } = this;
    return {
      numCols,
      numRows,
      offset: this.offset,
      colCost: this.costs,
      colLower: new Float64Array(numCols),
      colUpper: new Float64Array(numCols).fill(1),
      integrality: new Int32Array(numCols).fill(INTEGER),
      rowLower: this.rowLower,
      rowUpper: this.rowUpper,
      matrix: {
        format: 'csr',
        numRows,
        numCols,
        starts: this.rowStarts,
        indices: this.columns,
        values: this.coefficients,
      },
    };
  }
}
