/**
 * Shrinks a learnt clause level by level (Feng and Bacchus; Fleury and Biere). The literals of one
 * level give way to that level's unique implication point, if resolving back to it brings in
 * nothing from lower levels that the clause does not already imply.
 */
import { withCapacity } from '../../shared/arrays.js';
import { type Lit, NO_LIT, type Var } from '../../shared/literals.js';
import { type Clauses, LITS, SIZE } from './clauses.js';
import type { Trail } from './trail.js';

export interface ImpliedTest {
  /** Whether the variable's literal follows from the negation of the clause. */
  isImplied(variable: Var, depth: number): boolean;
}

export class AllUip {
  private isOpen = new Uint8Array(0);
  /** By level: how many of its variables are open. */
  private openCounts = new Int32Array(0);
  private opened = new Int32Array(0);
  private openedCount = 0;
  /** By level, during `shrink`: the literal that replaces its others, or `NO_LIT`. */
  private replacements = new Int32Array(0);

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly test: ImpliedTest,
  ) {}

  reserveVariables(count: number): void {
    this.isOpen = withCapacity(this.isOpen, count);
    this.opened = withCapacity(this.opened, count);
    this.openCounts = withCapacity(this.openCounts, count + 1);
    this.replacements = withCapacity(this.replacements, count + 1);
  }

  /** Works in place, and keeps the first literal. Pre: no other is of its level or of level 0. */
  shrink(lits: Int32Array, size: number): number {
    const { openCounts, replacements, opened, isOpen } = this;
    const { levels } = this.trail;
    for (let i = 1; i < size; i++) this.open(lits[i] >> 1);

    let kept = 1;
    for (let i = 1; i < size; i++) {
      const level = levels[lits[i] >> 1];
      if (openCounts[level] > 0) {
        replacements[level] = openCounts[level] > 1 ? this.resolveLevel(level) : NO_LIT;
        openCounts[level] = 0;
        lits[kept++] = replacements[level] === NO_LIT ? lits[i] : replacements[level];
      } else if (replacements[level] === NO_LIT) {
        lits[kept++] = lits[i];
      }
    }
    for (let i = 0; i < this.openedCount; i++) isOpen[opened[i]] = 0;
    this.openedCount = 0;
    return kept;
  }

  /** The false literal of the level's implication point, or `NO_LIT` if it is out of reach. */
  private resolveLevel(level: number): Lit {
    const { isOpen, openCounts } = this;
    const { lits, reasons, levelEnds } = this.trail;
    const { arena } = this.clauses;
    for (let index = levelEnds[level] - 1; ; index--) {
      const variable = lits[index] >> 1;
      if (isOpen[variable] === 0) continue;
      if (--openCounts[level] === 0) return lits[index] ^ 1;
      const reason = reasons[variable];
      const start = reason < 0 ? 0 : reason + LITS;
      const end = reason < 0 ? 1 : start + arena[reason + SIZE];
      for (let at = start; at < end; at++) {
        if (!this.admit((reason < 0 ? ~reason : arena[at]) >> 1, level)) return NO_LIT;
      }
    }
  }

  private admit(variable: Var, level: number): boolean {
    if (this.trail.levels[variable] !== level) return this.test.isImplied(variable, 0);
    if (this.isOpen[variable] === 0) this.open(variable);
    return true;
  }

  private open(variable: Var): void {
    this.isOpen[variable] = 1;
    this.opened[this.openedCount++] = variable;
    this.openCounts[this.trail.levels[variable]]++;
  }
}
