/** The semidefinite relaxation of the current node: its vectors, its cuts and their multipliers. */
import type { Random } from '../../shared/base/random.js';
import type { Problem } from '../../shared/problem/problem.js';
import { provesAbove } from './certificate.js';
import { CUTS_PER_ROW, MAX_EQUATIONS, type SdpContext } from './engine.js';
import { createKernel, type Kernel } from './kernel.js';
import { type QuadraticForm, spinOf } from './quadratic-form.js';
import { Subproblem } from './subproblem.js';
import { highOf, lowOf, middleOf, Triangles } from './triangles.js';

const SWEEPS_PER_ROUND = 14;
const POLISH_SWEEPS = 16;
const OVER_RELAXATION = 1.7;
/** In the kernel's units. A node that is nearly pruned weakens it, and its children restore it. */
const FULL_BARRIER = 0.4;
const BARRIER_DECAY = 0.85;
const BARRIER_RECOVERY = 1.3;
const NEW_CUTS_PER_ROW = 5;
const LEAST_VIOLATION = 0.03;
const NOISE = 0.02;

/** What a node hands down to its children. */
export interface Snapshot {
  readonly spinOfRow: Int32Array;
  readonly literalOfSpin: Int32Array;
  readonly vectors: Float32Array;
  readonly cutKeys: Int32Array;
  readonly multipliers: Float32Array;
  readonly barrier: number;
}

/** Its generators yield the work done, in multiplications or their like. */
export class Relaxation {
  readonly node: Subproblem;
  readonly kernel: Kernel;
  private readonly triangles: Triangles;
  /** The cost that 1 stands for in the kernel, so that step sizes suit any weights. */
  readonly unit: number;
  private readonly problem: Problem;
  private readonly random: Random;
  private edgeCount = 0;
  private barrier = FULL_BARRIER;

  constructor(
    form: QuadraticForm,
    private readonly context: SdpContext,
  ) {
    const { spinCount, pairs, couplings } = form;
    this.problem = context.problem;
    this.random = context.random;
    const maxCuts = CUTS_PER_ROW * spinCount + Math.min(this.problem.hardCount, MAX_EQUATIONS);
    this.kernel = createKernel(spinCount, pairs.length / 2 + spinCount, maxCuts);
    this.node = new Subproblem(form, this.kernel);
    this.triangles = new Triangles(this.kernel);
    const squares = couplings.reduce((sum, coupling) => sum + coupling * coupling, 0);
    this.unit = Math.sqrt(squares / spinCount) / 4 || 1;
  }

  /** Moves to the node with these spins, and starts from what was found at another. */
  moveTo(spins: Int8Array, start: Snapshot | undefined): void {
    this.node.restrictTo(spins);
    this.placeVectors(start);
    const inherited = start ? start.barrier * BARRIER_RECOVERY : FULL_BARRIER;
    this.barrier = this.context.options.barrier ? Math.min(FULL_BARRIER, inherited) : 0;
    this.triangles.clear();
    if (this.context.options.hardEquations) this.addEquations();
    if (start) this.inheritCuts(start);
    this.link();
  }

  snapshot(): Snapshot {
    const { node, kernel, triangles } = this;
    return {
      barrier: this.barrier,
      spinOfRow: node.spinOfRow.slice(0, node.rowCount),
      literalOfSpin: node.literalOfSpin.slice(),
      vectors: kernel.vectors.slice(0, node.rowCount * kernel.rank),
      cutKeys: kernel.cutKeys.slice(0, triangles.count),
      multipliers: kernel.multipliers.slice(0, triangles.count),
    };
  }

  /** A round of sweeps. Returns the value reached, which is near the bound but no bound itself. */
  *improve(): Generator<number, number, void> {
    const { kernel, barrier } = this;
    const { options, counters } = this.context;
    for (let sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) {
      if (barrier > 0 && sweep % 2 === 0) {
        kernel.updateBarrier(barrier);
        counters.barrierUpdates++;
      }
      // The prices swing about their best values, so their mean makes a better certificate.
      kernel.iterate(options.polishing ? 1 / (sweep + 1) : 1, barrier > 0);
      yield this.sweepWork();
    }
    counters.sweeps += SWEEPS_PER_ROUND;
    return this.node.constant + this.unit * kernel.lagrangian();
  }

  /** About how far the barrier holds the value above what can be proved. */
  barrierGap(): number {
    return (this.unit * this.barrier * Math.min(this.kernel.rank, this.node.rowCount)) / 2;
  }

  weakenBarrier(): void {
    this.barrier *= BARRIER_DECAY;
  }

