import { assert } from '../../shared/base/assert.js';
import type { Bounds } from '../../shared/board/bounds.js';
import type { Assignment, Var } from '../../shared/problem/literals.js';
import { costOf, type Problem } from '../../shared/problem/problem.js';
import { IndexSet } from './index-set.js';
import type { Landscape } from './landscape.js';
import { inSlices, type Occurrences } from './occurrences.js';

/** A clause's record: how many of its literals are true, and the XOR of their variables. */
const TRUE_COUNT = 0;
const TRUE_VARS = 1;
const RECORD_WORDS = 2;
/** The fixed cost of a flip, in clauses visited. */
const FLIP_OVERHEAD = 12;

/** About 2 ms of flips. */
export const WORK_PER_SLICE = 250_000;

/** A rule for choosing flips. */
export interface Walker {
  readonly walk: Walk;
  /** How many times as long as usual it should be left to stall. */
  readonly stamina?: number;
  restart(start: Assignment): Generator<void, void, void>;
  /** Flips for about `budget` units of work, as `Walk.flip` counts them. */
  run(budget: number): void;
}

/**
 * A full assignment that moves one flip at a time, and knows what each flip would gain.
 * Gains are in penalties, which a method sets as it likes; `cost` is in the problem's weights.
 */
export class Walk {
  readonly values: Assignment;
  /** By clause. Change them through `addPenalty`. */
  readonly penalties: Float64Array;
  /** By variable: the penalty that its flip would shed, less what it would incur. */
  readonly gains: Float64Array;
  /** By variable: the value of `flips` after its last flip. */
  readonly flippedAt: Float64Array;
  /** Every variable with a positive gain, and some that have lost it since. */
  readonly promising: IndexSet;
  /** The false clauses that are binding, and the other false ones, whose weight is `cost`. */
  readonly falseHard: IndexSet;
  readonly falseSoft: IndexSet;
  cost = 0;
  flips = 0;

  /** The best model since `moveTo`, and the variables that may have changed since. */
  readonly best: Assignment;
  bestCost = Infinity;
  private readonly changedSinceBest: IndexSet;
  private offeredCost = Infinity;

  private readonly records: Int32Array;
  private readonly problem: Problem;
  private readonly occurrences: Occurrences;
  private readonly binding: Uint8Array;

  constructor(readonly landscape: Landscape) {
    const { varCount, clauseCount } = landscape.problem;
    this.problem = landscape.problem;
    this.occurrences = landscape.occurrences;
    this.binding = landscape.binding;
    this.values = new Uint8Array(varCount);
    this.penalties = new Float64Array(clauseCount);
    this.gains = new Float64Array(varCount);
    this.flippedAt = new Float64Array(varCount);
    this.promising = new IndexSet(varCount);
    this.falseHard = new IndexSet(clauseCount);
    this.falseSoft = new IndexSet(clauseCount);
    this.best = new Uint8Array(varCount);
    this.changedSinceBest = new IndexSet(varCount);
    this.records = new Int32Array(RECORD_WORDS * clauseCount);
  }

  /** Starts afresh from `start`, and forgets the best model. */
  *moveTo(start: Assignment, penaltyOf: (clause: number) => number): Generator<void, void, void> {
    const { varCount, clauseCount } = this.problem;
    this.values.set(start.subarray(0, varCount));
    this.gains.fill(0);
    this.falseHard.clear();
    this.falseSoft.clear();
    this.cost = 0;
    this.bestCost = Infinity;
    for (let variable = 0; variable < varCount; variable++) this.changedSinceBest.add(variable);
    yield* inSlices(0, clauseCount, (from, to) => {
      for (let clause = from; clause < to; clause++) {
        this.penalties[clause] = penaltyOf(clause);
        this.evaluate(clause);
      }
    });
    this.keepIfBest();
  }

