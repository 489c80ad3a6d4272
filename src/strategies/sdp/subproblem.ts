import type { Kernel } from './kernel.js';
import type { QuadraticForm } from './quadratic-form.js';

/**
 * The quadratic form at a node. Each free spin has a row, and every fixed spin is merged into
 * row 0. A row literal is twice the row, plus 1 when negated. The terms lie in the kernel.
 */
export class Subproblem {
  rowCount = 0;
  termCount = 0;
  constant = NaN;
  readonly spinOfRow: Int32Array;
  /** By spin: the row literal that it equals. */
  readonly literalOfSpin: Int32Array;
  private readonly fields: Float64Array;

  constructor(
    readonly form: QuadraticForm,
    private readonly kernel: Kernel,
  ) {
    this.spinOfRow = new Int32Array(form.spinCount);
    this.literalOfSpin = new Int32Array(form.spinCount);
    this.fields = new Float64Array(form.spinCount);
  }

  restrictTo(spins: Int8Array): void {
    const { spinCount, couplings, pairs } = this.form;
    const { literalOfSpin, fields } = this;
    let constant = this.form.constant;
    let rows = 1;
    for (let spin = 1; spin < spinCount; spin++) {
      if (spins[spin] === 0) {
        fields[rows] = couplings[spin];
        this.spinOfRow[rows] = spin;
        literalOfSpin[spin] = 2 * rows++;
      } else {
        constant += spins[spin] * couplings[spin];
        literalOfSpin[spin] = spins[spin] > 0 ? 0 : 1;
      }
    }

    this.termCount = 0;
    for (let at = 0; at < pairs.length; at += 2) {
      const high = literalOfSpin[pairs[at]];
      const low = literalOfSpin[pairs[at + 1]];
      const coupling = couplings[pairs[at] * spinCount + pairs[at + 1]];
      const weight = (high ^ low) & 1 ? -coupling : coupling;
      if (high > 1 && low > 1) this.addTerm(high >> 1, low >> 1, weight);
      else if (high > 1 || low > 1) fields[(high | low) >> 1] += weight;
      else constant += weight;
    }
    for (let row = 1; row < rows; row++) this.addTerm(row, 0, fields[row]);
    this.rowCount = rows;
    this.constant = constant;
  }

  private addTerm(high: number, low: number, weight: number): void {
    const { termRows, termWeights } = this.kernel;
    termRows[2 * this.termCount] = high;
    termRows[2 * this.termCount + 1] = low;
    termWeights[this.termCount++] = weight;
  }
}
