/** The constraints that are not clauses, propagated by keeping count of their slack. */
import type { Lit } from '../../../shared/problem/literals.js';
import type { Constraint } from './constraint.js';
import { type Int, minus, plus } from './integers.js';
import { FALSE, type Trail, UNASSIGNED } from './trail.js';

interface Row {
  readonly constraint: Constraint;
  readonly heaviest: Int;
  /** What its literals can still lose, as of `head`. */
  slack: Int;
  isDeleted: boolean;
}

interface Occurrences {
  rows: Row[];
  coefs: Int[];
}

export class Rows {
  private readonly rows = new Map<number, Row>();
  /** By literal. */
  private readonly occurrences: (Occurrences | undefined)[] = [];
  private terms = 0;
  private deletedTerms = 0;
  /** The trail is counted up to here. */
  private head = 0;

  constructor(private readonly trail: Trail) {}

  addVariable(): void {
    this.occurrences.push(undefined, undefined);
  }

  get isPropagated(): boolean {
    return this.head === this.trail.size;
  }

  /** Sets the literals that it forces, or returns false. The trail must be propagated. */
  add(id: number, constraint: Constraint): boolean {
    const { lits, coefs, degree } = constraint;
    const { values } = this.trail;
    const heaviest = coefs.reduce((a, b) => (a > b ? a : b), 0);
    const row: Row = { constraint, heaviest, slack: minus(0, degree), isDeleted: false };
    this.rows.set(id, row);
    if (degree <= 0) return true;
    for (let i = 0; i < lits.length; i++) {
      const list = (this.occurrences[lits[i]] ??= { rows: [], coefs: [] });
      list.rows.push(row);
      list.coefs.push(coefs[i]);
      if (values[lits[i]] !== FALSE) row.slack = plus(row.slack, coefs[i]);
    }
    this.terms += lits.length;
    return this.enforce(row);
  }

  get(id: number): Constraint | undefined {
    return this.rows.get(id)?.constraint;
  }

  /** Says whether there was such a row. */
  delete(id: number): boolean {
    const row = this.rows.get(id);
    if (!row) return false;
    this.rows.delete(id);
    row.isDeleted = true;
    this.deletedTerms += row.constraint.lits.length;
    if (this.deletedTerms > this.terms / 2 + this.occurrences.length) this.purge();
    return true;
  }

  /** Counts one more literal of the trail. Returns false at a conflict. */
  propagateNext(): boolean {
    const list = this.occurrences[this.trail.lits[this.head++] ^ 1];
    if (!list) return true;
    const { rows, coefs } = list;
    let holds = true;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      row.slack = minus(row.slack, coefs[i]);
      if (holds && !row.isDeleted) holds = this.enforce(row);
    }
    return holds;
  }

  undo(size: number): void {
    while (this.head > size) this.restore(this.trail.lits[--this.head] ^ 1);
  }

  private restore(lit: Lit): void {
    const list = this.occurrences[lit];
    if (!list) return;
    const { rows, coefs } = list;
    for (let i = 0; i < rows.length; i++) rows[i].slack = plus(rows[i].slack, coefs[i]);
  }

  private enforce({ constraint: { lits, coefs }, heaviest, slack }: Row): boolean {
    if (slack < 0) return false;
    if (slack >= heaviest) return true;
    const { trail } = this;
    for (let i = 0; i < lits.length; i++) {
      if (trail.values[lits[i]] === UNASSIGNED && coefs[i] > slack) trail.assign(lits[i]);
    }
    return true;
  }

  private purge(): void {
    this.terms = this.deletedTerms = 0;
    for (const list of this.occurrences) {
      if (!list) continue;
      list.coefs = list.coefs.filter((_, i) => !list.rows[i].isDeleted);
      list.rows = list.rows.filter((row) => !row.isDeleted);
      this.terms += list.rows.length;
    }
  }
}
