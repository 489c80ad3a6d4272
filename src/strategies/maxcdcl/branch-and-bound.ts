/**
 * The loop of MaxCDCL: clause learning in which reaching the bound is a conflict like any other.
 * Cubes and trial bounds are assumptions, so each learnt clause names those that it rests on and
 * stays true after they are gone.
 */
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import { SLICE_WORK, type Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, TRUE } from '../../kernels/cdcl/trail.js';
import { type Assignment, type Lit, NO_LIT, positive } from '../../shared/literals.js';
import type { TreeSearch } from '../../shared/tree-search.js';
import { BoundEncoding } from './bound-encoding.js';
import { Bounding } from './bounding.js';
import type { Objective } from './objective.js';
import type { Context } from './options.js';

export class BranchAndBound implements TreeSearch {
  modelCount = 0; seenUpper=Infinity; wasStable=false;
  private readonly bounding: Bounding;
  private readonly encoding: BoundEncoding;
  private readonly model: Assignment;
  private assumptions: Lit[] = [];
  /** While this literal is true, a model must cost less than `trialBound`. */
  private guard = NO_LIT;
  private trialBound = Infinity;
  private closed = 0;
  private lookedAt = -1;

  constructor(
    private readonly solver: Solver,
    private readonly objective: Objective,
    private readonly context: Context,
  ) {
    this.bounding = new Bounding(solver, objective, context);
    this.encoding = new BoundEncoding(solver, objective, context);
    this.model = new Uint8Array(context.problem.varCount);
  }

  enter(cube: ArrayLike<Lit>): void {
    const { solver, guard } = this;
    solver.backtrack(0);
    if (guard !== NO_LIT) {
      // Once a model is as good as the guess, all that was learnt under it holds outright.
      solver.addClause([this.context.bounds.upper <= this.trialBound ? guard : guard ^ 1]);
      this.guard = NO_LIT;
    }
    this.assumptions = Array.from(cube);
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
    bounds.raiseLower(objective.cost + lookahead.ledger.total);
  }

  advance(): boolean {
    const { solver } = this;
    const { modelCount } = this;
    const sliceEnd = solver.work + SLICE_WORK;
    this.context.bounds.poll();
    this.encoding.update();
    const O=globalThis.O;
    if (O.b && this.context.bounds.upper<Infinity) {
      const ph=solver.branching.phases;
      if (this.context.bounds.upper<this.seenUpper || this.wasStable!==solver.branching.stable) {
        this.seenUpper=this.context.bounds.upper; this.wasStable=solver.branching.stable;
        this.context.bounds.readBestModel(this.model);
        if (O.b==1) ph.saveAll(this.model);
        if (O.b==2) { if (this.wasStable) ph.clearGuide(); else ph.guideToAll(this.model); }
        if (O.b==3) { if (this.wasStable) ph.clearGuide(); else for (const l of this.objective.lits) ph.guideTo(l); }
      }
    }
    while (!solver.inconsistent) {
      if (solver.work >= sliceEnd || this.modelCount !== modelCount) return false;
      const conflict = solver.propagate();
      if (conflict !== NO_CLAUSE) solver.learnFrom(conflict);
      else if (!this.visit()) break;
    }
    this.closed += 2 ** -this.assumptions.length;
    return true;
  }

  /** Splits on the first decision over a variable that means the same in every copy. */
  splitOff(cube: Int32Array): number {
    const { assumptions, solver } = this;
    const { trail, analyzer } = solver;
    if (assumptions.length >= cube.length) return 0;
    for (let level = analyzer.assumptionLevels + 1; level <= trail.level; level++) {
      const decision = trail.decisionAt(level);
      if (decision >> 1 >= this.model.length) continue;
      cube.set([...assumptions, decision ^ 1]);
      solver.backtrack(analyzer.assumptionLevels);
      return assumptions.push(decision);
    }
    return 0;
  }

  closedFraction(): number {
    return 0;
  }

  /** One step at a propagated node. Returns false if the assumptions are refuted. */
  private visit(): boolean {
    const { solver, objective, bounding } = this;
    const { trail } = solver;
    const { upper } = this.context.bounds;
    const { size } = trail;
    objective.update(trail);
    const onTrial =
      this.guard !== NO_LIT && trail.values[this.guard] === TRUE && this.trialBound < upper;
    const guard = onTrial ? this.guard : NO_LIT;
    const gap = (onTrial ? this.trialBound : upper) - objective.cost;

    let conflict: ClauseRef = bounding.checkCost(gap, guard);
    if (conflict === NO_CLAUSE && trail.size === size) {
      if (solver.maintain()) return true;
      const assumption = this.nextAssumption();
      if (assumption !== NO_LIT) return this.assume(assumption);
      const stamp = solver.conflicts * 1000 + trail.level;
      if (this.context.options.y !== 1 || stamp !== this.lookedAt)
      conflict = bounding.checkCores(gap, guard);
      this.lookedAt = stamp;
    }
    if (conflict !== NO_CLAUSE) {
      this.context.counters.softConflicts++;
      solver.learnFrom(conflict);
    } else if (trail.size === solver.varCount && trail.size === size) {
      this.acceptModel();
    } else if (trail.size === size) {
      objective.noteDecision();
      solver.decide(solver.branching.pick());
    }
    return true;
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
    const { model } = this;
    const { values } = this.solver.trail;
    for (let variable = 0; variable < model.length; variable++) {
      model[variable] = values[positive(variable)] === TRUE ? 1 : 0;
    }
    this.context.bounds.offerModel(model);
    this.modelCount++;
  }
}
