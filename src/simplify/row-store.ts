/**
 * The linear rows while their formula is being simplified. The clauses imply them, so they hold
 * back no technique but elimination, and only have to follow each replacement of a variable.
 */
import { assert } from '../shared/base/assert.js';
import { type Lit, positive, type Var } from '../shared/problem/literals.js';
import { type Rows, RowsBuilder } from '../shared/problem/rows.js';
import type { Origins } from './renumbering.js';
import type { Sliced, Work } from './work.js';

/** Images that are no literals. Like literals, the constants are negated by `^ 1`. */
export const KEPT = -1;
export const TRUE = -4;
export const FALSE = TRUE ^ 1;

/** Normalising is done in bigints. */
const TICKS_PER_TERM = 8;

export class RowStore {
  /** By term: a literal or a constant. */
  private readonly lits: Int32Array;

  constructor(
    private readonly rows: Rows,
    private readonly work: Work,
  ) {
    this.lits = rows.lits.slice();
  }

  *visitVariables(visit: (variable: Var) => void): Sliced {
    const { lits } = this;
    yield* this.work.range(0, lits.length, (at) => {
      if (lits[at] >= 0) visit(lits[at] >> 1);
    });
  }

  /** `imageOf` gives a literal, a constant or `KEPT`. */
  *substitute(imageOf: (lit: Lit) => number): Sliced {
    const { lits } = this;
    yield* this.work.range(0, lits.length, (at) => {
      const image = lits[at] < 0 ? KEPT : imageOf(lits[at]);
      if (image !== KEPT) lits[at] = image;
    });
  }

  /**
   * The rows over the variables that `origins` lists in rising order. Any other is in no clause,
   * so the rows hold at either value of it, and it is false here as it is on the way back.
   */
  *renumbered(origins: Origins, varCount: number): Sliced<Rows | undefined> {
    const { lits, rows, work } = this;
    const images = new Int32Array(varCount).fill(FALSE);
    let firstEncodingVar = 0;
    yield* work.range(0, origins.length, (variable) => {
      images[origins[variable]] = positive(variable);
      if (origins[variable] < rows.firstEncodingVar) firstEncodingVar++;
    });
    yield* this.substitute((lit) => images[lit >> 1] ^ (lit & 1));

    const builder = new RowsBuilder();
    yield* work.range(0, rows.rowCount, (row) => {
      const inputs: Lit[] = [];
      const coefficients: bigint[] = [];
      let bound = rows.bounds[row];
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++) {
        assert(lits[at] !== KEPT, 'a term is a literal or a constant');
        if (lits[at] === TRUE) bound -= rows.coefficients[at];
        if (lits[at] < 0) continue;
        inputs.push(lits[at]);
        coefficients.push(BigInt(rows.coefficients[at]));
      }
      work.ticks += TICKS_PER_TERM * inputs.length;
      builder.add({ inputs, coefficients, bound: BigInt(bound) });
    });
    return builder.build(firstEncodingVar);
  }
}
