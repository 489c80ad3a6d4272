/**
 * Vivification of learnt clauses (Luo, Li, Xiao, Manyà and Lü): falsify a clause's literals
 * one by one, and if propagation fails or satisfies it early, keep only the literals that this took.
 * Frequent literals go first, so that one clause can build on the decisions of the last.
 */
import { withCapacity } from '../../shared/base/arrays.js';
import { assert } from '../../shared/base/assert.js';
import {
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  LBD_SHIFT,
  LEARNT,
  LITS,
  NO_CLAUSE,
  SIZE,
  VIVIFIED,
} from './assembly/layout.js';
import type { ClauseRef } from './clauses.js';
import type { CdclCounters, CdclOptions } from './options.js';
import type { Solver } from './solver.js';
import { sortByKey } from './sort.js';
import { FALSE, TRUE } from './trail.js';

/** A step returns to level 0 after this much work. */
const STEP_WORK = 30_000;

export class Vivifier {
  /** The next is last. */
  private candidates: ClauseRef[] = [];
  /** By literal: how many candidates hold it, less a fraction that breaks ties. */
  private ranks = new Float64Array(0);
  private lits = new Int32Array(0);
  private allowance = 0;
  /** The solver's work when the last round was planned, plus what that round has used. */
  private accountedWork = 0;

  constructor(
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {}

  plan(): void {
    const { clauses, varCount, work } = this.solver;
    const { arena, arenaEnd } = clauses;
    this.allowance = Math.floor(this.options.vivifyEffort * (work - this.accountedWork));
    this.accountedWork = work;
    const candidates: ClauseRef[] = (this.candidates = []);
    if (this.allowance === 0) return;

    for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = clauses.next(clause)) {
      const flags = arena[clause + FLAGS];
      const isNew = (flags & (LEARNT | GARBAGE | VIVIFIED)) === LEARNT;
      if (isNew && flags >> LBD_SHIFT <= this.options.tier2Lbd) candidates.push(clause);
    }

    this.lits = withCapacity(this.lits, varCount);
    const ranks = (this.ranks = withCapacity(this.ranks, 2 * varCount).fill(0));
    for (const clause of candidates) {
      for (let at = clause + LITS; at < clauses.next(clause); at++) {
        ranks[arena[at]] = (ranks[arena[at]] || -arena[at] / ranks.length) + 1;
      }
    }
    const keyed = candidates.map((clause) => {
      const size = this.sortLiterals(clause);
      return { clause, first: ranks[this.lits[size - 1]], second: ranks[this.lits[size - 2]] };
    });
    keyed.sort((a, b) => a.first - b.first || a.second - b.second);
    this.candidates = keyed.map(({ clause }) => clause);
  }

  /** Ends the round, since compaction is about to move the candidates. */
  cancel(): void {
    this.candidates = [];
  }

  hasWork(): boolean {
    return this.allowance > 0 && this.candidates.length > 0;
  }

  /** Vivifies some clauses. It stops at a new unit, which the caller must propagate. */
  vivifyNext(): void {
    const { solver } = this;
    const { trail } = solver;
    assert(trail.level === 0 && trail.head === trail.size, 'vivification starts from the root');
    const workBefore = solver.work;
    const workLimit = workBefore + Math.min(this.allowance, STEP_WORK);
    while (this.candidates.length > 0 && solver.work < workLimit && trail.head === trail.size) {
      this.vivify(this.candidates.pop() ?? NO_CLAUSE);
      if (solver.inconsistent) break;
    }
    trail.undo(0);
    this.allowance -= solver.work - workBefore;
    this.accountedWork += solver.work - workBefore;
  }

  private vivify(clause: ClauseRef): void {
    const { solver, counters } = this;
    const { trail, clauses, analyzer } = solver;
    const size = this.sortLiterals(clause);
    solver.charge(size);
    const flags = (clauses.arena[clause + FLAGS] |= VIVIFIED);
    if (!this.deriveSubclause(size)) return;
    const { learnt, learntSize } = analyzer;
    if (learntSize >= size) return;

    trail.undo(0);
    counters.vivifiedLiterals += size - learntSize;
    const lbd = Math.min(flags >> LBD_SHIFT, learntSize - 1);
    clauses.arena[clause + FLAGS] |= GARBAGE;
    solver.report(learnt, learntSize, lbd);
    solver.addLearnt(learnt, learntSize, lbd, VIVIFIED);
  }

  /** Puts the clause in `lits`, the most frequent literal last, and returns its size. */
  private sortLiterals(clause: ClauseRef): number {
    const { arena } = this.solver.clauses;
    const size = arena[clause + SIZE];
    for (let i = 0; i < size; i++) this.lits[i] = arena[clause + LITS + i];
    sortByKey(this.lits, size, this.ranks);
    return size;
  }

  /** Leaves an implied part of `lits` in the analyzer, unless level 0 satisfies them. */
  private deriveSubclause(size: number): boolean {
    const { solver, lits } = this;
    const { trail, analyzer } = solver;
    for (let i = 0; i < size; i++) if (trail.rootValue(lits[i]) === TRUE) return false;

    for (let i = size - 1, level = 0; i >= 0; i--) {
      const lit = lits[i];
      if (trail.values[lit] === FALSE && trail.levels[lit >> 1] <= level) continue;
      if (level++ < trail.level && trail.decisionAt(level) === (lit ^ 1)) continue;
      trail.undo(level - 1);
      if (trail.values[lit] === TRUE) {
        analyzer.explain(lit);
        analyzer.learnt[analyzer.learntSize++] = lit;
        return true;
      }
      trail.decide(lit ^ 1);
      const conflict = solver.propagate();
      if (conflict === NO_CLAUSE) continue;
      analyzer.deriveFromDecisions(conflict);
      trail.undo(level - 1);
      return true;
    }
    return false;
  }
}
