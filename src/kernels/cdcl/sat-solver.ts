/** An incremental SAT solver: search under assumptions (Eén and Sörensson), in resumable slices. */
import { withCapacity } from '../../shared/base/arrays.js';
import { type Assignment, type Lit, NO_LIT } from '../../shared/problem/literals.js';
import { type ClauseRef, NO_CLAUSE } from './clauses.js';
import { Rephaser } from './rephase.js';
import { Solver } from './solver.js';
import { FALSE, TRUE } from './trail.js';

export type Answer = 'sat' | 'unsat' | 'unknown';

export class SatSolver extends Solver {
  override allowsElimination = true;
  /** After `sat`: the value of each variable. The next `sat` may overwrite it. */
  model: Assignment = new Uint8Array(0);
  /** After `unsat`: assumptions that cannot all hold. It is empty only if `inconsistent`. */
  core: Lit[] = [];

  private readonly rephaser = new Rephaser(this, this.options, this.counters);
  private assumptions = new Int32Array(0);
  private assumptionCount = 0;
  /** By assumption level: the assumptions before this index are true once it is propagated. */
  private satisfiedAt = new Int32Array(1);
  /** The conflict count when maintenance last had nothing to do. Only conflicts make it due. */
  private maintainedAt = 0;

  /**
   * Yields after each slice of work; short calls share one. Variables and clauses may be added
   * between calls, and at any yield. `unknown` means that the conflicts ran out.
   */
  *solve(
    assumptions: ArrayLike<Lit> = [],
    conflictBudget = Infinity,
  ): Generator<void, Answer, void> {
    const conflictLimit = this.conflicts + conflictBudget;
    this.assume(assumptions);
    for (;;) {
      if (this.endsSlice()) yield;
      const answer = this.search(this.sliceEnd - this.work, conflictLimit - this.conflicts);
      if (answer !== 'unknown' || this.conflicts >= conflictLimit) return answer;
    }
  }

  /**
   * Like `solve`, for a caller that hopes for `unsat`. It also gives up after `patience` work
   * without a conflict, since the rest would most likely go into completing a model.
   */
  *probe(
    assumptions: ArrayLike<Lit>,
    conflictBudget: number,
    patience: number,
  ): Generator<void, Answer, void> {
    const conflictLimit = this.conflicts + conflictBudget;
    this.assume(assumptions);
    for (;;) {
      if (this.endsSlice()) yield;
      const { conflicts } = this;
      const wasBranching = this.trail.level > this.analyzer.assumptionLevels;
      const answer = this.search(patience, conflictLimit - conflicts);
      if (answer !== 'unknown' || this.conflicts >= conflictLimit) return answer;
      if (wasBranching && this.conflicts === conflicts) return answer;
    }
  }

  /**
   * Sets the assumptions for `search`, and freezes their variables. The levels of a prefix shared
   * with the last ones stay.
   */
  assume(lits: ArrayLike<Lit>): void {
    const { trail, analyzer } = this;
    const count = (this.assumptionCount = lits.length);
    const assumptions = (this.assumptions = withCapacity(this.assumptions, count));
    const satisfiedAt = (this.satisfiedAt = withCapacity(this.satisfiedAt, count + 1));
    assumptions.set(lits);
    for (let i = 0; i < count; i++) this.freeze(assumptions[i] >> 1);
    this.charge(1 + (count >> 3));

    const standing = this.options.keepTrail ? analyzer.assumptionLevels : 0;
    let level = 0;
    satisfiedAt[0] = 0;
    for (let next = 0; next < count && level < standing; next++) {
      const lit = assumptions[next];
      if (lit === trail.decisionAt(level + 1)) level++;
      else if (trail.values[lit] !== TRUE || trail.levels[lit >> 1] > level) break;
      satisfiedAt[level] = next + 1;
    }
    this.counters.keptLevels += level;
    this.backtrack(level);
    this.branching.phases.releaseTarget();
    this.sharing.trade(this);
  }

  /** Searches until it has an answer or a budget runs out. Another call goes on from there. */
  search(workBudget: number, conflictBudget = Infinity): Answer {
    const { trail, analyzer, propagator } = this;
    const workLimit = propagator.work + workBudget;
    const conflictLimit = this.conflicts + conflictBudget;
    while (!this.inconsistent) {
      const conflict = propagator.propagate();
      if (conflict !== NO_CLAUSE) {
        const refutesAssumptions = trail.level > 0 && trail.level === analyzer.assumptionLevels;
        if (refutesAssumptions) this.core = this.coreOf(conflict);
        this.learnFrom(conflict);
        if (refutesAssumptions) return 'unsat';
      } else if (propagator.work >= workLimit) {
        return 'unknown';
      } else if (this.maintainedAt !== this.conflicts) {
        if (!this.maintain()) this.maintainedAt = this.conflicts;
      } else {
        const assumption = this.nextAssumption();
        if (assumption === NO_LIT) {
          if (this.isComplete()) return this.acceptModel();
          if (this.conflicts >= conflictLimit) return 'unknown';
          this.decide(this.branching.pick());
        } else if (trail.values[assumption] === FALSE) {
          analyzer.explain(assumption ^ 1);
          this.core = [assumption, ...this.derivedDecisions()];
          return 'unsat';
        } else {
          trail.decide(assumption);
          this.satisfiedAt[trail.level] = this.satisfiedAt[analyzer.assumptionLevels++] + 1;
        }
      }
    }
    this.core = [];
    return 'unsat';
  }

  /** The decisions and assumptions that falsify `conflict`. */
  coreOf(conflict: ClauseRef): Lit[] {
    this.analyzer.deriveFromDecisions(conflict);
    return this.derivedDecisions();
  }

  override maintain(): boolean {
    return super.maintain() || this.rephaser.rephaseIfDue();
  }

  /**
   * Chronological backtracking (Nadel and Ryvchin). A long jump undoes many decisions that have
   * nothing to do with the conflict, only to make them again, so just the last level goes.
   */
  protected override jumpTarget(level: number): number {
    const { trail, options } = this;
    const isLong = options.longestJump > 0 && trail.level - level > options.longestJump;
    if (!isLong || level === 0 || level < this.analyzer.assumptionLevels) return level;
    this.counters.chronologicalBacktracks++;
    return trail.level - 1;
  }

  /** The first assumption that is not true, or `NO_LIT`. */
  private nextAssumption(): Lit {
    const { assumptions, assumptionCount, satisfiedAt } = this;
    const { values, level } = this.trail;
    if (level > this.analyzer.assumptionLevels) return NO_LIT;
    let next = satisfiedAt[level];
    while (next < assumptionCount && values[assumptions[next]] === TRUE) next++;
    satisfiedAt[level] = next;
    return next < assumptionCount ? assumptions[next] : NO_LIT;
  }

  private derivedDecisions(): Lit[] {
    const { learnt, learntSize } = this.analyzer;
    const decisions: Lit[] = [];
    for (let i = 0; i < learntSize; i++) decisions.push(learnt[i] ^ 1);
    return decisions;
  }

  private acceptModel(): Answer {
    if (this.model.length !== this.varCount) this.model = new Uint8Array(this.varCount);
    this.readModel(this.model);
    return 'sat';
  }
}
