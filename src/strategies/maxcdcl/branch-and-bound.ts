/**
 * The loop of MaxCDCL: clause learning in which reaching the bound is a conflict like any other.
 * Cubes and trial bounds are assumptions, so each learnt clause names those that it rests on and
 * stays true after they are gone.
 */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, TRUE } from '../../kernels/cdcl/trail.js';
import { type Assignment, type Lit, NO_LIT, positive } from '../../shared/problem/literals.js';
import type { TreeSearch } from '../../shared/engine/tree-search.js';
import { BoundEncoding } from './bound-encoding.js';
import { Bounding } from './bounding.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';

export class BranchAndBound implements TreeSearch {
  private readonly bounding: Bounding;
  private readonly encoding: BoundEncoding;
  private readonly model: Assignment;
  private assumptions: Lit[] = [];
  /** While this literal is true, a model must cost less than `trialBound`. */
  private guard = NO_LIT;
  private trialBound = Infinity;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly context: Context,
  ) {
    this.bounding = new Bounding(solver, objective, context);
    this.encoding = new BoundEncoding(solver, objective, context);
    this.model = new Uint8Array(objective.varCapacity);
  }

  enter(cube: ArrayLike<Lit>): void {
    const { solver, guard } = this;
    solver.backtrack(0);
    if (guard !== NO_LIT) {
      // Once a model is as good as the guess, all that was learnt under it holds outright.
      solver.addClause([this.context.bounds.upper <= this.trialBound ? guard : guard ^ 1]);
      this.guard = NO_LIT;
      this.trialBound = Infinity;
    }
    this.assumptions = Array.from(cube);
    for (const lit of this.assumptions) solver.freeze(lit >> 1);
  }

  /** Starts on the models that cost less than `bound`. */
  enterTrial(bound: number): void {
    const guard = positive(this.solver.newVar());
    this.enter([guard]);
    this.guard = guard;
    this.trialBound = bound;
    this.bounding.probing.reset();
  }

  /** Publishes what the cores of the root prove. */
  boundRoot(): void {
    const { solver, objective } = this;
    const { bounds, options } = this.context;
    const { lookahead } = this.bounding;
    this.enter([]);
    if (solver.inconsistent) return;
    const conflict = solver.propagate();
    if (conflict !== NO_CLAUSE) return solver.learnFrom(conflict);
    objective.update(solver.trail);
    if (options.lookahead) lookahead.run(bounds.upper - objective.cost);
    this.bounding.proof?.justifyRoot(lookahead.ledger.cores, objective);
    bounds.raiseLower(objective.cost + lookahead.ledger.total);
  }

  /** A better model ends the slice early, since the caller may then want another trial bound. */
  advance(): boolean {
    const { solver } = this;
    const { bounds } = this.context;
    bounds.poll();
    const { upper } = bounds;
    this.encoding.update();
    while (!solver.inconsistent) {
      if (bounds.upper < upper) return false;
      if (solver.endsSlice()) {
        this.bounding.pacing.noteSlice();
        return false;
      }
      const conflict = solver.propagate();
      if (conflict !== NO_CLAUSE) this.learnFrom(conflict);
      else if (!this.visit()) break;
    }
    return true;
  }

  /** Splits on the first decision over a variable that means the same in every copy. */
  splitOff(cube: Int32Array): number {
    const { assumptions, solver } = this;
    const { trail, analyzer } = solver;
    if (assumptions.length >= cube.length) return 0;
    for (let level = analyzer.assumptionLevels + 1; level <= trail.level; level++) {
      const decision = trail.decisionAt(level);
      if (decision >> 1 >= this.context.problem.varCount) continue;
      solver.freeze(decision >> 1);
      cube.set([...assumptions, decision ^ 1]);
      solver.backtrack(analyzer.assumptionLevels);
      return assumptions.push(decision);
    }
    return 0;
  }

  /** Restarts leave no tree whose closed part could be measured. */
  closedFraction(): number {
    return 0;
  }

  /** One step at a propagated node. Returns false if the assumptions are refuted. */
  private visit(): boolean {
    const { solver, objective, bounding } = this;
    const { trail } = solver;
    const { upper } = this.context.bounds;
    const isOnTrial = this.trialBound < upper && trail.values[this.guard] === TRUE;
    const guard = isOnTrial ? this.guard : NO_LIT;
    objective.update(trail);
    const gap = (isOnTrial ? this.trialBound : upper) - objective.cost;

    if (this.actOn(bounding.checkCost(gap, guard)) || solver.maintain()) return true;
    const assumption = this.nextAssumption();
    if (assumption !== NO_LIT) return this.assume(assumption);
    if (solver.isComplete()) {
      this.acceptModel();
    } else if (!this.actOn(bounding.checkCores(gap, guard))) {
      objective.noteDecision();
      solver.decide(solver.branching.pick());
    }
    return true;
  }

  /** Learns from a check's soft conflict, and says whether the check changed the node at all. */
  private actOn(conflict: ClauseRef): boolean {
    const { trail } = this.solver;
    if (conflict === NO_CLAUSE) return trail.head < trail.size;
    this.context.counters.softConflicts++;
    this.learnFrom(conflict);
    return true;
  }

  private learnFrom(conflict: ClauseRef): void {
    this.solver.learnFrom(conflict);
    this.bounding.proof?.release();
    this.bounding.pacing.noteConflict(this.solver.lastLbd);
  }

  /** The first assumption that is not true, or `NO_LIT`. */
  private nextAssumption(): Lit {
    const { trail, analyzer } = this.solver;
    if (trail.level > analyzer.assumptionLevels) return NO_LIT;
    for (const lit of this.assumptions) if (trail.values[lit] !== TRUE) return lit;
    return NO_LIT;
  }

  private assume(lit: Lit): boolean {
    const { trail, analyzer } = this.solver;
    if (trail.values[lit] === FALSE) return false;
    this.objective.noteDecision();
    trail.decide(lit);
    analyzer.assumptionLevels++;
    return true;
  }

  private acceptModel(): void {
    const { model, solver } = this;
    solver.readModel(model);
    this.context.bounds.offerModel(model.subarray(0, this.context.problem.varCount));
  }
}
