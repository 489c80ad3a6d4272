/**
 * A proof being written. Each step goes through the checker's ledger first, so a builder cannot
 * write a bad one. Steps can be tried out and taken back.
 */
import { InternalError } from '../shared/base/errors.js';
import { evaluate } from '../shared/problem/formula.js';
import { type Assignment, type Lit, negate, toDimacs } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import { FORMAT_NAME, FORMAT_VERSION, type Verdict } from './checker/format.js';
import { type ClauseId, Ledger } from './checker/ledger.js';
import { covers, lighter, type Weight } from './checker/weights.js';

const LINES_PER_PIECE = 4096;
const VARIABLES_PER_LINE = 20;

const show = (weight: Weight): string => (weight === 'hard' ? 'h' : String(weight));
const list = (lits: readonly Lit[]): string => lits.map((lit) => ` ${toDimacs(lit)}`).join('');

interface Trial {
  readonly lineCount: number;
  readonly steps: number;
  readonly counters: Record<string, number>;
}

export class Derivation extends Ledger {
  steps = 0;
  counters: Record<string, number> = {};
  /** A deterministic clock, in literals handled. It does not go back with a trial. */
  effort = 0;
  /** The best model known, and its cost; `ceiling` while there is none. */
  model: Assignment | undefined;
  upperBound = this.ceiling;
  /** Gets the text in pieces, as soon as no trial can take it back. */
  output: (text: string) => void = () => {};

  private lines = [`p ${FORMAT_NAME} ${FORMAT_VERSION}\n`];
  private readonly trials: Trial[] = [];

  /** Whether the current case can hold no model better than the best known. */
  get isClosed(): boolean {
    return this.bound >= this.upperBound;
  }

  override resolve(weight: Weight, left: ClauseId, right: ClauseId, order?: Lit[]): ClauseId {
    const { literalCount } = this;
    const resolvent = super.resolve(weight, left, right, order);
    this.effort += 1 + this.literalCount - literalCount;
    this.write(
      'resolutions',
      `r ${show(weight)} ${left + 1} ${right + 1}${order ? list(order) : ''}`,
    );
    return resolvent;
  }

  override split(weight: Weight, id: ClauseId, lit: Lit): ClauseId {
    const half = super.split(weight, id, lit);
    this.effort += 2 * this.clauses[half].length;
    this.write('splits', `s ${show(weight)} ${id + 1} ${toDimacs(lit)}`);
    return half;
  }

  override fold(into: ClauseId, from: ClauseId): void {
    super.fold(into, from);
    this.write('folds', `f ${into + 1} ${from + 1}`);
  }

  override unfold(weight: Weight, id: ClauseId): ClauseId {
    const copy = super.unfold(weight, id);
    this.write('unfolds', `u ${show(weight)} ${id + 1}`);
    return copy;
  }

  override borrow(weight: bigint, clause: readonly Lit[]): ClauseId {
    const id = super.borrow(weight, clause);
    this.write('virtualSteps', `v ${weight}${list(clause)}`);
    return id;
  }

  override collect(id: ClauseId): void {
    super.collect(id);
    this.write('emptyClauses', `e ${id + 1}`);
  }

  override branch(lit: Lit): void {
    super.branch(lit);
    this.write('branches', `b ${toDimacs(lit)}`);
  }

  override nextCase(): void {
    super.nextCase();
    this.write('closedCases', 'n');
  }

  /** Resolves with `weight`, or for good if both premises are hard. */
  cut(weight: Weight, left: ClauseId, right: ClauseId): ClauseId {
    const areHard = this.weights[left] === 'hard' && this.weights[right] === 'hard';
    return this.resolve(areHard ? 'hard' : weight, left, right);
  }

  /** Like `cut`, but a premise that has turned out to lack the pivot stands for the resolvent. */
  cutOn(pivot: Lit, weight: Weight, withPivot: ClauseId, withNegation: ClauseId): ClauseId {
    if (!this.clauses[withPivot].includes(pivot)) return withPivot;
    if (!this.clauses[withNegation].includes(negate(pivot))) return withNegation;
    return this.cut(weight, withPivot, withNegation);
  }

  isLive(id: ClauseId): boolean {
    return covers(this.weights[id], 1n);
  }

  lightest(ids: readonly ClauseId[]): Weight {
    return ids.reduce<Weight>((weight, id) => lighter(weight, this.weights[id]), 'hard');
  }

  collectEmptyClauses(): void {
    this.clauses.forEach((clause, id) => {
      if (clause.length === 0 && this.isLive(id)) this.collect(id);
    });
  }

  count(counter: string): void {
    this.counters[counter] = (this.counters[counter] ?? 0) + 1;
  }

  offerModel(model: Assignment): void {
    const { cost, brokenHard } = evaluate(this.formula, model);
    if (brokenHard !== undefined) throw new InternalError('a model for a proof is infeasible');
    if (cost >= this.upperBound) return;
    this.model = model.slice();
    this.upperBound = cost;
  }

  /**
   * Runs `work`, which must not branch, and takes its steps back unless it returns true before
   * `effort` has grown by `budget`.
   */
  *attempt(work: Steps<boolean>, budget = Infinity): Steps<boolean> {
    const depth = this.trials.length;
    const limit = this.effort + budget;
    this.save();
    this.trials.push({
      lineCount: this.lines.length,
      steps: this.steps,
      counters: { ...this.counters },
    });
    let turn = work.next();
    for (; !turn.done && this.effort <= limit; turn = work.next()) yield;
    if (!turn.done || !turn.value) {
      this.abandonAttempts(depth);
      return false;
    }
    this.release();
    this.trials.pop();
    return true;
  }

  /** Takes back the attempts in progress, but for the outermost `depth`. */
  abandonAttempts(depth = 0): void {
    while (this.trials.length > depth) {
      const { lineCount, steps, counters } = this.trials.pop()!;
      this.restore();
      this.lines.length = lineCount;
      this.steps = steps;
      this.counters = counters;
    }
  }

  /** Ends the proof, wherever its builder has stopped, with the strongest claim that holds. */
  finish(): Verdict {
    this.abandonAttempts();
    while (this.pendingCases > 0) this.nextCase();
    const { model, upperBound, steps } = this;
    const lowerBound = this.provedBound();
    if (lowerBound > upperBound) throw new InternalError('a proof passes the cost of its model');
    const status = lowerBound < upperBound ? 'bound' : model ? 'optimal' : 'unsatisfiable';
    if (model) this.writeModel(model);
    this.lines.push(
      status === 'unsatisfiable' ? `end ${status}\n` : `end ${status} ${lowerBound}\n`,
    );
    this.flush();
    return { status, lowerBound, cost: model ? upperBound : null, steps };
  }

  private writeModel(model: Assignment): void {
    let line: number[] = [];
    model.forEach((value, variable) => {
      if (value === 0 || line.push(variable + 1) < VARIABLES_PER_LINE) return;
      this.lines.push(`m ${line.join(' ')}\n`);
      line = [];
    });
    this.lines.push(`${['m', ...line].join(' ')}\n`);
  }

  private write(counter: string, line: string): void {
    this.steps++;
    this.count(counter);
    if (this.lines.push(`${line}\n`) >= LINES_PER_PIECE && this.trials.length === 0) this.flush();
  }

  private flush(): void {
    this.output(this.lines.join(''));
    this.lines = [];
  }
}
