/**
 * Vivification of learnt clauses (Luo, Li, Xiao, Manyà and Lü): falsify a clause's literals one by
 * one, and if propagation fails or satisfies it early, keep only the literals that this took.
 */
import { withCapacity } from '../../shared/base/arrays.js';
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

export class Vivifier {
  /** The best is last. */
  private candidates: ClauseRef[] = [];
  /** By literal: how many candidates hold it. Frequent literals are falsified first. */
  private occurrences = new Float64Array(0);
  private lits = new Int32Array(0);
  private allowance = 0;
  /** The solver's work when the last round was planned, plus what that round has used. */
  private accountedWork = 0;

  constructor(
    private readonly solver: Solver,
    private readonly options: CdclOptions,
    private readonly counters: CdclCounters,
  ) {}

  /** Plans a round. It must follow every compaction, which moves the candidates. */
  plan(): void {
    const { clauses, varCount, work } = this.solver;
    const { arena, arenaEnd } = clauses;
    this.allowance = Math.floor(this.options.vivifyEffort * (work - this.accountedWork));
    this.accountedWork = work;
    this.candidates = [];
    if (this.allowance === 0) return;

    this.lits = withCapacity(this.lits, varCount);
    this.occurrences = withCapacity(this.occurrences, 2 * varCount).fill(0);
    const lbdOf = (clause: ClauseRef): number => arena[clause + FLAGS] >> LBD_SHIFT;
    for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = clauses.next(clause)) {
      const isNew = (arena[clause + FLAGS] & (LEARNT | GARBAGE | VIVIFIED)) === LEARNT;
      if (!isNew || lbdOf(clause) > this.options.tier2Lbd) continue;
      this.candidates.push(clause);
      for (let at = clause + LITS; at < clauses.next(clause); at++) this.occurrences[arena[at]]++;
    }
    this.candidates.sort((a, b) => lbdOf(b) - lbdOf(a) || arena[b + SIZE] - arena[a + SIZE]);
  }

  hasWork(): boolean {
    return this.allowance > 0 && this.candidates.length > 0;
  }

  /** Pre: `hasWork()`, and the trail is propagated and at level 0. Post: it is at level 0. */
  vivifyNext(): void {
    const { solver } = this;
    const { trail, clauses, analyzer } = solver;
    const clause = this.candidates.pop() ?? NO_CLAUSE;
    const size = clauses.arena[clause + SIZE];
    const workBefore = solver.work;
    const implied = this.deriveSubclause(clause, size);
    trail.undo(0);
    const used = solver.work - workBefore + size;
    this.allowance -= used;
    this.accountedWork += solver.work - workBefore;

    clauses.arena[clause + FLAGS] |= VIVIFIED;
    const { learnt, learntSize } = analyzer;
    if (!implied || learntSize >= size) return;
    this.counters.vivifiedLiterals += size - learntSize;
    const lbd = Math.min(clauses.arena[clause + FLAGS] >> LBD_SHIFT, learntSize - 1);
    clauses.arena[clause + FLAGS] |= GARBAGE;
    solver.report(learnt, learntSize, lbd);
    solver.addLearnt(learnt, learntSize, lbd, VIVIFIED);
  }

  /** Leaves an implied part of the clause in the analyzer, unless level 0 satisfies it. */
  private deriveSubclause(clause: ClauseRef, size: number): boolean {
    const { solver, lits } = this;
    const { trail, analyzer, clauses } = solver;
    for (let i = 0; i < size; i++) {
      lits[i] = clauses.arena[clause + LITS + i];
      if (trail.values[lits[i]] === TRUE) return false;
    }
    sortByKey(lits, size, this.occurrences);

    for (let i = size - 1; i >= 0; i--) {
      const lit = lits[i];
      if (trail.values[lit] === FALSE) continue;
      if (trail.values[lit] === TRUE) {
        analyzer.explain(lit);
        analyzer.learnt[analyzer.learntSize++] = lit;
        return true;
      }
      trail.decide(lit ^ 1);
      const conflict = solver.propagate();
      if (conflict !== NO_CLAUSE) {
        analyzer.deriveFromDecisions(conflict);
        return true;
      }
    }
    return false;
  }
}
