/**
 * Large-neighbourhood search with the SAT kernel. A move insists on a few false soft clauses, keeps
 * as many of the true ones as those allow, and then adds what else fits. It suits encodings in
 * which a small change of plan takes a long chain of flips.
 */
import { nextFalsified } from '../../shared/problem/formula.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import { GreedySolver, type Progress } from './greedy-solver.js';
import type { Method } from './time-sharing.js';

const NO_ORDER = new Int32Array(0);
const MOVES_PER_RANKING = 4;

export function* searchNeighbourhoods(context: Context): Method {
  const { problem, options, counters, bounds } = context;
  const solver = new GreedySolver(context);
  yield* solver.load();
  const current = new Current(context);
  const boardModel = new Uint8Array(problem.varCount);
  let seenUpper = Infinity;
  let hasPublished = false;

  function* solve(order: Int32Array, conflicts: number): Generator<boolean, Progress, void> {
    solver.begin(order, conflicts);
    for (;;) {
      const progress = solver.advance();
      counters.conflicts = solver.conflicts;
      if (progress !== 'paused') return progress;
      yield hasPublished;
      hasPublished = false;
    }
  }

  for (;;) {
    bounds.poll();
    if (options.adoption && bounds.upper < seenUpper && bounds.readBestModel(boardModel)) {
      current.consider(boardModel, true);
      seenUpper = bounds.upper;
    }
    const hasModel = current.cost < Infinity;
    if (hasModel && options.guidedPhases) {
      solver.guideTo(current.model);
      counters.guidedMoves++;
    }

    counters.moves++;
    let progress = yield* solve(hasModel ? current.nextOrder() : NO_ORDER, options.moveConflicts);
    // The order was too much to ask, but the phases that it left behind still lean its way.
    if (progress === 'out-of-conflicts') progress = yield* solve(NO_ORDER, options.moveConflicts);
    if (progress === 'unsatisfiable') return bounds.raiseLower(Infinity);
    if (progress !== 'model') continue;
    current.consider(solver.model, false);
    if (current.cost < bounds.upper && bounds.offerModel(current.model)) {
      seenUpper = bounds.upper;
      hasPublished = true;
    }
  }
}

/** The model that moves start from. Soft clauses are counted from 0 here. */
class Current {
  readonly model: Assignment;
  cost = Infinity;

  private falsified: number[] = [];
  private readonly isFalse: Uint8Array;
  /** The soft clauses, heavy ones first but with some noise. */
  private readonly ranking: Int32Array;
  private readonly order: Int32Array;
  private moves = 0;
  private rejections = 0;

  constructor(private readonly context: Context) {
    const { varCount, clauseCount, hardCount } = context.problem;
    this.model = new Uint8Array(varCount);
    this.isFalse = new Uint8Array(clauseCount - hardCount);
    this.ranking = Int32Array.from(this.isFalse.keys());
    this.order = new Int32Array(this.ranking.length + context.options.moveSize);
  }

  /** Moves to `model` if it is no worse, or if so many were worse that a step back is due. */
  consider(model: Assignment, isForced: boolean): void {
    const { problem, options } = this.context;
    const { clauseCount, hardCount, weights } = problem;
    const falsified: number[] = [];
    let cost = 0;
    let clause = hardCount - 1;
    while ((clause = nextFalsified(problem, model, clause + 1)) < clauseCount) {
      falsified.push(clause - hardCount);
      cost += weights[clause];
    }
    if (cost < this.cost) this.rejections = 0;
    else if (cost > this.cost && !isForced) {
      if (++this.rejections <= options.movePatience * this.falsified.length) return;
      this.rejections = 0;
    }
    this.model.set(model);
    this.cost = cost;
    this.falsified = falsified;
    this.isFalse.fill(0);
    for (const soft of falsified) this.isFalse[soft] = 1;
  }

  /** A few false clauses, then the true ones, then the false ones. */
  nextOrder(): Int32Array {
    const { order, ranking, isFalse, falsified } = this;
    const { random, options } = this.context;
    if (this.moves++ % MOVES_PER_RANKING === 0) this.rank();
    // Now and then, and first of all, the ranking alone makes a fresh start.
    if (Number.isInteger(Math.log2(this.moves) / 3)) return ranking;
    const insisted = Math.min(falsified.length, 1 + random.below(options.moveSize));
    for (let i = 0; i < insisted; i++) order[i] = falsified[random.below(falsified.length)];
    let trueAt = insisted;
    let falseAt = insisted + ranking.length - falsified.length;
    for (let i = 0; i < ranking.length; i++) {
      order[isFalse[ranking[i]] ? falseAt++ : trueAt++] = ranking[i];
    }
    return order.subarray(0, falseAt);
  }

  private rank(): void {
    const { problem, features, random } = this.context;
    if (features.minWeight === features.maxWeight) return random.shuffle(this.ranking);
    const keys = problem.weights.slice(problem.hardCount);
    for (let soft = 0; soft < keys.length; soft++) keys[soft] *= 1 + random.fraction();
    this.ranking.sort((a, b) => keys[b] - keys[a]);
  }
}
