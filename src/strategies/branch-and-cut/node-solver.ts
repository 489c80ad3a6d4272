/** The work at one node: propagate, bound, fix and cut, until it is closed or has to be split. */
import type { Formulation } from '../../kernels/lp/formulation.js';
import { type Row, rowOver } from '../../kernels/lp/linear-model.js';
import { type Lit, negate, negative, NO_LIT, positive } from '../../shared/problem/literals.js';
import { Branching } from './branching.js';
import type { CliqueSeparator } from './cliques.js';
import { CutPool } from './cut-pool.js';
import { type DualBound, FREE } from './dual-bound.js';
import type { Context } from './engine.js';
import type { Node } from './frontier.js';
import type { Oracle, Slices } from './oracle.js';
import { Path } from './path.js';
import type { Relaxation } from './relaxation.js';

/** Cutting stops once `rounds` of it close less than `share` of the gap. */
const AT_ROOT = { rounds: 10, share: 0.01 };
const BELOW_ROOT = { rounds: 1, share: 0.1 };
const NODES_PER_ROUNDING = 20;
const CONFLICTS_PER_ROUNDING = 100;

export class NodeSolver {
  readonly root: Node = { parent: undefined, lits: [], distance: 0, bound: 0 };

  private readonly path: Path;
  private readonly pool: CutPool;
  private readonly branching: Branching;
  /** The root's last bound fixes more each time that the cutoff falls. */
  private rootFixing: { bound: DualBound; cutoff: number } | undefined;

  constructor(
    private readonly program: Formulation,
    private readonly relaxation: Relaxation,
    private readonly oracle: Oracle,
    private readonly cliques: CliqueSeparator | undefined,
    private readonly context: Context,
  ) {
    this.path = new Path(program, oracle, context);
    this.pool = new CutPool(relaxation);
    this.branching = new Branching(program.varCount, relaxation, context);
    const { rows } = program.model;
    const isEquation = (row: Row): boolean => row.lower === row.upper;
    relaxation.addRows(rows.filter(isEquation));
    this.pool.add(rows.filter((row) => !isEquation(row)));
  }

  /** Pre: the parent was the last node visited. */
  childOf(parent: Node, lit: Lit): Node {
    return { parent, lits: [lit], distance: 1 - this.relaxation.valueOf(lit), bound: parent.bound };
  }

  /** Closes the node and returns `NO_LIT`, or returns the literal to branch on. */
  *visit(node: Node): Slices<Lit> {
    const { relaxation, oracle, path } = this;
    const inherited = node.bound;
    yield* this.refixRoot();
    for (let isFirst = true; ; isFirst = false) {
      const isOpen = yield* this.cutUntilStalled(node);
      if (isFirst && node.parent) {
        const reached = isOpen ? node.bound : this.cutoff() + 1;
        this.branching.record(node.lits[0], node.distance, reached - inherited);
      }
      if (!isOpen) return NO_LIT;

      const rounded = this.rounded();
      oracle.prefer(rounded);
      if (this.context.counters.nodes % NODES_PER_ROUNDING === 1) {
        yield* oracle.solve(path.given, CONFLICTS_PER_ROUNDING);
      }
      const branch = yield* this.branching.choose(path.fixings, this.cutoff());
      if (branch !== NO_LIT) return branch;

      // Whether a whole solution is a model is for the SAT solver to say. If the bound then falls
      // short of closing the node, branching goes on until nothing is left to choose.
      const core = yield* oracle.solve(rounded, Infinity);
      if (core) relaxation.addRows([rowOver(core.map(negate), { least: 1 })]);
      if (node.bound > this.cutoff()) return NO_LIT;
      const free = (core ?? rounded).find((lit) => path.isFree(lit)) ?? NO_LIT;
      if (!core || free === NO_LIT || !relaxation.isSolved) return free;
    }
  }

  /** Raises the node's bound, and says whether it is still open. */
  private *cutUntilStalled(node: Node): Slices<boolean> {
    const { relaxation, path } = this;
    const { bounds, counters } = this.context;
    const { rounds, share } = node.parent ? BELOW_ROOT : AT_ROOT;
    const history: number[] = [];
    for (;;) {
      if (node.bound > this.cutoff() || !(yield* path.enter(node))) return false;
      yield* relaxation.solve(path.fixings, this.cutoff());
      const { bound } = relaxation;
      // Rows leave only as the bound rises, or the same ones could come and go for ever.
      if (bound.value > node.bound) this.pool.add(relaxation.removeSlackRows());
      node.bound = Math.max(node.bound, bound.value);
      const cutoff = this.cutoff();
      if (node.bound === Infinity || node.bound > cutoff) return false;
      path.fixByReducedCosts(node, bound, cutoff);
      if (!node.parent) {
        this.rootFixing = { bound, cutoff };
        if (node.bound > bounds.lower) bounds.raiseLower(Math.ceil(node.bound));
      }
      if (!relaxation.isSolved) return true;

      let cuts = this.takeKnownCuts();
      if (cuts.length === 0) {
        const gain = node.bound - (history.at(-rounds) ?? -Infinity);
        const gap = Math.min(cutoff - node.bound, Math.max(1, node.bound));
        if (gain <= share * gap) return true;
        history.push(node.bound);
        cuts = this.cliques?.separate() ?? [];
        counters.cliqueCuts += cuts.length;
      }
      if (cuts.length === 0) return true;
      relaxation.addRows(cuts);
    }
  }

  private takeKnownCuts(): Row[] {
    const received = this.oracle.received.splice(0);
    this.context.counters.importedCores += received.length;
    this.pool.add(received.map((clause) => rowOver(clause, { least: 1 })));
    return this.pool.takeViolated();
  }

  private *refixRoot(): Slices {
    const { root, rootFixing, path } = this;
    const cutoff = this.cutoff();
    if (!rootFixing || cutoff === rootFixing.cutoff) return;
    rootFixing.cutoff = cutoff;
    if (yield* path.enter(root)) path.fixByReducedCosts(root, rootFixing.bound, cutoff);
  }

  /** The most that a model worth finding can cost. */
  private cutoff(): number {
    const { bounds } = this.context;
    bounds.poll();
    return bounds.upper - 1;
  }

  /** For each variable, the literal that is fixed or else the one nearer to true. */
  private rounded(): Lit[] {
    const { fixings } = this.path;
    return Array.from({ length: this.program.varCount }, (_, column) => {
      const value = fixings[column] === FREE ? this.relaxation.values[column] : fixings[column];
      return value > 0.5 ? positive(column) : negative(column);
    });
  }
}
