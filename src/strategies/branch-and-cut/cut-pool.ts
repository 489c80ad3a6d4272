import type { Row } from '../../kernels/lp/linear-model.js';
import { MIN_VIOLATION, type Relaxation } from './relaxation.js';

/** A round takes this many rows, or one for each column if that is more. */
const MIN_ROUND_SIZE = 100;
/** Terms checked in the time of a unit of the relaxation's work. */
const TERMS_PER_WORK = 8;

/** Valid rows that are out of the relaxation until it violates them, which keeps it small. */
export class CutPool {
  private rows: Row[] = [];

  constructor(private readonly relaxation: Relaxation) {}

  add(rows: Iterable<Row>): void {
    for (const row of rows) this.rows.push(row);
  }

  /** Takes out the rows that are violated most. */
  takeViolated(): Row[] {
    const { values } = this.relaxation;
    const violated: { row: Row; by: number }[] = [];
    let terms = 0;
    for (const row of this.rows) {
      const { columns, coefficients } = row;
      let sum = 0;
      for (let at = 0; at < columns.length; at++) sum += coefficients[at] * values[columns[at]];
      const by = Math.max(row.lower - sum, sum - row.upper);
      if (by >= MIN_VIOLATION) violated.push({ row, by });
      terms += columns.length;
    }
    this.relaxation.work += terms / TERMS_PER_WORK;
    violated.sort((a, b) => b.by - a.by);
    const taken = new Set(
      violated.slice(0, Math.max(MIN_ROUND_SIZE, values.length)).map(({ row }) => row),
    );
    if (taken.size > 0) this.rows = this.rows.filter((row) => !taken.has(row));
    return [...taken];
  }
}
