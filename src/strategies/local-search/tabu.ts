/**
 * Robust tabu search, as in IRoTS (Smyth, Hoos and Stützle). Each step takes the best flip among
 * the variables that were not flipped lately, so the walk climbs out of a local minimum instead of
 * falling back in. The tenure keeps changing, so that no cycle of one length can hold the walk.
 */
import type { Assignment, Var } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Context } from './engine.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { Walk, type Walker } from '../../kernels/local/walk.js';

/** A variable left alone for this many steps per variable is flipped whatever that costs. */
const NEGLECT = 10;

/** More than any one flip can gain in soft weight. */
function hardPenalty({ varCount, clauseCount, hardCount, starts, lits, weights }: Problem): number {
  const stakes = new Float64Array(2 * varCount);
  let most = 0;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      most = Math.max(most, (stakes[lits[at]] += weights[clause]));
    }
  }
  return most + 1;
}

export class Tabu implements Walker {
  readonly walk: Walk;
  /** The penalty now, above the least of this round. */
  private excess = 0;
  private tenure = 0;
  private stepsAtTenure = 0;

  constructor(
    private readonly context: Context,
    private readonly landscape: Landscape,
  ) {
    this.walk = new Walk(landscape);
  }

  restart(start: Assignment): Generator<void, void, void> {
    const { problem } = this.landscape;
    const hard = hardPenalty(problem);
    this.excess = 0;
    return this.walk.moveTo(start, (clause) => Math.min(hard, problem.weights[clause]));
  }

  run(budget: number): void {
    const { walk } = this;
    const { varCount } = this.landscape.problem;
    let steps = 0;
    for (let work = 0; work < budget && varCount > 0; steps++) {
      if (this.stepsAtTenure-- === 0) this.drawTenure();
      const variable = this.choose();
      this.excess = Math.max(0, this.excess - walk.gains[variable]);
      work += walk.flip(variable) + (varCount >> 2);
    }
    this.context.counters.tabuFlips += steps;
  }

  private drawTenure(): void {
    const { varCount } = this.landscape.problem;
    const { random, options } = this.context;
    const mean = varCount * options.tabuTenure + 4;
    this.tenure = Math.min(varCount - 1, (mean * (0.75 + random.fraction() / 2)) | 0);
    this.stepsAtTenure = varCount;
  }

  /** The best flip that is allowed, the oldest among equals. A new low lifts the tabu. */
  private choose(): Var {
    const { gains, flippedAt, flips } = this.walk;
    const allowedUntil = Math.max(0, flips - this.tenure);
    const neglectedUntil = flips - NEGLECT * gains.length;
    const aspiration = this.excess;
    let chosen = 0;
    let chosenGain = -Infinity;
    for (let variable = 0; variable < gains.length; variable++) {
      const gain = gains[variable];
      const at = flippedAt[variable];
      if (at < neglectedUntil) return variable;
      if (gain < chosenGain || (at > allowedUntil && gain <= aspiration)) continue;
      if (gain > chosenGain || at < flippedAt[chosen]) {
        chosen = variable;
        chosenGain = gain;
      }
    }
    return chosen;
  }
}
