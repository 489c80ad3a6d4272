/**
 * Rules that fix a variable without branching. The empty-unit rule loses no model better than the
 * upper bound. The pure literal and dominating unit rules (Niedermeier and Rossmanith) may lose
 * such models, but always keep one that is as good.
 */
import { assert } from '../../shared/base/assert.js';
import type { Counters } from '../../shared/engine/engine.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { OptionValues } from '../../shared/engine/options.js';
import { CLAUSE, ENTRY_WORDS, LISTS_PER_LIT } from './occurrences.js';
import type { BNB_COUNTERS, BNB_OPTIONS } from './options.js';
import type { Subproblem } from './subproblem.js';

const WORK_PER_VARIABLE = 6;

export class Dominance {
  private readonly pureLiteral: boolean;
  private readonly emptyUnit: boolean;
  private readonly dominatingUnit: boolean;

  constructor(
    private readonly formula: Subproblem,
    options: OptionValues<typeof BNB_OPTIONS>,
    private readonly counters: Counters<typeof BNB_COUNTERS>,
  ) {
    this.pureLiteral = options.pureLiteral;
    this.emptyUnit = options.emptyUnit;
    this.dominatingUnit = options.dominatingUnit;
  }

  /**
   * Tries the rules once on each free variable, and says whether any was fixed. It stops when the
   * cost reaches `upper`.
   */
  fixVariables(upper: number): boolean {
    const { formula } = this;
    const { vars, freeCount } = formula;
    assert(formula.isSettled, 'dominance is judged by the full weights');
    formula.work += WORK_PER_VARIABLE * freeCount;
    for (let i = freeCount - 1; i >= 0 && formula.cost < upper; i--) {
      if (i >= formula.freeCount) continue;
      const lit = vars[i] << 1;
      if (this.mayFix(lit, upper)) formula.assign(lit);
      else if (this.mayFix(lit ^ 1, upper)) formula.assign(lit ^ 1);
    }
    return formula.freeCount < freeCount;
  }

  private mayFix(lit: Lit, upper: number): boolean {
    const { formula, counters } = this;
    const unit = formula.weights[lit];
    if (this.emptyUnit && formula.cost + unit >= upper) {
      assert(formula.mayRequire(lit), 'the empty-unit rule admits the witness');
      counters.emptyUnits++;
      return true;
    }
    const against = this.weightOf(lit ^ 1, unit);
    if (against > unit || formula.reserved[lit >> 1] === 1) return false;
    if (against === 0 && this.pureLiteral) counters.pureLiterals++;
    else if (unit > 0 && this.dominatingUnit) counters.dominatingUnits++;
    else return false;
    return true;
  }

  /** The weight of all clauses that hold `lit`, or any part of it that exceeds `enough`. */
  private weightOf(lit: Lit, enough: number): number {
    const { weights, occurrences } = this.formula;
    const { entries, starts, ends } = occurrences;
    let sum = weights[lit];
    for (let list = LISTS_PER_LIT * lit; list < LISTS_PER_LIT * (lit + 1); list++) {
      for (let at = starts[list]; at < ends[list]; at += ENTRY_WORDS) {
        sum += weights[entries[at + CLAUSE]];
        if (sum > enough) return sum;
      }
    }
    return sum;
  }
}
