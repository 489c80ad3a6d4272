/**
 * Dynamic clause weighting, after NuWLS and SPB-MaxSAT. The walk descends while a flip sheds
 * penalty. At a local minimum the false clauses grow heavier, which fills the minimum in. Soft
 * clauses grow only while the cost is no better than the best, so the walk is pushed to and fro
 * across the border of the feasible region, where the good models lie. They grow all together, as
 * one constraint on the cost would. Without hard clauses that would change nothing, so there only
 * the false ones grow.
 */
import type { Assignment, Var } from '../../shared/problem/literals.js';
import type { WalkContext } from './options.js';
import type { Landscape } from './landscape.js';
import { Walk, type Walker } from './walk.js';

/** The step of a soft clause of mean weight. Penalties are whole, so that gains do not drift. */
const MEAN_STEP = 1024;
/** With no hard clause to satisfy first, penalties start this many steps up, true to the weights. */
const ALL_SOFT_HEAD_START = 100;
/** The factor by which the soft clauses grow together, on top of their step. */
const PRESSURE_GROWTH = 1.001;
/** In steps. It keeps sums of penalties whole in a double. */
const MAX_PRESSURE = 1e7;
/** Penalties that grow together take this many times as long to find their balance. */
const PRESSURE_STAMINA = 10;
const NO_VAR = -1;

export class Weighting implements Walker {
  readonly walk: Walk;
  readonly stamina: number;
  private readonly stepPerWeight: number;
  private readonly pressesAll: boolean;
  /** The penalty of every soft clause, in its own steps, if they grow together. */
  private pressure = 0;
  private hardStep = 0;
  private work = 0;

  constructor(
    private readonly context: WalkContext,
    private readonly landscape: Landscape,
  ) {
    const { count, weight } = landscape.objective;
    this.walk = new Walk(landscape);
    this.pressesAll = context.options.costPressure && count < landscape.problem.clauseCount;
    this.stamina = this.pressesAll ? PRESSURE_STAMINA : 1;
    this.stepPerWeight = (MEAN_STEP * count) / Math.max(1, weight);
  }

  restart(start: Assignment): Generator<void, void, void> {
    const { options, random } = this.context;
    const { problem, binding, objective } = this.landscape;
    // The best balance of hard and soft differs by problem, so each round tries another.
    const variation =
      this.walk.flips > 0 ? options.hardStepSpread ** (2 * random.fraction() - 1) : 1;
    this.hardStep = Math.ceil(MEAN_STEP * options.hardStep * variation);
    this.pressure = 0;
    const softSteps = objective.count === problem.clauseCount ? ALL_SOFT_HEAD_START : 0;
    return this.walk.moveTo(start, (clause) =>
      binding[clause] ? this.hardStep : softSteps * this.softStep(clause),
    );
  }

  run(budget: number): void {
    const { walk } = this;
    const { hurry } = this.context.options;
    const flipsBefore = walk.flips;
    this.work = 0;
    while (this.work < budget && walk.falseHard.size + walk.falseSoft.size > 0) {
      let variable = hurry && walk.bestCost === Infinity ? this.latestDescent() : NO_VAR;
      if (variable === NO_VAR) variable = this.sampleDescent();
      if (variable === NO_VAR) {
        this.raisePenalties();
        variable = this.escape();
      }
      this.work += walk.flip(variable);
    }
    this.context.counters.weightingFlips += walk.flips - flipsBefore;
  }

  private softStep(clause: number): number {
    return Math.ceil(this.landscape.problem.weights[clause] * this.stepPerWeight);
  }

  /**
   * While there are many flips that shed penalty, the one found last. Its clauses are still in the
   * cache, whereas on a large problem each sample is a miss.
   */
  private latestDescent(): Var {
    const { promising, gains } = this.walk;
    while (promising.size > this.context.options.samples) {
      const variable = promising.items[promising.size - 1];
      if (gains[variable] > 0) {
        this.context.counters.hurriedFlips++;
        return variable;
      }
      promising.remove(variable);
    }
    return NO_VAR;
  }

  /** The best of a few flips that shed penalty. */
  private sampleDescent(): Var {
    const { walk } = this;
    const { promising, gains } = walk;
    const { random, options } = this.context;
    let best = NO_VAR;
    const takesAll = promising.size <= options.samples;
    for (let left = Math.min(promising.size, options.samples); left > 0 && promising.size > 0;) {
      const variable = promising.items[takesAll ? left - 1 : random.below(promising.size)];
      const isStale = gains[variable] <= 0;
      if (isStale) promising.remove(variable);
      else if (best === NO_VAR || walk.prefers(variable, best)) best = variable;
      if (takesAll || !isStale) left--;
      this.work += 2;
    }
    return best;
  }

  private raisePenalties(): void {
    const { walk } = this;
    const { falseHard, falseSoft, penalties } = walk;
    const { options, counters } = this.context;
    counters.localMinima++;
    for (let i = 0; i < falseHard.size; i++) walk.addPenalty(falseHard.items[i], this.hardStep);
    this.work += 4 * falseHard.size;
    if (walk.cost < walk.bestCost) return;
    if (this.pressesAll) return this.raisePressure();
    for (let i = 0; i < falseSoft.size; i++) {
      const clause = falseSoft.items[i];
      const step = this.softStep(clause);
      if (penalties[clause] < options.softLimit * step) walk.addPenalty(clause, step);
    }
    this.work += 3 * falseSoft.size;
  }

  private raisePressure(): void {
    const { problem, binding } = this.landscape;
    if (this.pressure > MAX_PRESSURE) return;
    const rise = PRESSURE_GROWTH * (this.pressure + 1) - this.pressure;
    this.pressure += rise;
    for (let clause = problem.hardCount; clause < problem.clauseCount; clause++) {
      if (!binding[clause]) this.walk.addPenalty(clause, Math.round(rise * this.softStep(clause)));
    }
    this.work += 3 * (problem.clauseCount - problem.hardCount);
    this.context.counters.pressureRises++;
  }

  /** The best flip that satisfies a random false clause, a hard one if there is any. */
  private escape(): Var {
    const { walk } = this;
    const { random, options } = this.context;
    const { starts, lits } = this.landscape.problem;
    const clause = (walk.falseHard.size > 0 ? walk.falseHard : walk.falseSoft).sample(random);
    const start = starts[clause];
    const end = starts[clause + 1];
    if (random.chance(options.noise)) return lits[start + random.below(end - start)] >> 1;
    let best = lits[start] >> 1;
    for (let at = start + 1; at < end; at++) {
      if (walk.prefers(lits[at] >> 1, best)) best = lits[at] >> 1;
    }
    this.work += end - start;
    return best;
  }
}
