/**
 * Read-once resolution (Heras and Marques-Silva). If a refutation of a core uses no soft clause
 * twice, max-resolution can follow it to the empty clause, and the core needs no totalizer. The
 * refutation tried is the one that unit propagation finds, with learnt clauses as hard premises.
 */
import { LITS, NO_CLAUSE } from '../cdcl/clauses.js';
import type { LoadedSofts } from '../cdcl/load.js';
import type { Solver } from '../cdcl/solver.js';
import { FALSE, NO_REASON, type Reason, TRUE } from '../cdcl/trail.js';
import type { Lit } from '../../shared/problem/literals.js';
import { type Compensation, maxResolve, type Premise } from './max-resolution.js';

export class ReadOnceResolver {
  /** The soft literals that the refutation has read, with repeats. */
  private read: Lit[] = [];
  /** Those among them whose place was taken by their clause. */
  private expanded: Lit[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly softs: LoadedSofts,
    private readonly maxSteps: number,
  ) {}

  /** What replaces the core, beside the empty clause; undefined if no refutation qualifies. */
  resolve(core: readonly Lit[]): Compensation[] | undefined {
    const { solver } = this;
    if (core.length > this.maxSteps || !solver.returnToRoot()) return undefined;
    this.read = [];
    this.expanded = [];
    const conflict = this.findConflict(core);
    const compensations = conflict && this.refute(conflict);
    solver.trail.undo(0);
    const readsEachOnce =
      this.read.length === core.length && core.every((lit) => this.read.includes(lit));
    if (!compensations || !readsEachOnce) return undefined;

    // The weight is taken from the selector, so it must be false exactly when its clause is.
    for (const selector of this.expanded) {
      for (const lit of this.softs.clauseOf(selector)) solver.addClause([lit ^ 1, selector]);
    }
    return compensations;
  }

  private findConflict(core: readonly Lit[]): Premise | undefined {
    const { solver } = this;
    const { trail } = solver;
    for (const lit of core) {
      if (trail.values[lit] === TRUE) continue;
      if (trail.values[lit] === FALSE) return this.readUnit(lit);
      trail.decide(lit);
      const conflict = solver.propagate();
      if (conflict !== NO_CLAUSE) return this.readClause(this.litsOf(conflict));
    }
    return undefined;
  }

  /** Resolves the literals away in the reverse order of the trail, so each reason is read once. */
  private refute(conflict: Premise): Compensation[] | undefined {
    const { trail } = this.solver;
    const compensations: Compensation[] = [];
    let resolvent = conflict;
    for (let at = trail.size - 1, steps = 0; at >= 0 && resolvent.lits.length > 0; at--) {
      const lit = trail.lits[at];
      if (!resolvent.lits.includes(lit ^ 1)) continue;
      if (++steps > this.maxSteps) return undefined;
      const step = maxResolve(resolvent, this.premiseFor(lit, trail.reasons[lit >> 1]), lit ^ 1);
      resolvent = step.resolvent;
      compensations.push(...step.compensations);
    }
    return compensations;
  }

  private premiseFor(lit: Lit, reason: Reason): Premise {
    const { trail } = this.solver;
    if (trail.levels[lit >> 1] === 0) return { lits: [lit], soft: false };
    if (reason === NO_REASON) return this.readUnit(lit);
    return this.readClause(reason < 0 ? [lit, ~reason] : this.litsOf(reason));
  }

  private readUnit(lit: Lit): Premise {
    this.read.push(lit);
    return { lits: [lit], soft: true };
  }

  /** A clause that ties an assumed selector to its soft clause is read as that soft clause. */
  private readClause(clause: readonly Lit[]): Premise {
    const { trail } = this.solver;
    const isOpen = (lit: Lit): boolean => trail.rootValue(lit) !== FALSE;
    const lits = clause.filter(isOpen);
    for (const guard of lits) {
      if (trail.values[guard] !== FALSE || trail.reasons[guard >> 1] !== NO_REASON) continue;
      const soft = this.softs.clauseOf(guard ^ 1).filter(isOpen);
      const isThatClause =
        soft.length === lits.length - 1 && soft.every((lit) => lits.includes(lit));
      if (soft.length === 0 || !isThatClause) continue;
      this.read.push(guard ^ 1);
      this.expanded.push(guard ^ 1);
      return { lits: soft, soft: true };
    }
    return { lits, soft: false };
  }

  private litsOf(clause: number): Lit[] {
    const { clauses } = this.solver;
    return [...clauses.arena.subarray(clause + LITS, clauses.next(clause))];
  }
}
