/**
 * The rules of the proof system, applied to a formula that changes with each step. Every rule
 * keeps this true of each assignment that fits the open cases and the hard clauses:
 *
 *     its cost in the input = bound + the weight of the clauses here that it falsifies
 *
 * So once no weight is negative, no such assignment costs less than `bound`.
 */
import { least } from '../../shared/base/bigints.js';
import { InputError } from '../../shared/base/errors.js';
import { type Formula, HARD } from '../../shared/problem/formula.js';
import { type Lit, negate, toDimacs } from '../../shared/problem/literals.js';
import { covers, isNegative, type Weight } from './weights.js';

/** A clause's position, from 0. A proof's text counts from 1. */
export type ClauseId = number;

export const MAX_HELD_CLAUSES = 2 ** 23;
export const MAX_HELD_LITERALS = 2 ** 25;

export class BadStep extends InputError {}

export class TooLarge extends InputError {
  constructor() {
    super(`a proof may hold ${MAX_HELD_CLAUSES} clauses and ${MAX_HELD_LITERALS} literals at most`);
  }
}

interface Snapshot {
  readonly clauseCount: number;
  readonly literalCount: number;
  readonly changeCount: number;
  readonly assumedCount: number;
  readonly bound: bigint;
}

export class Ledger {
  /** No clause repeats a variable, except a tautology of the input, which has weight 0. */
  readonly clauses: (readonly Lit[])[] = [];
  readonly weights: Weight[] = [];
  /** By literal: 1 if the open cases make it true. */
  readonly holds: Uint8Array;
  /** More than any model can cost, so this bound shows that there is none. */
  readonly ceiling: bigint = 1n;
  /** The weight of the empty clauses collected on the way to the current case. */
  bound = 0n;
  literalCount = 0;

  private readonly assumed: Lit[] = [];
  /** The literals of the cases whose second half is still to come. */
  private readonly pending: Lit[] = [];
  private weakestCase: bigint;
  private debtCount = 0;
  private readonly snapshots: Snapshot[] = [];
  private readonly changedIds: ClauseId[] = [];
  private readonly oldWeights: Weight[] = [];
  /** By literal; all 0 between calls. */
  private readonly marks: Uint8Array;

  constructor(readonly formula: Formula) {
    const { varCount, clauseCount, starts, lits, weights } = formula;
    if (clauseCount > MAX_HELD_CLAUSES) throw new TooLarge();
    this.holds = new Uint8Array(2 * varCount);
    this.marks = new Uint8Array(2 * varCount);
    for (let id = 0; id < clauseCount; id++) {
      const clause = [...new Set(lits.subarray(starts[id], starts[id + 1]))];
      const weight = weights[id] === HARD ? 'hard' : weights[id];
      this.add(clause, this.clashes(clause, clause).length > 0 ? 0n : weight);
      if (weight !== 'hard') this.ceiling += weight;
    }
    this.weakestCase = this.ceiling;
  }

  get pendingCases(): number {
    return this.pending.length;
  }

  /**
   * Max-resolution. Returns the resolvent, which the compensation clauses of `left` and then of
   * `right` follow. Those of a hard premise are left out, since it subsumes them.
   */
  resolve(weight: Weight, left: ClauseId, right: ClauseId, order: readonly Lit[] = []): ClauseId {
    const a = this.spend(left, weight);
    const b = this.spend(right, weight);
    const pivots = this.clashes(a, b);
    if (pivots.length !== 1) {
      throw new BadStep(
        `clauses ${left + 1} and ${right + 1} clash in ${pivots.length} variables, not in one`,
      );
    }
    const [pivot] = pivots;
    const onlyInB = this.without(b, a, negate(pivot));
    const resolvent = this.add(a.filter((lit) => lit !== pivot).concat(onlyInB), weight);
    if (this.weights[left] !== 'hard') this.compensate(a, onlyInB, order, weight);
    if (this.weights[right] !== 'hard') {
      this.compensate(b, this.without(a, b, pivot), order, weight);
    }
    return resolvent;
  }

