/** What the SAT solver can say about the columns. All literals here are over those. */
import { NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { FALSE, TRUE } from '../../kernels/cdcl/trail.js';
import { harvestCores } from '../../kernels/cores/harvest.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { Program } from './program.js';

/** Work that yields after each slice. */
export type Slices<Result = void> = Generator<void, Result, void>;

export class Oracle {
  /** The clauses of the cores that other engines sent, for the caller to take out. */
  readonly received: Lit[][] = [];

  constructor(
    readonly solver: SatSolver,
    private readonly program: Program,
    private readonly context: Context,
  ) {
    for (const variable of program.variables) solver.freeze(variable);
    if (!context.options.importCores) return;
    solver.sharing.onCore = (lits) => {
      const clause = this.toColumns(lits);
      if (!clause.includes(NO_LIT)) this.received.push(clause);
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
    const implied = this.toSolver(lits).every(holds) ? this.trailFrom(trail.rootSize()) : undefined;
    solver.backtrack(0);
    return implied;
  }

  /** A core among `lits`, if one is found. A model that is found instead is offered. */
  *solve(lits: readonly Lit[], conflicts: number): Slices<Lit[] | undefined> {
    const { solver } = this;
    const { problem, bounds, counters } = this.context;
    if (solver.inconsistent) return [];
    const answer = yield* solver.solve(this.toSolver(lits), conflicts);
    if (answer === 'sat') {
      solver.charge(problem.clauseCount >> 1);
      if (bounds.offerModel(solver.model)) counters.models++;
    }
    return answer === 'unsat' ? this.toColumns(solver.core) : undefined;
  }

  /** Cores among `lits` that propagation alone shows. They may overlap. */
  *harvest(lits: readonly Lit[]): Slices<Lit[][]> {
    if (this.solver.endsSlice()) yield;
    return harvestCores(this.solver, this.toSolver(lits)).map((core) => this.toColumns(core));
  }

  /** A part of `core` that propagation shows to be one. The last literals are the first to go. */
  *minimize(core: readonly Lit[]): Slices<Lit[]> {
    const needed: Lit[] = [];
    let untried = [...core];
    while (untried.length > 0) {
      const [candidate] = untried.splice(-1);
      const smaller = yield* this.solve(untried.concat(needed), 0);
      const involved = new Set(smaller);
      if (smaller) untried = untried.filter((lit) => involved.has(lit));
      else needed.push(candidate);
    }
    return needed;
  }

  /** Adds a clause that every model better than the best one satisfies. A unit goes to all threads. */
  learn(clause: readonly Lit[]): void {
    this.solver.addClause(this.toSolver(clause));
  }

  /** Makes decisions follow `lits` where they can. */
  prefer(lits: readonly Lit[]): void {
    for (const lit of this.toSolver(lits)) this.solver.branching.phases.guideTo(lit);
  }

  private trailFrom(start: number): Lit[] {
    const { trail } = this.solver;
    return this.toColumns(trail.lits.subarray(start, trail.size)).filter((lit) => lit !== NO_LIT);
  }

  private toSolver(lits: readonly Lit[]): Lit[] {
    return lits.map((lit) => this.program.toSolver(lit));
  }

  private toColumns(lits: Iterable<Lit>): Lit[] {
    return [...lits].map((lit) => this.program.toColumn(lit));
  }
}
