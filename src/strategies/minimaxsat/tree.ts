/**
 * The search. The solver holds the hard clauses and the trail; the subproblem holds the soft clauses
 * and follows it, level for level. A hard conflict is learnt from. A soft one flips the last
 * decision whose other branch is due, and the flipped literal is a decision too, so what is learnt
 * never rests on a bound or on a cube. A backjump forgets which branches above it were closed,
 * which may repeat work but loses none.
 */
import { BNB_OPTIONS } from '../../kernels/bnb/options.js';
import type { Subproblem } from '../../kernels/bnb/subproblem.js';
import { type ClauseRef, NO_CLAUSE } from '../../kernels/cdcl/clauses.js';
import { SLICE_WORK, type Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, TRUE } from '../../kernels/cdcl/trail.js';
import { assert } from '../../shared/base/assert.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { TreeSearch } from '../../shared/engine/tree-search.js';
import type { Heuristic } from './branching.js';
import type { Context } from './engine.js';
import { Inference } from './inference.js';

/** The kinds of decision: its other branch is due, is closed or given away, or never existed. */
const FIRST_BRANCH = 0;
const LAST_BRANCH = 1;
const ONLY_BRANCH = 2;

const WORK_PER_STEP = 30;
/** A unit of the solver's work in units of the subproblem's. */
const SOLVER_WORK = BNB_OPTIONS.sliceWork.default / SLICE_WORK;

export class Tree implements TreeSearch {
  private readonly inference: Inference;
  private cube: Int32Array = new Int32Array(0);
  /** By level, from 1: the kind of its decision, and how many real branchings lead to it. */
  private readonly kinds: Uint8Array;
  private readonly depths: Int32Array;
  /** Literals that this node must satisfy. */
  private readonly forced: Lit[] = [];
  /** The bound of this node is under way. */
  private isBounding = false;
  private nextProbe: Lit = 0;
  private readonly closed = new Float64Array(1);

  constructor(
    private readonly solver: Solver,
    private readonly formula: Subproblem,
    private readonly heuristic: Heuristic,
    private readonly context: Context,
  ) {
    this.inference = new Inference(solver, formula, context);
    this.kinds = new Uint8Array(formula.varCount + 1);
    this.depths = new Int32Array(formula.varCount + 1);
  }

  /** Probes for one slice, and says whether every literal has had its turn. */
  probe(): boolean {
    const { solver, formula } = this;
    for (const end = this.sliceEnd(); this.clock() < end; formula.work += WORK_PER_STEP) {
      if (this.nextProbe === 2 * formula.varCount || !solver.returnToRoot()) return true;
      this.follow();
      const lit = this.nextProbe++;
      if (formula.isFree(lit)) this.inference.probe(lit);
    }
    return false;
  }

  enter(cube: Int32Array): void {
    this.cube = cube;
    this.backtrack(0);
  }

  advance(): boolean {
    for (const end = this.sliceEnd(); this.clock() < end; this.formula.work += WORK_PER_STEP) {
      if (this.solver.inconsistent || !this.step()) return true;
    }
    return false;
  }

  splitOff(cube: Int32Array): number {
    const { kinds, depths } = this;
    const { trail } = this.solver;
    let level = 1;
    while (level <= trail.level && kinds[level] !== FIRST_BRANCH) level++;
    if (level > trail.level || this.cube.length + depths[level] > cube.length) return 0;
    kinds[level] = LAST_BRANCH;
    cube.set(this.cube);
    let length = this.cube.length;
    for (let above = 1; above <= level; above++) {
      if (kinds[above] === LAST_BRANCH) cube[length++] = trail.decisionAt(above);
    }
    cube[length - 1] ^= 1;
    return length;
  }

  closedFraction(): number {
    return this.closed[0];
  }

  /** Does a short piece of work at the current node. False once the subtree is closed. */
  private step(): boolean {
    const { solver, formula } = this;
    const { bounds, options } = this.context;
    if (this.isBounding) {
      const isOpen = formula.lowerBound < bounds.upper;
      if (isOpen && options.simulation && this.inference.improveBound()) return true;
      return this.finishBound();
    }

    const conflict = solver.propagate();
    if (conflict !== NO_CLAUSE) return this.leaveHardConflict(conflict);
    const { level } = solver.trail;
    const isMaintained = solver.maintain();
    assert(solver.trail.level === level, 'upkeep leaves the solver at the node');
    if (isMaintained) return true;
    this.follow();
    bounds.poll();
    assert(this.admitsWitness(formula.cost), 'the cost of a node admits its witness');
    if (formula.cost >= bounds.upper) return this.closeNode();

    const needed = this.nextNeeded();
    if (needed === NO_LIT) {
      this.context.counters.nodes++;
      this.inference.resolveUnits();
      this.isBounding = true;
    } else if (solver.trail.values[needed] === FALSE) {
      return this.closeNode();
    } else {
      this.decide(needed, ONLY_BRANCH);
    }
    return true;
  }

