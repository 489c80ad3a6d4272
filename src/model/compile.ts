/** Turns formulas into weighted clauses with the same optimum. The formulas' variables come first. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { Clausifier } from '../encodings/clausal-forms.js';
import type { ClauseSink } from '../encodings/clause-sink.js';
import { RowEncoder } from '../encodings/rows.js';
import { flattened, type Row } from '../encodings/tseitin.js';
import { FormulaBuilder } from '../formats/formula-builder.js';
import { locating, quote } from '../formats/words.js';
import { type Formula, MAX_WEIGHT } from '../shared/problem/formula.js';
import type { Theory } from '../shared/problem/instance.js';
import { type Lit, toDimacs, type Var } from '../shared/problem/literals.js';
import { fitsRow, RowsBuilder } from '../shared/problem/rows.js';
import type { StatedFormulas } from '../shared/problem/stated.js';
import type { Steps } from '../shared/base/turns.js';

export interface Compiled extends Formula {
  readonly stated: StatedFormulas;
}

/** The uniform form repeats a weight for each of up to 2^21 clauses. */
export const maxTotalWeight = (form: ClausalForm): bigint =>
  form === 'uniform' ? MAX_WEIGHT >> 21n : MAX_WEIGHT;

/** Pre: the weights are positive. */
export function* compile(theory: Theory, form: ClausalForm): Steps<Compiled> {
  const sink = new FormulaSink(theory.varCount);
  const clausifier = new Clausifier(sink, theory.gates, form);
  for (const { root, weight, label } of theory.constraints) {
    yield locating(
      () => quote(label),
      () => {
        if (weight === 'hard') clausifier.require(root);
        else for (const clause of clausifier.softClausesFor(root)) sink.addClause(clause, weight);
      },
    );
  }
  yield* clausifier.definitions.finish();

  const { rows, meanings } = clausifier.definitions;
  const encoder = new RowEncoder(sink);
  // A row too large to keep is left to its clauses, which no engine may then skip.
  const kept: Row[] = [];
  for (const row of rows) {
    if (fitsRow(flattened(row))) kept.push(row);
    else encoder.encode(row);
    yield;
  }
  const firstEncodingVar = sink.builder.varCount;
  const builder = new RowsBuilder();
  for (const row of kept) {
    builder.add(flattened(row));
    yield encoder.encode(row);
  }
  const stated = { ...theory, meanings };
  return { ...sink.builder.build(), rows: builder.build(firstEncodingVar), stated };
}

class FormulaSink implements ClauseSink {
  readonly builder = new FormulaBuilder();

  constructor(varCount: number) {
    this.builder.declareVariables(varCount);
  }

  newVar(): Var {
    this.builder.declareVariables(this.builder.varCount + 1);
    return this.builder.varCount - 1;
  }

  /** The clause is hard unless it has a weight. */
  addClause(lits: ArrayLike<Lit>, weight?: bigint): void {
    const { builder } = this;
    if (weight === undefined) builder.beginHard();
    else builder.beginLargeSoft(weight);
    for (let i = 0; i < lits.length; i++) builder.addLiteral(toDimacs(lits[i]));
    builder.endClause();
  }
}
