/**
 * Recursive minimisation (Sörensson and Biere): a literal leaves a learnt clause if every path
 * back through the reasons ends in the clause's other literals.
 */
import { withCapacity } from '../../shared/arrays.js';
import type { Var } from '../../shared/literals.js';
import { AllUip } from './all-uip.js';
import { type Clauses, LITS, SIZE } from './clauses.js';
import { NO_REASON, type Trail } from './trail.js';

const UNKNOWN = 0;
const IMPLIED = 1;
const NOT_IMPLIED = 2;
/** Bounds the call stack. Stopping early only keeps a literal that could have gone. */
const MAX_DEPTH = 200;

export class Minimizer {
  private verdicts = new Uint8Array(0);
  private judged = new Int32Array(0);
  private judgedCount = 0;
  /** By level: how many literals of the clause it has. */
  private levelSizes = new Int32Array(0);
  private readonly allUip: AllUip;

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
  ) {
    this.allUip = new AllUip(trail, clauses, this);
  }

  reserveVariables(count: number): void {
    this.verdicts = withCapacity(this.verdicts, count);
    this.judged = withCapacity(this.judged, count);
    this.levelSizes = withCapacity(this.levelSizes, count + 1);
    this.allUip.reserveVariables(count);
  }

  /** Shortens the clause in place, keeping its first literal. Pre: all its literals are false. */
  minimize(lits: Int32Array, size: number, allUip: boolean): number {
    const { verdicts, judged, levelSizes } = this;
    const { levels } = this.trail;
    for (let i = 1; i < size; i++) {
      this.record(lits[i] >> 1, IMPLIED);
      levelSizes[levels[lits[i] >> 1]]++;
    }

    let kept = 1;
    for (let i = 1; i < size; i++) {
      const variable = lits[i] >> 1;
      const redundant = levelSizes[levels[variable]] > 1 && this.hasImpliedReason(variable, 0);
      if (!redundant) lits[kept++] = lits[i];
    }
    if (allUip) kept = this.allUip.shrink(lits, kept);

    for (let i = 0; i < size - 1; i++) levelSizes[levels[judged[i]]] = 0;
    for (let i = 0; i < this.judgedCount; i++) verdicts[judged[i]] = UNKNOWN;
    this.judgedCount = 0;
    return kept;
  }

  private hasImpliedReason(variable: Var, depth: number): boolean {
    const { levels, reasons } = this.trail;
    const reason = reasons[variable];
    if (reason === NO_REASON) return false;
    if (reason < 0) return this.isImplied(~reason >> 1, depth);

    const { arena } = this.clauses;
    const { verdicts } = this;
    const end = reason + LITS + arena[reason + SIZE];
    for (let at = reason + LITS; at < end; at++) {
      const other = arena[at] >> 1;
      if (other === variable || verdicts[other] === IMPLIED || levels[other] === 0) continue;
      if (!this.isImplied(other, depth)) return false;
    }
    return true;
  }

  isImplied(variable: Var, depth: number): boolean {
    const verdict = this.verdicts[variable];
    if (verdict !== UNKNOWN) return verdict === IMPLIED;
    const level = this.trail.levels[variable];
    if (level === 0) return true;
    // A path through a level that the clause lacks ends in that level's decision.
    if (this.levelSizes[level] === 0 || depth === MAX_DEPTH) return false;
    const implied = this.hasImpliedReason(variable, depth + 1);
    this.record(variable, implied ? IMPLIED : NOT_IMPLIED);
    return implied;
  }

  private record(variable: Var, verdict: number): void {
    this.verdicts[variable] = verdict;
    this.judged[this.judgedCount++] = variable;
  }
}