  /** Returns the work that it took, in clauses visited. */
  flip(variable: Var): number {
    const { records, gains, penalties } = this;
    const { starts, clauses } = this.occurrences;
    const madeTrue = (variable << 1) | this.values[variable];
    const madeFalse = madeTrue ^ 1;
    const gainBefore = gains[variable];
    this.values[variable] ^= 1;

    for (let at = starts[madeTrue], end = starts[madeTrue + 1]; at < end; at++) {
      const clause = clauses[at];
      const record = RECORD_WORDS * clause;
      const trueBefore = records[record + TRUE_COUNT]++;
      if (trueBefore === 0) this.satisfy(clause);
      else if (trueBefore === 1) this.raiseGain(records[record + TRUE_VARS], penalties[clause]);
      records[record + TRUE_VARS] ^= variable;
    }
    for (let at = starts[madeFalse], end = starts[madeFalse + 1]; at < end; at++) {
      const clause = clauses[at];
      const record = RECORD_WORDS * clause;
      const trueAfter = --records[record + TRUE_COUNT];
      records[record + TRUE_VARS] ^= variable;
      if (trueAfter === 0) this.falsify(clause);
      else if (trueAfter === 1) gains[records[record + TRUE_VARS]] -= penalties[clause];
    }

    gains[variable] = 0;
    this.raiseGain(variable, -gainBefore);
    this.flippedAt[variable] = ++this.flips;
    this.changedSinceBest.add(variable);
    this.keepIfBest();
    return FLIP_OVERHEAD + starts[(variable << 1) + 2] - starts[variable << 1];
  }

  /** Flipping `a` gains more than flipping `b`, or as much and `a` has rested longer. */
  prefers(a: Var, b: Var): boolean {
    const { gains, flippedAt } = this;
    return gains[a] > gains[b] || (gains[a] === gains[b] && flippedAt[a] < flippedAt[b]);
  }

  addPenalty(clause: number, amount: number): void {
    this.penalties[clause] += amount;
    const record = RECORD_WORDS * clause;
    const trueCount = this.records[record + TRUE_COUNT];
    if (trueCount === 0) this.raiseGains(clause, amount);
    else if (trueCount === 1) this.raiseGain(this.records[record + TRUE_VARS], -amount);
  }

  /** Offers the best model if it is news to the board, and says whether the board took it. */
  publish(bounds: Bounds): boolean {
    bounds.poll();
    if (this.bestCost >= Math.min(bounds.upper, this.offeredCost)) return false;
    this.offeredCost = this.bestCost;
    assert(
      !this.problem.fitsDouble || costOf(this.problem, this.best) === BigInt(this.bestCost),
      'a walk knows the cost of its best model',
    );
    return bounds.offerModel(this.best);
  }

  private evaluate(clause: number): void {
    const { starts, lits } = this.problem;
    let trueCount = 0;
    let trueVars = 0;
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (this.values[lits[at] >> 1] === (lits[at] & 1)) continue;
      trueCount++;
      trueVars ^= lits[at] >> 1;
    }
    this.records[RECORD_WORDS * clause + TRUE_COUNT] = trueCount;
    this.records[RECORD_WORDS * clause + TRUE_VARS] = trueVars;
    if (trueCount === 0) this.falsify(clause);
    else if (trueCount === 1) this.gains[trueVars] -= this.penalties[clause];
  }

  private satisfy(clause: number): void {
    const { starts, lits, weights } = this.problem;
    const { gains } = this;
    const penalty = this.penalties[clause];
    for (let at = starts[clause], end = starts[clause + 1]; at < end; at++) {
      gains[lits[at] >> 1] -= penalty;
    }
    if (this.binding[clause]) {
      this.falseHard.remove(clause);
    } else {
      this.falseSoft.remove(clause);
      this.cost -= weights[clause];
    }
  }

  private falsify(clause: number): void {
    this.raiseGains(clause, this.penalties[clause]);
    if (this.binding[clause]) {
      this.falseHard.add(clause);
    } else {
      this.falseSoft.add(clause);
      this.cost += this.problem.weights[clause];
    }
  }

  private raiseGains(clause: number, amount: number): void {
    const { starts, lits } = this.problem;
    for (let at = starts[clause], end = starts[clause + 1]; at < end; at++) {
      this.raiseGain(lits[at] >> 1, amount);
    }
  }

  private raiseGain(variable: Var, amount: number): void {
    if ((this.gains[variable] += amount) > 0) this.promising.add(variable);
  }

  private keepIfBest(): void {
    if (this.falseHard.size > 0 || this.cost >= this.bestCost) return;
    const { items, size } = this.changedSinceBest;
    for (let i = 0; i < size; i++) this.best[items[i]] = this.values[items[i]];
    this.changedSinceBest.clear();
    this.bestCost = this.cost;
  }
}
