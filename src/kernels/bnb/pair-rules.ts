/**
 * Rules 1 and 2 of Li, Manyà and Planes: two clauses that differ in the sign of one literal give up
 * their common weight to the clause without that literal. Equal clauses are merged on the way,
 * which keeps lists short.
 */
import { assert } from '../../shared/base/assert.js';
import type { ClauseId } from './clause-store.js';
import {
  BINARY,
  CLAUSE,
  ENTRY_WORDS,
  LISTS_PER_LIT,
  OTHER,
  TERNARY,
  THIRD,
} from './occurrences.js';
import type { Subproblem } from './subproblem.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Counters } from '../../shared/engine/engine.js';
import type { OptionValues } from '../../shared/engine/options.js';
import type { PAIR_COUNTERS, PAIR_OPTIONS } from './options.js';

/** Looking further along a list would make a node quadratic in the degree of a variable. */
const MAX_SCAN = 256 * ENTRY_WORDS;

export class PairRules {
  constructor(
    private readonly formula: Subproblem,
    private readonly options: OptionValues<typeof PAIR_OPTIONS>,
    private readonly counters: Counters<typeof PAIR_COUNTERS>,
  ) {}

  /** Pairs the units and the new clauses, which then count as old. */
  apply(): void {
    const { formula } = this;
    assert(formula.isSettled, 'no spare weight is out while clauses are paired');
    const { almostCommon, almostCommonTernary, complementaryUnits } = this.options;
    for (; formula.firstNew < formula.clauseCount; formula.firstNew++) {
      const clause = formula.firstNew;
      if (formula.weights[clause] === 0) continue;
      const { lits } = formula;
      const start = formula.starts[clause];
      const a = lits[start];
      const b = lits[start + 1];
      if (formula.sizes[clause] === 2 && almostCommon) {
        this.pairBinary(clause, a, b);
        this.pairBinary(clause, b, a);
      } else if (formula.sizes[clause] === 3 && almostCommonTernary) {
        this.pairTernary(clause, a, b, lits[start + 2]);
        this.pairTernary(clause, b, a, lits[start + 2]);
      }
    }
    if (complementaryUnits) this.pairUnits();
  }

  private pairUnits(): void {
    const { formula } = this;
    const { vars, weights } = formula;
    for (let i = 0; i < formula.freeCount; i++) {
      const lit = vars[i] << 1;
      if (weights[lit] === 0 || weights[lit ^ 1] === 0) continue;
      this.resolve(lit, lit ^ 1, formula.empty);
      this.counters.rule2++;
    }
  }

  /** Looks for partners among the binary clauses that hold `common`. */
  private pairBinary(clause: ClauseId, common: Lit, other: Lit): void {
    const { formula } = this;
    const { entries, starts, ends } = formula.occurrences;
    const list = LISTS_PER_LIT * common + BINARY;
    const first = Math.max(starts[list], ends[list] - MAX_SCAN);
    formula.work += (ends[list] - first) >> 2;
    for (let at = ends[list] - ENTRY_WORDS; at >= first; at -= ENTRY_WORDS) {
      const difference = entries[at + OTHER] ^ other;
      if (difference > 1 || entries[at + CLAUSE] === clause) continue;
      if (formula.weights[clause] === 0) return;
      if (difference === 0) {
        this.absorb(clause, entries[at + CLAUSE]);
      } else {
        this.resolve(clause, entries[at + CLAUSE], common);
        this.counters.rule1++;
      }
    }
  }

  /** Looks for partners among the ternary clauses that hold `common`. */
  private pairTernary(clause: ClauseId, common: Lit, b: Lit, c: Lit): void {
    const { formula } = this;
    const { starts, ends } = formula.occurrences;
    const list = LISTS_PER_LIT * common + TERNARY;
    const first = Math.max(starts[list], ends[list] - MAX_SCAN);
    formula.work += (ends[list] - first) >> 1;
    for (let at = ends[list] - ENTRY_WORDS; at >= first; at -= ENTRY_WORDS) {
      const { entries } = formula.occurrences;
      const other = entries[at + OTHER];
      const third = entries[at + THIRD];
      // A quick sieve: this is 0 for the same clause, and 1 if one sign differs.
      if ((other ^ third ^ b ^ c) > 1) continue;
      const partner = entries[at + CLAUSE];
      const kept = other === b || third === b ? b : other === c || third === c ? c : NO_LIT;
      if (kept === NO_LIT || partner === clause) continue;
      if (formula.weights[clause] === 0) return;
      if ((other ^ third) === (b ^ c)) {
        this.absorb(clause, partner);
      } else {
        this.resolve(clause, partner, formula.createBinary(common, kept));
        this.counters.rule1Ternary++;
      }
    }
  }

  private absorb(clause: ClauseId, duplicate: ClauseId): void {
    const { formula } = this;
    formula.addWeight(clause, formula.weights[duplicate]);
    formula.remove(duplicate);
  }

  private resolve(first: ClauseId, second: ClauseId, resolvent: ClauseId): void {
    const { formula } = this;
    const weight = Math.min(formula.weights[first], formula.weights[second]);
    formula.addWeight(resolvent, weight);
    if (weight < Infinity) {
      formula.addWeight(first, -weight);
      formula.addWeight(second, -weight);
    } else {
      formula.remove(first);
      formula.remove(second);
    }
  }
}
