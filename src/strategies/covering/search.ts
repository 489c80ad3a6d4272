/** Depth-first branch and bound that takes a column first, and then excludes it. */
import type { Search } from '../../shared/engine/engine.js';
import { type Fork, SteppedTree } from '../../shared/engine/stepped-tree.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { type Assignment, isTrue, type Lit, positive } from '../../shared/problem/literals.js';
import { chooseColumn, NO_COLUMN } from './branching.js';
import { type Context, scaleFor } from './engine.js';
import { Lagrangian } from './lagrangian.js';
import { Matrix } from './matrix.js';

const WORK_PER_SLICE = 1_000_000;
/** The first multipliers are crude, and those of the root serve the whole tree. */
const ROOT_STEP_FACTOR = 5;

interface Branching extends Fork {
  /** The node's index in `matrices`, and its column. */
  readonly level: number;
  readonly column: number;
}

export const search = (context: Context): Search => searchTree(new CoverSearch(context), context);

class CoverSearch extends SteppedTree<Branching> {
  private readonly scale: number;
  /** The whole problem, less the columns that no better model has. */
  private readonly root: Matrix;
  /** One for the subtree, and one more for each column taken in it. */
  private readonly matrices = [new Matrix()];
  private readonly lagrangian: Lagrangian;
  /** The assignment that takes no column. */
  private readonly nothing: Assignment;
  /** The room at which the root was last bounded. */
  private rootRoom = Infinity;

  constructor(private readonly context: Context) {
    super(WORK_PER_SLICE);
    const { problem, features } = context;
    this.scale = scaleFor(features);
    this.root = Matrix.of(problem, this.scale);
    this.lagrangian = new Lagrangian(this.root, context);
    this.nothing = new Uint8Array(problem.varCount);
    for (const lit of problem.objectiveLits) this.nothing[lit >> 1] = (lit & 1) ^ 1;
    context.bounds.offerModel(this.nothing.map((value) => value ^ 1));
  }

  protected *walk(): Generator<number, void, void> {
    const { matrices, path } = this;
    if (!(yield* this.enterCube())) return void this.nextBranch();
    for (let level = 0; ;) {
      const matrix = matrices[level];
      const column = yield* this.visit(matrix);
      if (column !== NO_COLUMN) {
        const variable = matrix.variables[column];
        const decision = positive(variable) | this.nothing[variable];
        path.push({ level, column, decision, isOtherOpen: true });
        (matrices[++level] ??= new Matrix()).restrict(matrix, [column]);
        continue;
      }
      const open = this.nextBranch();
      if (!open) return;
      level = open.level;
      matrices[level].isExcluded[open.column] = 1;
    }
  }

  /** Sets up the first matrix, and says whether the subtree may hold a better model. */
  private *enterCube(): Generator<number, boolean, void> {
    const { root, lagrangian, context } = this;
    const room = this.roomIn(root);
    if (room < this.rootRoom && root.rowCount > 0) {
      this.rootRoom = room;
      yield* lagrangian.raise(root, room, ROOT_STEP_FACTOR * context.options.steps);
      context.bounds.raiseLower(Math.max(0, Math.ceil(lagrangian.bound / this.scale)));
    }
    const taken = this.takenBy([...this.cube]);
    if (taken.some((column) => root.isExcluded[column])) return false;
    const [first] = this.matrices;
    first.restrict(root, taken);
    const decided = new Set(this.cube.map((lit) => lit >> 1));
    for (let column = 0; column < first.columnCount; column++) {
      if (decided.has(first.variables[column])) first.isExcluded[column] = 1;
    }
    return true;
  }

  /** Closes the node, or returns the column to branch on. */
  private *visit(matrix: Matrix): Generator<number, number, void> {
    const { lagrangian } = this;
    const { options, counters } = this.context;
    counters.nodes++;
    yield 3 * matrix.size + 100;
    const room = this.roomIn(matrix);
    if (room >= 0 && matrix.rowCount === 0) this.offerCover();
    if (room < 0 || matrix.rowCount === 0) return NO_COLUMN;
    yield* lagrangian.raise(matrix, room, options.steps);
    const gap = room - lagrangian.bound;
    return gap < 0 ? NO_COLUMN : chooseColumn(matrix, lagrangian, gap);
  }

  /** The most that the rest of a better cover can cost. */
  private roomIn(matrix: Matrix): number {
    const { bounds } = this.context;
    bounds.poll();
    return (bounds.upper - 1) * this.scale - matrix.paid;
  }

  private offerCover(): void {
    const model = this.nothing.slice();
    for (const variable of this.takenBy(this.decisions())) model[variable] ^= 1;
    if (this.context.bounds.offerModel(model)) this.context.counters.models++;
  }

  private decisions(): Lit[] {
    return [...this.cube, ...this.path.map((branching) => branching.decision)];
  }

  private takenBy(decisions: readonly Lit[]): number[] {
    return decisions.filter((lit) => !isTrue(this.nothing, lit)).map((lit) => lit >> 1);
  }
}
