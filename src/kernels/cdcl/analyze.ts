/** Conflict analysis, as `assembly/analyze.ts` and `assembly/minimize.ts` carry it out. */
import { assert, CHECKED } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import { LEARNT_LITS, MET_COUNT } from './assembly/layout.js';
import type { ClauseRef } from './clauses.js';
import type { Machine } from './machine.js';
import type { CdclCounters, CdclOptions } from './options.js';
import type { Reason, Trail } from './trail.js';

export class Analyzer {
  /** The result of the last analysis, as a clause: all its literals are false. */
  learnt!: Int32Array;
  learntSize = 0;
  /** How many variables the last analysis met. */
  metCount = 0;
  /** The levels up to this one hold assumptions, and count as one in an LBD. */
  assumptionLevels = 0;

  constructor(
    private readonly machine: Machine,
    private readonly trail: Trail,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {
    machine.keepCurrent(() => (this.learnt = machine.view(Int32Array, LEARNT_LITS)));
  }

  /** The highest level among the literals of a falsified clause. */
  levelOf(conflict: ClauseRef): number {
    return this.machine.routines.levelOf(conflict);
  }

  /**
   * Derives the clause of the first unique implication point. Afterwards
   * `learnt[0]` is its one literal of this level, and `learnt[1]` has the next highest.
   */
  deriveAsserting(conflict: ClauseRef): void {
    const { trail, assumptionLevels } = this;
    const { routines, results } = this.machine;
    const { minimizeLearnts, allUip, tier1Lbd } = this.options;
    assert(
      trail.level > 0 && this.levelOf(conflict) === trail.level,
      'a conflict is of this level',
    );
    const size = routines.deriveAsserting(
      conflict,
      trail.size,
      trail.level,
      assumptionLevels,
      tier1Lbd,
    );
    this.metCount = results[MET_COUNT];
    this.learntSize = minimizeLearnts
      ? routines.minimize(size, +(allUip && trail.isOrdered()))
      : size;
    this.counters.minimizedLiterals += size - this.learntSize;
    routines.moveHighestToSecond(this.learntSize);
    if (CHECKED) routines.checkAsserting(this.learntSize);
  }

  /** After `deriveAsserting`: also counts the variables in the clause's reasons as met. */
  meetReasons(): void {
    const before = this.metCount;
    this.metCount = this.machine.routines.meetReasons(this.learntSize, before);
    this.counters.bumpedReasons += this.metCount - before;
  }

  /** Derives a clause of negated decisions from a falsified clause. */
  deriveFromDecisions(conflict: ClauseRef): void {
    this.resolveToDecisions(conflict);
  }

  /** Derives the clause of the negated decisions that make `lit` true. */
  explain(lit: Lit): void {
    this.resolveToDecisions(~lit);
  }

  /** The literal block distance (Audemard and Simon): the levels in `learnt`, but for its first. */
  learntLbd(): number {
    return this.machine.routines.learntLbd(this.learntSize, this.assumptionLevels);
  }

  private resolveToDecisions(reason: Reason): void {
    const { routines, results } = this.machine;
    this.learntSize = routines.resolveToDecisions(reason);
    this.metCount = results[MET_COUNT];
  }
}
