/** Asks the SAT solver about soft literals, under the caller's conditions, and passes on models. */
import { type Assignment, isTrue, type Lit } from '../../shared/problem/literals.js';
import type { SoftLiterals } from '../cdcl/load.js';
import type { SatSolver } from '../cdcl/sat-solver.js';
import { harvestCores } from './harvest.js';
import type { Core, CoreSetup, Slices } from './setup.js';

/**
 * The work after which a call without conflicts is taken to be satisfiable. It grows with the
 * conflicts so far: an easy problem has many cores to get through, a hard one needs the best.
 */
const MIN_PATIENCE = 200;
const MAX_PATIENCE = 3000;
const CONFLICTS_PER_PATIENCE = 8;

export class Oracle {
  readonly conditions: ReadonlySet<Lit>;
  /** The soft literals as they were loaded. Doubles suffice to pick models. */
  private readonly lits: Int32Array;
  private readonly weights: Float64Array;
  private readonly offset: number;

  constructor(
    readonly solver: SatSolver,
    { weights, offset }: SoftLiterals,
    private readonly setup: Pick<CoreSetup, 'bounds' | 'conditions'>,
  ) {
    this.conditions = new Set(setup.conditions);
    this.lits = Int32Array.from(weights.keys());
    this.weights = Float64Array.from(weights.values(), Number);
    this.offset = Number(offset);
  }

  /** A core among `lits`, or undefined if the solver has a model of them all. */
  *solve(lits: readonly Lit[]): Slices<Core | undefined> {
    const answer = yield* this.solver.solve(this.withConditions(lits));
    if (answer === 'unsat') return this.toCore(this.solver.core);
    this.offerModel();
    return undefined;
  }

  /** A core among `lits`, if a short search finds one. */
  *probe(lits: readonly Lit[], conflicts: number): Slices<Core | undefined> {
    const { solver } = this;
    const earned = Math.floor(solver.conflicts / CONFLICTS_PER_PATIENCE);
    const patience = Math.min(MIN_PATIENCE + earned, MAX_PATIENCE);
    const answer = yield* solver.probe(this.withConditions(lits), conflicts, patience);
    if (answer === 'unsat') return this.toCore(solver.core);
    const isPromising =
      answer === 'sat' && this.estimate(solver.model) < this.setup.bounds.exactUpper;
    if (isPromising) this.offerModel();
    return undefined;
  }

  /** Cores among `lits` that propagation alone shows. They may overlap. */
  harvest(lits: readonly Lit[]): Core[] {
    return harvestCores(this.solver, this.withConditions(lits)).map((core) => this.toCore(core));
  }

  /** Adds the clause that a core stands for, and tells the other threads. */
  learn({ lits, conditions, isImported }: Core): void {
    const clause = lits.concat(conditions).map((lit) => lit ^ 1);
    this.solver.addClause(clause);
    if (lits.length > 0 && !isImported) this.solver.sharing.offerCore(clause);
  }

  private withConditions(lits: readonly Lit[]): readonly Lit[] {
    return this.conditions.size === 0 ? lits : [...this.conditions, ...lits];
  }

  private toCore(assumptions: readonly Lit[]): Core {
    const { conditions } = this;
    // It may be paid for much later, when the clauses that it follows from are forgotten.
    this.solver.proof?.addClause(assumptions.map((lit) => lit ^ 1));
    return {
      lits: assumptions.filter((lit) => !conditions.has(lit)),
      conditions: assumptions.filter((lit) => conditions.has(lit)),
    };
  }

  private offerModel(): void {
    this.solver.charge(this.solver.varCount);
    this.setup.bounds.offerModel(this.solver.model);
  }

  private estimate(model: Assignment): number {
    const { lits, weights } = this;
    let cost = this.offset;
    for (let i = 0; i < lits.length; i++) if (!isTrue(model, lits[i])) cost += weights[i];
    return cost;
  }
}
