/** Depth-first branch and bound over the relaxation. */
import type { Search } from '../../shared/engine/engine.js';
import { type Lit, negative, NO_LIT, positive } from '../../shared/problem/literals.js';
import { type Fork, SteppedTree } from '../../shared/engine/stepped-tree.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { Bounding } from './bounding.js';
import type { SdpContext } from './engine.js';
import { QuadraticForm } from './quadratic-form.js';
import { Relaxation, type Snapshot } from './relaxation.js';
import { Rounding } from './rounding.js';
import { Trail } from './trail.js';

const WORK_PER_SLICE = 14_000_000;
const WORK_PER_NODE = 100_000;

interface Branching extends Fork {
  readonly trailSize: number;
  readonly snapshot: Snapshot;
}

export function* search(context: SdpContext): Search {
  const form = new QuadraticForm(context.problem);
  yield;
  return yield* searchTree(new SdpSearch(form, context), context);
}

class SdpSearch extends SteppedTree<Branching> {
  private readonly trail: Trail;
  private readonly relaxation: Relaxation;
  private readonly rounding: Rounding;
  private readonly bounding: Bounding;
  /** The start for a stolen subtree: of all nodes solved here, the one with the least fixed. */
  private shallowest: Snapshot | undefined;

  constructor(
    private readonly form: QuadraticForm,
    private readonly context: SdpContext,
  ) {
    super(WORK_PER_SLICE);
    this.trail = new Trail(context.problem);
    this.relaxation = new Relaxation(form, context);
    this.rounding = new Rounding(form, this.trail, this.relaxation, context);
    this.bounding = new Bounding(this.relaxation, this.rounding, context);
  }

  protected *walk(): Generator<number, void, void> {
    const { trail, path } = this;
    trail.undoTo(0);
    let isFeasible = this.assumeRoot() && this.cube.every((lit) => trail.assume(lit));
    for (;;) {
      this.context.counters.nodes++;
      yield WORK_PER_NODE;
      const decision = isFeasible ? yield* this.visit() : NO_LIT;
      if (decision !== NO_LIT) {
        path.push({
          trailSize: trail.size,
          snapshot: this.remember(),
          decision,
          isOtherOpen: true,
        });
      } else if (!this.backtrack()) return;
      isFeasible = trail.assume(path[path.length - 1].decision);
    }
  }

  /** Closes the current node and turns to the deepest open branch, if there is one. */
  private backtrack(): boolean {
    const branching = this.nextBranch();
    if (!branching) return false;
    this.trail.undoTo(branching.trailSize);
    return true;
  }

  /** Fixes what needs no branching. Every copy fixes the same, so no cube can disagree. */
  private assumeRoot(): boolean {
    const { trail } = this;
    const { problem, options, counters } = this.context;
    const { strengths } = this.form;
    let strongest = 0;
    for (let v = 0; v < problem.varCount; v++) {
      const isConstrained = trail.isInHardClause(positive(v)) || trail.isInHardClause(negative(v));
      if (strengths[v + 1] === 0 && !isConstrained) trail.assume(negative(v));
      if (strengths[v + 1] > strengths[strongest]) strongest = v + 1;
    }
    if (options.symmetry && problem.hardCount === 0 && this.form.isSymmetric && strongest > 0) {
      counters.symmetries++;
      trail.assume(positive(strongest - 1));
    }
    for (let clause = 0; clause < problem.hardCount; clause++) {
      const start = problem.starts[clause];
      if (problem.starts[clause + 1] === start + 1 && !trail.assume(problem.lits[start]))
        return false;
    }
    return true;
  }

  private remember(): Snapshot {
    const snapshot = this.relaxation.snapshot();
    const mostRows = this.shallowest?.spinOfRow.length ?? 0;
    if (snapshot.spinOfRow.length >= mostRows) this.shallowest = snapshot;
    return snapshot;
  }

  /** Closes the node, or returns the literal to branch on. */
  private *visit(): Generator<number, Lit, void> {
    const { relaxation, bounding, trail } = this;
    const { options, counters, problem } = this.context;
    if (trail.size === problem.varCount) {
      this.rounding.offerTrail();
      return NO_LIT;
    }
    const parent = this.path.at(-1);
    const start = options.warmStart ? (parent?.snapshot ?? this.shallowest) : undefined;
    if (start) counters.warmStarts++;
    relaxation.moveTo(trail.spins, start);
    if (yield* bounding.prunes(parent === undefined)) return NO_LIT;
    const decision = this.chooseBranch();
    if (!parent && this.cube.length === 0) yield* bounding.publishLowerBound();
    return decision;
  }

  /** The undecided vector that is held most stiffly: turning it either way costs the most. */
  private chooseBranch(): Lit {
    const { relaxation } = this;
    const { rowCount, spinOfRow } = relaxation.node;
    let best = 1;
    let bestScore = -Infinity;
    for (let row = 1; row < rowCount; row++) {
      const score = relaxation.kernel.stiffness[row] * (1.001 - relaxation.leaning(row) ** 2);
      if (score > bestScore) {
        best = row;
        bestScore = score;
      }
    }
    const variable = spinOfRow[best] - 1;
    return relaxation.leaning(best) < 0 ? negative(variable) : positive(variable);
  }
}
