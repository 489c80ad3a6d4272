/**
 * Cycle resolution on three clauses: a base l ∨ h and the sides ¬l ∨ q and ¬h ∨ q are worth the
 * same as the unit clause q with l ∨ h ∨ ¬q and ¬l ∨ ¬h ∨ q. Older clauses have been tried against
 * each other, so only cycles through a new one are looked for.
 */
import { type ClauseId, NO_CLAUSE } from '../../kernels/bnb/clause-store.js';
import {
  BINARY,
  CLAUSE,
  ENTRY_WORDS,
  LISTS_PER_LIT,
  OTHER,
} from '../../kernels/bnb/occurrences.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import type { Lit } from '../../shared/problem/literals.js';

/** With longer lists, a node would be quadratic in the degree of a variable. */
const MAX_NEIGHBOURS = 256;

export class Cycles {
  /** The first clause that has not been tried. */
  next: ClauseId = 0;

  /** By literal: the binary clause that joins it to the marked literal. */
  private readonly marks: Int32Array;
  /** The clauses of the last cycle found, other than the new one, and the literal they share. */
  private marked: ClauseId = NO_CLAUSE;
  private scanned: ClauseId = NO_CLAUSE;
  private third: Lit = 0;

  constructor(
    private readonly formula: Subproblem,
    private readonly counters: { cycles: number },
  ) {
    this.marks = new Int32Array(2 * formula.varCount).fill(NO_CLAUSE);
  }

  /** Says whether it resolved any cycle. */
  sweep(): boolean {
    const { formula, counters } = this;
    const before = counters.cycles;
    for (; this.next < formula.clauseCount; this.next++) {
      const clause = this.next;
      if (formula.sizes[clause] !== 2) continue;
      while (formula.weights[clause] > 0 && this.resolveOneThrough(clause));
    }
    return counters.cycles > before;
  }

  /** Says whether there may be another. */
  private resolveOneThrough(clause: ClauseId): boolean {
    const { lits, starts } = this.formula;
    const a = lits[starts[clause]];
    const b = lits[starts[clause] + 1];
    if (this.findPair(a ^ 1, b ^ 1, 0))
      return this.resolve(a, b, this.third, clause, this.marked, this.scanned);
    if (this.findPair(a ^ 1, b, 1))
      return this.resolve(a ^ 1, this.third, b, this.marked, clause, this.scanned);
    if (this.findPair(b ^ 1, a, 1))
      return this.resolve(b ^ 1, this.third, a, this.marked, clause, this.scanned);
    return false;
  }

  /** Looks for the clauses `first ∨ third` and `second ∨ (third ^ sign)`, over a third variable. */
  private findPair(first: Lit, second: Lit, sign: number): boolean {
    const { formula, marks } = this;
    const { occurrences } = formula;
    const fewer = Math.min(occurrences.count(first, BINARY), occurrences.count(second, BINARY));
    const total = occurrences.count(first, BINARY) + occurrences.count(second, BINARY);
    if (fewer === 0 || total > 2 * MAX_NEIGHBOURS) return false;
    formula.work += total;

    const { entries, starts, ends } = occurrences;
    const markStart = starts[LISTS_PER_LIT * first + BINARY];
    const markEnd = ends[LISTS_PER_LIT * first + BINARY];
    for (let at = markStart; at < markEnd; at += ENTRY_WORDS)
      marks[entries[at + OTHER]] = entries[at + CLAUSE];
    const end = ends[LISTS_PER_LIT * second + BINARY];
    let at = starts[LISTS_PER_LIT * second + BINARY];
    while (at < end && marks[entries[at + OTHER] ^ sign] === NO_CLAUSE) at += ENTRY_WORDS;
    if (at < end) {
      this.third = entries[at + OTHER] ^ sign;
      this.marked = marks[this.third];
      this.scanned = entries[at + CLAUSE];
    }
    for (let mark = markStart; mark < markEnd; mark += ENTRY_WORDS)
      marks[entries[mark + OTHER]] = NO_CLAUSE;
    return at < end;
  }

  /** Says whether that used up a clause. A hard clause absorbs the ternary one that holds it. */
  private resolve(
    l: Lit,
    h: Lit,
    q: Lit,
    base: ClauseId,
    left: ClauseId,
    right: ClauseId,
  ): boolean {
    const { formula } = this;
    const baseWeight = formula.weights[base];
    const leftWeight = formula.weights[left];
    const rightWeight = formula.weights[right];
    const weight = Math.min(baseWeight, leftWeight, rightWeight);
    formula.addWeight(q, weight);
    formula.addWeight(base, -weight);
    formula.addWeight(left, -weight);
    formula.addWeight(right, -weight);
    if (baseWeight < Infinity) formula.addWeight(formula.createTernary(l, h, q ^ 1), weight);
    if (leftWeight + rightWeight < Infinity)
      formula.addWeight(formula.createTernary(l ^ 1, h ^ 1, q), weight);
    this.counters.cycles++;
    return weight < Infinity;
  }
}