  /** Returns the half with `lit`. The half with its negation comes next. */
  split(weight: Weight, id: ClauseId, lit: Lit): ClauseId {
    const clause = this.spend(id, weight);
    this.checkFresh([...clause, lit]);
    this.add(clause.concat(lit), weight);
    return this.add(clause.concat(negate(lit)), weight) - 1;
  }

  /** Moves all the weight of `from`, which may be negative, to the equal clause `into`. */
  fold(into: ClauseId, from: ClauseId): void {
    const a = this.openLiterals(into);
    const b = this.openLiterals(from);
    const held = this.weights[into];
    const moved = this.weights[from];
    if (into === from || a.length !== b.length || this.without(a, b).length > 0) {
      throw new BadStep(`clauses ${into + 1} and ${from + 1} are not two copies of one clause`);
    }
    if (moved === 'hard') throw new BadStep(`clause ${from + 1} is hard, so it cannot be moved`);
    if (held !== 'hard') this.setWeight(into, held + moved);
    this.setWeight(from, 0n);
  }

  /** Returns a copy that has taken `weight` from the clause. */
  unfold(weight: Weight, id: ClauseId): ClauseId {
    return this.add(this.spend(id, weight), weight);
  }

  /** The virtual rule. Returns the new clause. Its copy of negative weight comes next. */
  borrow(weight: bigint, clause: readonly Lit[]): ClauseId {
    this.checkFresh(clause);
    this.add(clause, weight);
    return this.add(clause, -weight) - 1;
  }

  /** Moves the weight of an empty clause to the bound. */
  collect(id: ClauseId): void {
    if (this.openLiterals(id).length > 0) throw new BadStep(`clause ${id + 1} is not empty`);
    const weight = this.weights[id];
    this.spend(id, weight);
    this.bound += weight === 'hard' ? this.ceiling : weight;
  }

  /** Splits every clause on the variable of `lit`, and turns to the halves where `lit` is true. */
  branch(lit: Lit): void {
    this.checkFresh([lit]);
    this.save();
    this.pending.push(lit);
    this.assume(lit);
  }

  /** Ends the current case, and turns to the other halves of the latest branch that has them. */
  nextCase(): void {
    this.checkDebts();
    const lit = this.pending.pop();
    if (lit === undefined) throw new BadStep('no branch has a case left');
    this.weakestCase = least(this.weakestCase, this.bound);
    this.restore();
    this.assume(negate(lit));
  }

  /** The lower bound that the steps so far prove, if they make a whole proof. */
  provedBound(): bigint {
    if (this.pending.length > 0) throw new BadStep('the second case of a branch is missing');
    this.checkDebts();
    return least(this.weakestCase, this.bound);
  }

  /** The literals of `a` whose negation is in `b`. */
  clashes(a: readonly Lit[], b: readonly Lit[]): Lit[] {
    const { marks } = this;
    for (const lit of b) marks[lit ^ 1] = 1;
    const found = a.filter((lit) => marks[lit] === 1);
    for (const lit of b) marks[lit ^ 1] = 0;
    return found;
  }

  /** The clause without the literals that the open cases make false. */
  openLiterals(id: ClauseId): readonly Lit[] {
    if (!(id >= 0 && id < this.clauses.length)) throw new BadStep(`there is no clause ${id + 1}`);
    const { holds } = this;
    const clause = this.clauses[id];
    if (clause.some((lit) => holds[lit] === 1)) {
      throw new BadStep(`clause ${id + 1} is already true in this case`);
    }
    return this.assumed.length === 0 ? clause : clause.filter((lit) => holds[lit ^ 1] === 0);
  }

  protected save(): void {
    this.snapshots.push({
      clauseCount: this.clauses.length,
      literalCount: this.literalCount,
      changeCount: this.changedIds.length,
      assumedCount: this.assumed.length,
      bound: this.bound,
    });
  }

