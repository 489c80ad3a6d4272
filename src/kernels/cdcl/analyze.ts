/** Conflict analysis: resolves a falsified clause with reasons, backwards along the trail. */
import { withCapacity } from '../../shared/arrays.js';
import type { Lit } from '../../shared/literals.js';
import {
  type ClauseRef,
  type Clauses,
  FLAG_MASK,
  FLAGS,
  LBD_SHIFT,
  LEARNT,
  LITS,
  SIZE,
  USED,
  USED_EARLIER,
} from './clauses.js';
import { Minimizer } from './minimize.js';
import type { CdclCounters, CdclOptions } from './options.js';
import { NO_REASON, type Reason, type Trail } from './trail.js';

export class Analyzer {
  /** The result of the last analysis, as a clause: all its literals are false. */
  learnt = new Int32Array(0);
  learntSize = 0;
  /** The variables that the last analysis met. */
  met = new Int32Array(0);
  metCount = 0;
  /** The levels up to this one hold assumptions, and count as one in an LBD. */
  assumptionLevels = 0;

  private readonly minimizer: Minimizer;
  private seen = new Uint8Array(0);
  private levelStamps = new Float64Array(0);
  private stamp = 0;

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {
    this.minimizer = new Minimizer(trail, clauses);
  }

  reserveVariables(count: number): void {
    this.learnt = withCapacity(this.learnt, count + 1);
    this.met = withCapacity(this.met, count);
    this.seen = withCapacity(this.seen, count);
    this.levelStamps = withCapacity(this.levelStamps, count + 1);
    this.minimizer.reserveVariables(count);
  }

  /** The highest level among the literals of a falsified clause. */
  levelOf(conflict: ClauseRef): number {
    const { arena } = this.clauses;
    const { levels } = this.trail;
    const end = conflict + LITS + arena[conflict + SIZE];
    let level = 0;
    for (let at = conflict + LITS; at < end; at++) level = Math.max(level, levels[arena[at] >> 1]);
    return level;
  }

  /**
   * Derives the clause of the first unique implication point.
   * Pre: `levelOf(conflict)` is the current level, and not 0.
   * Post: `learnt[0]` is its one literal of this level, and `learnt[1]` has the next highest.
   */
  deriveAsserting(conflict: ClauseRef): void {
    const { seen, met, learnt } = this;
    const { levels, reasons, lits, level } = this.trail;
    const { arena } = this.clauses;
    let metCount = 0;
    let size = 1;
    let open = 0;
    let index = this.trail.size;

    for (let reason: Reason = conflict; ; reason = reasons[lits[index] >> 1]) {
      if (reason > 0 && arena[reason + FLAGS] & LEARNT) this.noteUse(reason);
      const start = reason < 0 ? 0 : reason + LITS;
      const end = reason < 0 ? 1 : start + arena[reason + SIZE];
      for (let at = start; at < end; at++) {
        const lit = reason < 0 ? ~reason : arena[at];
        const variable = lit >> 1;
        if (seen[variable] !== 0 || levels[variable] === 0) continue;
        seen[variable] = 1;
        met[metCount++] = variable;
        if (levels[variable] === level) open++;
        else learnt[size++] = lit;
      }
      do index--;
      while (seen[lits[index] >> 1] === 0);
      if (--open === 0) break;
    }
    learnt[0] = lits[index] ^ 1;
    this.metCount = metCount;
    this.clearSeen();

    const { minimizeLearnts, allUip } = this.options;
    this.learntSize = minimizeLearnts ? this.minimizer.minimize(learnt, size, allUip) : size;
    this.counters.minimizedLiterals += size - this.learntSize;
    this.moveHighestToSecond();
  }

  /** Derives a clause of negated decisions from a falsified clause. */
  deriveFromDecisions(conflict: ClauseRef): void {
    this.metCount = 0;
    this.meetReason(conflict);
    this.resolveToDecisions();
  }

  /** Derives the clause of the negated decisions that make `lit` true. */
  explain(lit: Lit): void {
    this.metCount = 0;
    this.meet(lit);
    this.resolveToDecisions();
  }

  /** The literal block distance (Audemard and Simon): how many levels the literals span. */
  lbdOf(lits: Int32Array, start: number, end: number): number {
    const { levelStamps, assumptionLevels } = this;
    const { levels } = this.trail;
    const stamp = ++this.stamp;
    let lbd = 0;
    for (let at = start; at < end; at++) {
      const level = Math.max(levels[lits[at] >> 1], assumptionLevels);
      if (levelStamps[level] === stamp) continue;
      levelStamps[level] = stamp;
      lbd++;
    }
    return lbd;
  }

  /** Marks a learnt clause as used, and promotes it if its LBD has fallen. */
  private noteUse(clause: ClauseRef): void {
    const { arena } = this.clauses;
    const flags = arena[clause + FLAGS];
    let lbd = flags >> LBD_SHIFT;
    if (lbd > this.options.tier1Lbd) {
      const start = clause + LITS;
      lbd = Math.min(lbd, this.lbdOf(arena, start, start + arena[clause + SIZE]));
    }
    arena[clause + FLAGS] = (flags & FLAG_MASK) | USED | USED_EARLIER | (lbd << LBD_SHIFT);
  }

  private moveHighestToSecond(): void {
    const { learnt, learntSize } = this;
    const { levels } = this.trail;
    for (let i = 2; i < learntSize; i++) {
      const lit = learnt[i];
      if (levels[lit >> 1] <= levels[learnt[1] >> 1]) continue;
      learnt[i] = learnt[1];
      learnt[1] = lit;
    }
  }

  /** Uses `met` as a queue, so the cost is that of the reasons and not of the whole trail. */
  private resolveToDecisions(): void {
    const { met, learnt, trail } = this;
    let size = 0;
    for (let i = 0; i < this.metCount; i++) {
      const reason = trail.reasons[met[i]];
      if (reason === NO_REASON) learnt[size++] = trail.trueLitOf(met[i]) ^ 1;
      else this.meetReason(reason);
    }
    this.learntSize = size;
    this.clearSeen();
  }

  private meetReason(reason: Reason): void {
    if (reason < 0) return this.meet(~reason);
    const { arena } = this.clauses;
    const end = reason + LITS + arena[reason + SIZE];
    for (let at = reason + LITS; at < end; at++) this.meet(arena[at]);
  }

  private meet(lit: Lit): void {
    const variable = lit >> 1;
    if (this.seen[variable] !== 0 || this.trail.levels[variable] === 0) return;
    this.seen[variable] = 1;
    this.met[this.metCount++] = variable;
  }

  private clearSeen(): void {
    const { seen, met, metCount } = this;
    for (let i = 0; i < metCount; i++) seen[met[i]] = 0;
  }
}