  /** Trades the cuts that have gone slack for violated ones. Returns the work done. */
  renewCuts(): number {
    const { kernel, triangles, node } = this;
    const { found } = kernel;
    triangles.dropSlack();
    const limit = Math.min(triangles.room, NEW_CUTS_PER_ROW * node.rowCount);
    const kept = triangles.count;
    for (let at = 0, end = 3 * kernel.separate(limit, LEAST_VIOLATION); at < end; at += 3) {
      triangles.add(found[at], found[at + 1], found[at + 2], 0, false);
    }
    this.context.counters.triangles += triangles.count - kept;
    this.link();
    return (
      node.rowCount * (this.edgeCount + 16 * node.rowCount) +
      300 * (this.edgeCount + triangles.count)
    );
  }

  /** Prepares the dual solution for `provesAbove`. */
  *polish(): Generator<number, void, void> {
    if (!this.context.options.polishing) return;
    const { kernel } = this;
    this.context.counters.polishes++;
    kernel.beginPolish();
    for (let left = POLISH_SWEEPS; left > 0; left--) {
      // Plain sweeps at the end settle what over-relaxation has left swinging.
      kernel.polish(left > 2 ? OVER_RELAXATION : 1);
      yield this.sweepWork() / 2;
    }
    kernel.endPolish();
  }

  /** Whether every model of the node provably costs more than `cutoff`. */
  provesAbove(cutoff: number): Generator<number, boolean, void> {
    this.context.counters.certificates++;
    return provesAbove(cutoff, this.node, this.kernel, this.triangles.count, this.unit);
  }

  /** The inner product of a row's vector with the one that stands for true. */
  leaning(row: number): number {
    const { vectors, rank } = this.kernel;
    let sum = 0;
    for (let axis = 0; axis < rank; axis++) sum += vectors[axis] * vectors[row * rank + axis];
    return sum;
  }

  private sweepWork(): number {
    const { rank } = this.kernel;
    return 2 * rank * (this.edgeCount + rank * this.node.rowCount) + 32 * this.triangles.count;
  }

  private link(): void {
    const { rowCount, termCount } = this.node;
    this.edgeCount = this.kernel.link(rowCount, termCount, this.triangles.count, 1 / this.unit);
  }

  /** Adds noise, without which the vectors could never leave the space that they span. */
  private placeVectors(start: Snapshot | undefined): void {
    const { vectors, rank } = this.kernel;
    const { rowCount, spinOfRow } = this.node;
    for (let row = 0; row < rowCount; row++) {
      const source = start ? start.literalOfSpin[spinOfRow[row]] : 0;
      const isKnown = start !== undefined && (source > 1 || row === 0);
      for (let axis = 0; axis < rank; axis++) {
        vectors[row * rank + axis] = isKnown
          ? start.vectors[(source >> 1) * rank + axis]
          : (this.random.fraction() - 0.5) * Math.sqrt(12 / rank);
      }
      vectors[row * rank + this.random.below(rank)] += NOISE;
    }
    this.kernel.stopVectors(rowCount);
  }

  /** Each hard clause that is down to two literals. */
  private addEquations(): void {
    const { hardCount, starts, lits } = this.problem;
    const { literalOfSpin } = this.node;
    const { triangles } = this;
    for (let clause = 0; clause < hardCount && triangles.count < MAX_EQUATIONS; clause++) {
      let open = 0;
      let first = 0;
      let last = 0;
      for (let at = starts[clause]; at < starts[clause + 1] && open <= 2; at++) {
        const literal = literalOfSpin[spinOf(lits[at])] ^ (lits[at] & 1);
        if (literal === 0) open = 3;
        else if (literal > 1 && open++ === 0) first = literal;
        else if (literal > 1) last = literal;
      }
      if (open === 2) triangles.add(0, first ^ 1, last ^ 1, 0, true);
    }
    this.context.counters.equations += triangles.count;
  }

  /** A cut on a spin that is now fixed lives on as a cut on row 0. */
  private inheritCuts({ spinOfRow, cutKeys, multipliers }: Snapshot): void {
    const { literalOfSpin } = this.node;
    const renamed = (old: number): number => literalOfSpin[spinOfRow[old >> 1]] ^ (old & 1);
    for (let cut = 0; cut < cutKeys.length; cut++) {
      const key = cutKeys[cut];
      if (multipliers[cut] === 0) continue;
      const low = renamed(lowOf(key));
      this.triangles.add(
        low,
        renamed(middleOf(key)),
        renamed(highOf(key)),
        multipliers[cut],
        false,
      );
    }
  }
}
