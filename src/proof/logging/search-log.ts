/** The proof of one search, in the format of VeriPB. */
import { assert } from '../../shared/base/assert.js';
import { UNBOUNDED } from '../../shared/board/board.js';
import type { Definition, Fact, ProofLog, Terms } from '../../shared/engine/proof-log.js';
import type { Formula } from '../../shared/problem/formula.js';
import type { Assignment, Lit } from '../../shared/problem/literals.js';
import type { Origins } from '../../simplify/renumbering.js';
import { LearntClauses } from './learnt-clauses.js';
import { linkNormalForm, writeModel, writeObjective } from './statement.js';
import { type ProofOutput, VeriPbWriter } from './writer.js';

/** The best model of the formula, which is no worse than any that the search knows of. */
export type BestModel = () => { readonly model: Assignment | undefined; readonly upper: bigint };

export class SearchLog implements ProofLog {
  beforeConclusion: (() => void) | undefined;

  private readonly writer: VeriPbWriter;
  private readonly learnt = new LearntClauses();
  /** In the formula's weights, of which one of the problem's is `scale`. */
  private readonly payments = new Map<Fact, bigint>();
  private scale = 1n;
  private loggedCost = UNBOUNDED;
  /** That the objective is below `loggedCost`. */
  private improvement: Fact | undefined;
  /**
   * The sum of that and the payments: the soft literals may lose less than the gap. Outdated ones
   * stay, since VeriPB misses propagations once a constraint that has given a unit is deleted.
   */
  private gap: Fact | undefined;
  private isGapStale = true;

  constructor(
    private readonly formula: Formula,
    output: ProofOutput,
    private readonly best: BestModel,
  ) {
    this.writer = new VeriPbWriter(output, formula.clauseCount);
  }

  /** From now on, literals and weights are those of the normal form, numbered as in `origins`. */
  useNormalForm(origins: Origins, scale: bigint): void {
    this.payments.set(linkNormalForm(this.writer, this.formula, origins), 1n);
    this.scale = scale;
  }

  addClause(lits: ArrayLike<Lit>): Fact {
    const { writer } = this;
    writer.text('rup');
    for (let i = 0; i < lits.length; i++) writer.text(' 1').literal(lits[i]);
    return writer.text(' >= 1 ;').fact();
  }

  learn(lits: ArrayLike<Lit>): void {
    const fact = this.addClause(lits);
    if (lits.length > 2) this.learnt.add(lits, fact);
  }

  forget(lits: ArrayLike<Lit>): void {
    const fact = this.learnt.take(lits);
    if (fact !== undefined) this.discard([fact]);
  }

  addInequality(terms: Terms, degree: bigint): Fact {
    return this.writer.text('rup').terms(terms).degree(degree).fact();
  }

  define(output: Lit, terms: Terms, degree: bigint): Definition {
    let total = 0n;
    for (const weight of terms.values()) total += weight;
    assert(degree >= 1n && degree <= total, 'a defined literal can be true and false');
    const ifTrue = this.introduce(output ^ 1, terms, 0, degree);
    return { ifTrue, ifFalse: this.introduce(output, terms, 1, total - degree + 1n) };
  }

  tieSelector(selector: Lit, lit: Lit): void {
    this.introduce(selector, new Map([[lit, 1n]]), 1, 1n);
  }

  /** The line says false. Blanking its sign and changing its last digit makes it say true. */
  leaveOpen(lit: Lit): (value: boolean) => void {
    const { writer } = this;
    const sign = writer.position + 'red 1 '.length;
    this.introduce(lit ^ 1, new Map(), 0, 1n);
    const digit = writer.position - '0\n'.length;
    assert((lit & 1) === 0, 'an open literal is positive');
    return (value) => {
      writer.overwrite(sign, value ? ' ' : '~');
      writer.overwrite(digit, value ? '1' : '0');
    };
  }

  combine(multiples: Iterable<readonly [Fact, bigint]>, divisor?: bigint): Fact {
    const { writer } = this;
    let isFirst = true;
    writer.text('pol');
    for (const [fact, factor] of multiples) {
      writer.integer(fact);
      if (factor !== 1n) writer.integer(factor).text(' *');
      if (!isFirst) writer.text(' +');
      isFirst = false;
    }
    if (divisor === undefined) writer.text(' s');
    else if (divisor !== 1n) writer.integer(divisor).text(' d');
    return writer.fact();
  }

  discard(facts: readonly Fact[]): void {
    this.writer.text('del id');
    for (const fact of facts) this.writer.integer(fact);
    this.writer.text('\n');
  }

  pay(fact: Fact, weight: bigint): void {
    this.payments.set(fact, this.scale * weight);
    this.isGapStale = true;
  }

  withdraw(fact: Fact): void {
    this.payments.delete(fact);
  }

  deriveGap(): Fact {
    this.logBestModel();
    assert(this.improvement !== undefined, 'a gap needs a model');
    if (this.gap !== undefined && !this.isGapStale) return this.gap;
    this.isGapStale = false;
    return (this.gap = this.combine([[this.improvement, 1n], ...this.payments], 1n));
  }

  addToGap(weights: ReadonlyMap<Fact, bigint>): Fact {
    const scaled = Array.from(weights, ([fact, weight]) => [fact, this.scale * weight] as const);
    return this.combine([[this.deriveGap(), 1n], ...scaled], 1n);
  }

  harden(lit: Lit): void {
    this.deriveGap();
    this.addClause([lit]);
  }

  /** Ends the proof. `lowerBound` is in the formula's weights, and `UNBOUNDED` means no model. */
  conclude(lowerBound: bigint): void {
    const { writer } = this;
    this.logBestModel();
    this.beforeConclusion?.();
    if (lowerBound >= this.loggedCost) {
      if (this.improvement !== undefined) this.deriveGap();
      const contradiction = this.addClause([]);
      writer.text('c').integer(contradiction);
    } else {
      const paid = this.combine([[this.addInequality(new Map(), 0n), 1n], ...this.payments], 1n);
      writeObjective(writer.text('i').integer(paid), this.formula);
      writer.degree(lowerBound);
    }
    writer.text('\n').flush();
  }

  /** Adds "`lit`, or else the terms reach `degree`", which setting `lit` always mends. */
  private introduce(lit: Lit, terms: Terms, sign: 0 | 1, degree: bigint): Fact {
    const { writer } = this;
    writer.text('red').integer(degree).literal(lit).terms(terms, sign).degree(degree);
    return writer.witness(lit).fact();
  }

  /** Models are long, so one is written only when something is about to rest on it. */
  private logBestModel(): void {
    const { model, upper } = this.best();
    if (!model || upper >= this.loggedCost) return;
    this.improvement = writeModel(this.writer, this.formula, model);
    this.loggedCost = upper;
    this.isGapStale = true;
  }
}