  /** Drops the latest snapshot, and keeps what was done since. */
  protected release(): void {
    this.snapshots.pop();
  }

  /** Goes back to the latest snapshot, and drops it. */
  protected restore(): void {
    const { clauses, weights, changedIds, oldWeights, assumed } = this;
    const snapshot = this.snapshots.pop()!;
    while (changedIds.length > snapshot.changeCount) this.put(changedIds.pop()!, oldWeights.pop()!);
    while (clauses.length > snapshot.clauseCount) {
      clauses.pop();
      if (isNegative(weights.pop()!)) this.debtCount--;
    }
    while (assumed.length > snapshot.assumedCount) this.holds[assumed.pop()!] = 0;
    this.literalCount = snapshot.literalCount;
    this.bound = snapshot.bound;
  }

  private assume(lit: Lit): void {
    this.assumed.push(lit);
    this.holds[lit] = 1;
  }

  /** Takes `weight` from a premise, and returns its open literals. */
  private spend(id: ClauseId, weight: Weight): readonly Lit[] {
    const clause = this.openLiterals(id);
    const held = this.weights[id];
    if (!covers(held, 1n)) throw new BadStep(`clause ${id + 1} has no weight left`);
    if (!covers(held, weight)) {
      throw new BadStep(`clause ${id + 1} has weight ${held}, and the step needs ${weight}`);
    }
    if (held !== 'hard' && weight !== 'hard') this.setWeight(id, held - weight);
    return clause;
  }

  /** Adds "premise, or not all of `others` false" as clauses that are never false together. */
  private compensate(
    premise: readonly Lit[],
    others: readonly Lit[],
    order: readonly Lit[],
    weight: Weight,
  ): void {
    const ordered =
      order.length === 0
        ? others
        : new Set([...order.filter((lit) => others.includes(lit)), ...others]);
    const prefix = [...premise];
    for (const lit of ordered) {
      this.add(prefix.concat(negate(lit)), weight);
      prefix.push(lit);
    }
  }

  /** The literals of `a` that are neither in `b` nor `except`. */
  private without(a: readonly Lit[], b: readonly Lit[], except?: Lit): Lit[] {
    const { marks } = this;
    for (const lit of b) marks[lit] = 1;
    const found = a.filter((lit) => marks[lit] === 0 && lit !== except);
    for (const lit of b) marks[lit] = 0;
    return found;
  }

  private checkFresh(lits: readonly Lit[]): void {
    const seen = new Set<Lit>();
    for (const lit of lits) {
      const variable = toDimacs(lit & ~1);
      if (seen.has(variable)) throw new BadStep(`variable ${variable} would occur twice`);
      if (this.holds[lit] === 1 || this.holds[negate(lit)] === 1) {
        throw new BadStep(`variable ${variable} already has a value in this case`);
      }
      seen.add(variable);
    }
  }

  private checkDebts(): void {
    if (this.debtCount === 0) return;
    const id = this.weights.findIndex(isNegative);
    throw new BadStep(`clause ${id + 1} is left with the negative weight ${this.weights[id]}`);
  }

  private add(clause: readonly Lit[], weight: Weight): ClauseId {
    this.literalCount += clause.length;
    if (this.literalCount > MAX_HELD_LITERALS || this.clauses.length === MAX_HELD_CLAUSES) {
      throw new TooLarge();
    }
    if (isNegative(weight)) this.debtCount++;
    this.weights.push(weight);
    return this.clauses.push(clause) - 1;
  }

  private setWeight(id: ClauseId, weight: Weight): void {
    if (id < (this.snapshots.at(-1)?.clauseCount ?? 0)) {
      this.changedIds.push(id);
      this.oldWeights.push(this.weights[id]);
    }
    this.put(id, weight);
  }

  private put(id: ClauseId, weight: Weight): void {
    this.debtCount += Number(isNegative(weight)) - Number(isNegative(this.weights[id]));
    this.weights[id] = weight;
  }
}
