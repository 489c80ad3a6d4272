/** What the SAT solver can say about the first `varCount` variables, which are also columns. */
import { NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { FALSE, TRUE } from '../../kernels/cdcl/trail.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

/** Work that yields after each slice. */
export type Slices<Result = void> = Generator<void, Result, void>;

export class Oracle {
  /** The clauses of the cores that other engines sent, for the caller to take out. */
  readonly received: Lit[][] = [];

  constructor(
    readonly solver: SatSolver,
    private readonly varCount: number,
    private readonly context: Context,
  ) {
    for (let variable = 0; variable < varCount; variable++) solver.freeze(variable);
    if (!context.options.importCores) return;
    solver.sharing.onCore = (lits) => {
      if (lits.every(this.hasColumn)) this.received.push([...lits]);
    };
  }

  /** What holds for good, with the news from other threads. */
  units(): Lit[] {
    const { solver } = this;
    if (solver.returnToRoot()) solver.sharing.trade(solver);
    return solver.returnToRoot() ? this.trailFrom(0) : [];
  }

  /** What else propagation makes of `lits`, or undefined if that is a conflict. */
  *consequences(lits: readonly Lit[]): Slices<Lit[] | undefined> {
    const { solver } = this;
    const { trail } = solver;
    if (solver.endsSlice()) yield;
    if (!solver.returnToRoot()) return undefined;
    const holds = (lit: Lit): boolean => {
      if (trail.values[lit] === TRUE || trail.values[lit] === FALSE)
        return trail.values[lit] === TRUE;
      solver.decide(lit);
      return solver.propagate() === NO_CLAUSE;
    };
    const implied = lits.every(holds) ? this.trailFrom(trail.rootSize()) : undefined;
    solver.backtrack(0);
    return implied;
  }

  /** A core among `lits`, if one is found. A model that is found instead is offered. */
  *solve(lits: readonly Lit[], conflicts: number): Slices<Lit[] | undefined> {
    const { solver } = this;
    const { problem, bounds, counters } = this.context;
    if (solver.inconsistent) return [];
    const answer = yield* solver.solve(lits, conflicts);
    if (answer === 'sat') {
      solver.charge(problem.clauseCount >> 1);
      if (bounds.offerModel(solver.model)) counters.models++;
    }
    return answer === 'unsat' ? solver.core : undefined;
  }

  /** Adds a clause that every model better than the best one satisfies. A unit goes to all threads. */
  learn(clause: readonly Lit[]): void {
    this.solver.addClause(clause);
  }

  /** Makes decisions follow `lits` where they can. */
  prefer(lits: readonly Lit[]): void {
    for (const lit of lits) this.solver.branching.phases.guideTo(lit);
  }

  private trailFrom(start: number): Lit[] {
    const { trail } = this.solver;
    return [...trail.lits.subarray(start, trail.size)].filter(this.hasColumn);
  }

  private readonly hasColumn = (lit: Lit): boolean => lit >> 1 < this.varCount;
}