  private finishBound(): boolean {
    const { formula } = this;
    const { bounds, options } = this.context;
    const bound = formula.lowerBound;
    assert(this.admitsWitness(bound), 'the bound of a node admits its witness');
    if (options.forcing && bound < bounds.upper) this.collectForced(bounds.upper - bound);
    formula.restoreSpare();
    this.isBounding = false;
    if (bound >= bounds.upper) return this.closeNode();
    if (this.solver.trail.level === 0 && this.cube.length === 0) bounds.raiseLower(bound);
    if (this.forced.length > 0) return true;

    const lit = this.heuristic();
    if (lit === NO_LIT) {
      bounds.offerModel(formula.model);
      return this.closeNode();
    }
    this.decide(lit, FIRST_BRANCH);
    return true;
  }

  /** Only the weight that the bound has not used may be added to it. */
  private collectForced(gap: number): void {
    const { vars, freeCount, spare } = this.formula;
    for (let i = 0; i < freeCount; i++) {
      const lit = vars[i] << 1;
      if (spare[lit] >= gap) this.forced.push(lit);
      else if (spare[lit ^ 1] >= gap) this.forced.push(lit ^ 1);
    }
    assert(
      this.forced.every((lit) => this.formula.mayRequire(lit)),
      'a forced literal admits the witness',
    );
    this.context.counters.forcedLiterals += this.forced.length;
  }

  private admitsWitness(bound: number): boolean {
    return !this.formula.holdsWitness() || bound <= this.formula.witness!.cost;
  }

  /** A literal of the cube, or a forced one, that is not yet true. */
  private nextNeeded(): Lit {
    const { cube, forced } = this;
    const { values } = this.solver.trail;
    for (let i = 0; i < cube.length; i++) if (values[cube[i]] !== TRUE) return cube[i];
    while (forced.length > 0) {
      const lit = forced.pop()!;
      if (values[lit] !== TRUE) return lit;
    }
    return NO_LIT;
  }

  private leaveHardConflict(conflict: ClauseRef): boolean {
    const { solver } = this;
    const { level } = solver.trail;
    if (level > 0 && !this.context.options.learning) return this.flipLastDecision();
    solver.learnFrom(conflict);
    this.retreatFrom(level);
    return true;
  }

  private closeNode(): boolean {
    this.context.counters.softConflicts++;
    return this.flipLastDecision();
  }

  private flipLastDecision(): boolean {
    const { trail } = this.solver;
    let { level } = trail;
    this.closed[0] += 2 ** -(this.cube.length + this.depths[level]);
    while (level > 0 && this.kinds[level] !== FIRST_BRANCH) level--;
    if (level === 0) return false;
    const lit = trail.decisionAt(level);
    this.backtrack(level - 1);
    this.decide(lit ^ 1, LAST_BRANCH);
    return true;
  }

  private decide(lit: Lit, kind: number): void {
    const level = this.solver.trail.level + 1;
    this.kinds[level] = kind;
    this.depths[level] = this.depths[level - 1] + (kind === ONLY_BRANCH ? 0 : 1);
    this.solver.decide(lit);
    this.formula.pushLevel();
  }

  private backtrack(level: number): void {
    const from = this.solver.trail.level;
    this.solver.backtrack(level);
    this.retreatFrom(from);
  }

  /** Takes the subproblem back to the solver's level. */
  private retreatFrom(level: number): void {
    const { formula } = this;
    for (let left = level - this.solver.trail.level; left > 0; left--) formula.popLevel();
    this.forced.length = 0;
  }

  /** Assigns in the subproblem what the solver has assigned since. */
  private follow(): void {
    const { formula } = this;
    const { lits, size } = this.solver.trail;
    for (let at = formula.varCount - formula.freeCount; at < size; at++) formula.assign(lits[at]);
  }

  private sliceEnd(): number {
    this.formula.work = 0;
    return this.clock() + this.context.options.sliceWork;
  }

  private clock(): number {
    return this.formula.work + SOLVER_WORK * this.solver.work;
  }
}
