/**
 * probSAT (Balint and Schöning): satisfy a random false clause by a flip that is the likelier the
 * fewer clauses it breaks. It finds models of formulas without structure, where CDCL is lost.
 */
import { IndexSet } from '../../kernels/local/index-set.js';
import type { Occurrences } from '../../kernels/local/occurrences.js';
import { assert } from '../../shared/base/assert.js';
import type { Random } from '../../shared/base/random.js';
import { type Clauses, nextFalsified } from '../../shared/problem/formula.js';
import { type Assignment, isTrue, type Var } from '../../shared/problem/literals.js';

/** A flip that breaks more clauses is no less likely than one that breaks this many. */
const MOST_BREAKS = 63;
const FLIP_OVERHEAD = 8;

/** The authors' functions: polynomial for 3-SAT, and exponential with a base that grows with k. */
function likelihood(breaks: number, meanLength: number): number {
  return meanLength < 3.5 ? (0.9 + breaks) ** -2.06 : Math.min(5.4, 0.75 * meanLength) ** -breaks;
}

export class ProbSat {
  readonly values: Assignment;
  flips = 0;
  private readonly falsified: IndexSet;
  /** By clause: how many of its literals are true, and the XOR of their variables. */
  private readonly trueCounts: Int32Array;
  private readonly trueVars: Int32Array;
  /** By variable: the clauses that it alone satisfies. */
  private readonly breaks: Int32Array;
  private readonly likelihoods: Float64Array;

  constructor(
    private readonly formula: Clauses,
    private readonly occurrences: Occurrences,
    private readonly random: Random,
  ) {
    const { varCount, clauseCount, starts } = formula;
    const meanLength = starts[clauseCount] / clauseCount;
    this.values = new Uint8Array(varCount).map(() => random.below(2));
    this.falsified = new IndexSet(clauseCount);
    this.trueCounts = new Int32Array(clauseCount);
    this.trueVars = new Int32Array(clauseCount);
    this.breaks = new Int32Array(varCount);
    this.likelihoods = new Float64Array(MOST_BREAKS + 1).map((_, n) => likelihood(n, meanLength));
  }

  /** Must have covered every clause once before the first `run`. */
  readonly evaluate = (from: number, to: number): void => {
    const { starts, lits } = this.formula;
    for (let clause = from; clause < to; clause++) {
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        if (!isTrue(this.values, lits[at])) continue;
        this.trueCounts[clause]++;
        this.trueVars[clause] ^= lits[at] >> 1;
      }
      if (this.trueCounts[clause] === 0) this.falsified.add(clause);
      if (this.trueCounts[clause] === 1) this.breaks[this.trueVars[clause]]++;
    }
  };

  /** Flips until it has visited `budget` clauses, and says whether `values` is a model. */
  run(budget: number): boolean {
    const { falsified, random, formula } = this;
    for (let work = 0; work < budget && falsified.size > 0; this.flips++) {
      const clause = falsified.sample(random);
      work += formula.starts[clause + 1] - formula.starts[clause] + this.flip(this.choose(clause));
    }
    const isModel = falsified.size === 0;
    assert(
      isModel === (nextFalsified(formula, this.values, 0) === formula.clauseCount),
      'the walk knows its false clauses',
    );
    return isModel;
  }

  private choose(clause: number): Var {
    const { breaks, likelihoods } = this;
    const { starts, lits } = this.formula;
    const start = starts[clause];
    const last = starts[clause + 1] - 1;
    let total = 0;
    for (let at = start; at <= last; at++) {
      total += likelihoods[Math.min(breaks[lits[at] >> 1], MOST_BREAKS)];
    }
    let left = total * this.random.fraction();
    for (let at = start; at < last; at++) {
      left -= likelihoods[Math.min(breaks[lits[at] >> 1], MOST_BREAKS)];
      if (left < 0) return lits[at] >> 1;
    }
    return lits[last] >> 1;
  }

  /** Returns the work that it took. */
  private flip(variable: Var): number {
    const { trueCounts, trueVars, breaks, falsified } = this;
    const { starts, clauses } = this.occurrences;
    const madeTrue = (variable << 1) | this.values[variable];
    const madeFalse = madeTrue ^ 1;
    this.values[variable] ^= 1;
    for (let at = starts[madeTrue], end = starts[madeTrue + 1]; at < end; at++) {
      const clause = clauses[at];
      const trueBefore = trueCounts[clause]++;
      if (trueBefore === 0) {
        falsified.remove(clause);
        breaks[variable]++;
      } else if (trueBefore === 1) {
        breaks[trueVars[clause]]--;
      }
      trueVars[clause] ^= variable;
    }
    for (let at = starts[madeFalse], end = starts[madeFalse + 1]; at < end; at++) {
      const clause = clauses[at];
      const trueAfter = --trueCounts[clause];
      trueVars[clause] ^= variable;
      if (trueAfter === 0) {
        falsified.add(clause);
        breaks[variable]--;
      } else if (trueAfter === 1) {
        breaks[trueVars[clause]]++;
      }
    }
    return FLIP_OVERHEAD + starts[(variable << 1) + 2] - starts[variable << 1];
  }
}
