/**
 * Depth-first branch and bound with an explicit stack. An engine supplies the formula, usually a
 * `Subproblem`, the bound and the branching rule.
 *
 * A stolen cube is not assigned at once. Its literals are taken as decisions without a second
 * branch, and each node on the way is bounded as usual, so the subtree starts with the kind of
 * transformations that its first owner had made.
 */
import { assert, CHECKED } from '../../shared/base/assert.js';
import type { Bounds } from '../../shared/board/bounds.js';
import { type Assignment, isTrue, type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { TreeSearch } from '../../shared/engine/tree-search.js';

/** What the search needs of the formula at a node; `Subproblem` describes each member. */
export interface NodeFormula {
  readonly varCount: number;
  readonly cost: number;
  readonly model: Assignment;
  work: number;
  isFree(lit: Lit): boolean;
  assign(lit: Lit): void;
  pushLevel(): void;
  popLevel(): void;
  restoreSpare(): void;
  enterCube(cube: Int32Array): void;
  replay(lit: Lit): void;
  holdsWitness(): boolean;
  costOf?(model: Assignment): number;
}

export interface NodeSolver {
  /**
   * A lower bound for the current node; `upper` or more closes it. It may assign variables and
   * change weights, provided that the optimum stays the same whenever it is below `upper`, and that
   * no model gets cheaper. Spare weight is restored afterwards.
   */
  bound(upper: number, isRoot: boolean): number;
  /**
   * The free literal to try first, or `NO_LIT` if only the empty clause has any weight left.
   * It is called straight after a `bound` that left the node open.
   */
  branch(): Lit;
  /** For work that is too costly for every node. */
  afterSlice?(): void;
}

const WORK_PER_NODE = 100;

export class DepthFirstSearch implements TreeSearch {
  private readonly bounds: Bounds;
  private readonly counters: { nodes: number };
  private readonly sliceWork: number;

  private cube: Int32Array = new Int32Array(0);
  /** How many literals of the cube are assigned. */
  private replayed = 0;
  /** The number of decisions under the cube. */
  private depth = 0;
  /** By decision: its literal, whether the other branch is still due, and the bound above it. */
  private readonly decisions: Int32Array;
  private readonly pending: Uint8Array;
  private readonly parentBounds: Float64Array;
  private readonly closed = new Float64Array(1);

  constructor(
    private readonly formula: NodeFormula,
    private readonly solver: NodeSolver,
    context: { bounds: Bounds; counters: { nodes: number }; options: { sliceWork: number } },
  ) {
    this.bounds = context.bounds;
    this.counters = context.counters;
    this.sliceWork = context.options.sliceWork;
    this.decisions = new Int32Array(formula.varCount);
    this.pending = new Uint8Array(formula.varCount);
    this.parentBounds = new Float64Array(formula.varCount);
  }

  enter(cube: Int32Array): void {
    assert(this.depth === 0, 'a subtree is closed before the next is entered');
    this.cube = cube;
    this.replayed = 0;
    this.formula.enterCube(cube);
  }

  advance(): boolean {
    const { formula } = this;
    let open = true;
    for (formula.work = 0; open && formula.work < this.sliceWork; formula.work += WORK_PER_NODE)
      open = this.descend() || this.backtrack();
    this.solver.afterSlice?.();
    return !open;
  }

  splitOff(cube: Int32Array): number {
    const level = this.pending.subarray(0, this.depth).indexOf(1);
    const length = this.cube.length + level + 1;
    if (level < 0 || length > cube.length) return 0;
    this.pending[level] = 0;
    cube.set(this.cube);
    cube.set(this.decisions.subarray(0, level + 1), this.cube.length);
    cube[length - 1] ^= 1;
    return length;
  }

  closedFraction(): number {
    return this.closed[0];
  }

  /** Bounds the current node and moves to its first child. False if the node is closed. */
  private descend(): boolean {
    const { formula, bounds, depth } = this;
    this.counters.nodes++;
    bounds.poll();
    const heldWitness = CHECKED && formula.holdsWitness();
    assert(!heldWitness || this.admits(formula.cost), 'the cost of a node admits its witness');
    if (formula.cost >= bounds.upper) return false;
    const isRoot = depth === 0 && this.replayed === 0;
    const bound = this.solver.bound(bounds.upper, isRoot);
    formula.restoreSpare();
    assert(!heldWitness || this.admits(bound), 'the bound of a node admits its witness');
    if (bound >= bounds.upper) return false;
    assert(this.keepsCostOfWitness(), 'a transformation keeps the cost of the witness');
    if (this.replayed < this.cube.length) return this.replayNext();
    if (isRoot) bounds.raiseLower(bound);

    const lit = this.solver.branch();
    if (lit === NO_LIT) {
      bounds.offerModel(formula.model);
      assert(bounds.upper <= formula.cost, 'a leaf costs no less than its model');
      return false;
    }
    this.pending[depth] = 1;
    this.parentBounds[depth] = bound;
    this.decide(lit);
    return true;
  }

  /** Dominance within a bound may discard the witness, but it keeps a model that is as good. */
  private admits(bound: number): boolean {
    const witness = this.bounds.witness!;
    return bound <= witness.cost || !witness.isBinding;
  }

  private keepsCostOfWitness(): boolean {
    const { formula } = this;
    if (!formula.costOf || !formula.holdsWitness()) return true;
    const { values, cost } = this.bounds.witness!;
    return formula.costOf(values) === Number(cost);
  }

  private replayNext(): boolean {
    const { formula } = this;
    const lit = this.cube[this.replayed++];
    if (!formula.isFree(lit)) return isTrue(formula.model, lit);
    formula.replay(lit);
    return true;
  }

  /** Moves from a closed node to the next open one. False if the subtree has none. */
  private backtrack(): boolean {
    const { formula } = this;
    this.countClosed(this.depth);
    while (this.depth > 0) {
      const level = --this.depth;
      formula.popLevel();
      if (this.pending[level] === 0) continue;
      this.pending[level] = 0;
      if (this.parentBounds[level] < this.bounds.upper) {
        this.decide(this.decisions[level] ^ 1);
        return true;
      }
      this.countClosed(level + 1);
    }
    formula.popLevel();
    return false;
  }

  private decide(lit: Lit): void {
    this.decisions[this.depth++] = lit;
    this.formula.pushLevel();
    this.formula.assign(lit);
  }

  private countClosed(depth: number): void {
    this.closed[0] += 2 ** -(this.cube.length + depth);
  }
}
