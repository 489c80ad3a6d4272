/** Depth-first branch and bound over the relaxation. */
import type { Search } from '../../shared/engine/engine.js';
import { type Lit, negative, NO_LIT, positive } from '../../shared/problem/literals.js';
import { searchTree, type TreeSearch } from '../../shared/engine/tree-search.js';
import { Bounding } from './bounding.js';
import type { SdpContext } from './engine.js';
import { QuadraticForm } from './quadratic-form.js';
import { Relaxation, type Snapshot } from './relaxation.js';
import { Rounding } from './rounding.js';
import { Trail } from './trail.js';

const WORK_PER_SLICE = 14_000_000;
const WORK_PER_NODE = 100_000;

/** A node that was split. */
interface Branching {
  readonly trailSize: number;
  readonly snapshot: Snapshot;
  /** The branch being searched. */
  decision: Lit;
  isOtherOpen: boolean;
}

export function* search(context: SdpContext): Search {
  const form = new QuadraticForm(context.problem);
  yield;
  return yield* searchTree(new SdpSearch(form, context), context);
}

class SdpSearch implements TreeSearch {
  private readonly trail: Trail;
  private readonly relaxation: Relaxation;
  private readonly rounding: Rounding;
  private readonly bounding: Bounding;
  private readonly path: Branching[] = [];
  private cube: Int32Array = new Int32Array(0);
  private steps: Generator<number, void, void> | undefined;
  /** The start for a stolen subtree: of all nodes solved here, the one with the least fixed. */
  private shallowest: Snapshot | undefined;
  private closed = 0;

  constructor(
    private readonly form: QuadraticForm,
    private readonly context: SdpContext,
  ) {
    this.trail = new Trail(context.problem);
    this.relaxation = new Relaxation(form, context);
    this.rounding = new Rounding(form, this.trail, this.relaxation, context);
    this.bounding = new Bounding(this.relaxation, this.rounding, context);
  }

  enter(cube: Int32Array): void {
    this.cube = cube;
    this.steps = this.walk();
  }

  advance(): boolean {
    for (let work = 0; work < WORK_PER_SLICE;) {
      const step = this.steps!.next();
      if (step.done) return true;
      work += step.value;
    }
    return false;
  }

  splitOff(cube: Int32Array): number {
    const { path } = this;
    const depth = path.findIndex((branching) => branching.isOtherOpen);
    const length = this.cube.length + depth + 1;
    if (depth < 0 || length > cube.length) return 0;
    cube.set(this.cube);
    for (let at = 0; at <= depth; at++) cube[this.cube.length + at] = path[at].decision;
    cube[length - 1] ^= 1;
    path[depth].isOtherOpen = false;
    return length;
  }

  closedFraction(): number {
    return this.closed;
  }

  private *walk(): Generator<number, void, void> {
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
    const { path } = this;
    this.closed += 2 ** -(this.cube.length + path.length);
    while (path.length > 0 && !path[path.length - 1].isOtherOpen) path.pop();
    const branching = path.at(-1);
    if (!branching) return false;
    branching.decision ^= 1;
    branching.isOtherOpen = false;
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
