/**
 * The clauses of a theory that is solved again and again. Clauses and variables are only ever
 * added, so whatever a session has learnt about them stays true.
 */
import { Clausifier } from '../encodings/clausal-forms.js';
import type { ClauseSink } from '../encodings/clause-sink.js';
import { RowEncoder } from '../encodings/rows.js';
import type { PartialAssignment } from '../formats/named-values.js';
import type { Growing } from '../portfolio/statement.js';
import { withCapacity } from '../shared/base/arrays.js';
import { assert } from '../shared/base/assert.js';
import type { Steps } from '../shared/base/turns.js';
import { MAX_GATES } from '../shared/problem/circuit.js';
import { HARD } from '../shared/problem/formula.js';
import type { Constraint, Theory } from '../shared/problem/instance.js';
import { type Assignment, type Lit, positive, type Var } from '../shared/problem/literals.js';

/** The theory has yet to declare some of its variables, so the encodings count on from its limit. */
const FIRST_ADDED: Var = MAX_GATES;

export class GrowingClauses implements ClauseSink {
  private readonly clausifier = new Clausifier(this, [], 'tseitin');
  private readonly encoder = new RowEncoder(this);
  private constraintCount = 0;
  private rowCount = 0;

  /** The clauses number their variables without gaps. These lists hold those numbers. */
  private readonly stated = new Map<Var, Var>();
  private readonly added: Var[] = [];
  private lits = new Int32Array(0);
  private readonly starts = [0];
  private readonly softs: { readonly clause: number; readonly constraint: number }[] = [];

  /**
   * May be dropped at any yield. Pre: `theory` starts with the gates and constraints of the last
   * call, though its weights may differ.
   */
  *formOf(
    theory: Theory,
    weightOf: (wish: Constraint) => bigint,
    assumptions: PartialAssignment,
  ): Steps<Growing> {
    yield* this.catchUp(theory);
    const units = Array.from(assumptions, ([variable, value]) =>
      this.renumbered(positive(variable) ^ (1 - value)),
    );
    const end = this.starts.at(-1)!;
    const lits = new Int32Array(end + units.length);
    lits.set(this.lits.subarray(0, end));
    lits.set(units, end);
    const starts = new Int32Array(this.starts.concat(units.map((_, i) => end + i + 1)));
    const clauseCount = starts.length - 1;
    const weights = new BigUint64Array(clauseCount).fill(HARD);
    for (const { clause, constraint } of this.softs) {
      weights[clause] = weightOf(theory.constraints[constraint]);
    }
    return {
      formula: { varCount: this.varCount, clauseCount, starts, lits, weights },
      assumptionCount: units.length,
      restore: (values) => this.restore(values, theory.varCount),
    };
  }

  /** Those of the theory's variables that occur in `lits`, which are literals of the clauses. */
  originsOf(lits: readonly Lit[]): Set<Var> {
    const variables = new Set(lits.map((lit) => lit >> 1));
    return new Set([...this.stated].flatMap(([origin, own]) => (variables.has(own) ? origin : [])));
  }

  newVar(): Var {
    return FIRST_ADDED + this.added.push(this.varCount) - 1;
  }

  addClause(lits: ArrayLike<Lit>): void {
    const start = this.starts.at(-1)!;
    this.lits = withCapacity(this.lits, start + lits.length);
    for (let i = 0; i < lits.length; i++) this.lits[start + i] = this.renumbered(lits[i]);
    this.starts.push(start + lits.length);
  }

  private get varCount(): number {
    return this.stated.size + this.added.length;
  }

  private *catchUp({ gates, constraints }: Theory): Steps {
    const { clausifier, encoder } = this;
    assert(constraints.length >= this.constraintCount, 'the theory only grows');
    clausifier.catchUp(gates);
    while (this.constraintCount < constraints.length) {
      const constraint = this.constraintCount++;
      const { root, weight } = constraints[constraint];
      if (weight === 'hard') clausifier.require(root);
      for (const lits of weight === 'hard' ? [] : clausifier.softClausesFor(root)) {
        this.softs.push({ clause: this.starts.length - 1, constraint });
        this.addClause(lits);
      }
      yield;
    }
    yield* clausifier.definitions.finish();
    const { rows } = clausifier.definitions;
    while (this.rowCount < rows.length) yield encoder.encode(rows[this.rowCount++]);
  }

  private renumbered(lit: Lit): Lit {
    const variable = lit >> 1;
    let own =
      variable < FIRST_ADDED ? this.stated.get(variable) : this.added[variable - FIRST_ADDED];
    if (own === undefined) this.stated.set(variable, (own = this.varCount));
    return positive(own) ^ (lit & 1);
  }

  private restore(values: Assignment, varCount: number): Assignment {
    const model = new Uint8Array(varCount);
    for (const [variable, own] of this.stated) model[variable] = values[own];
    return model;
  }
}
