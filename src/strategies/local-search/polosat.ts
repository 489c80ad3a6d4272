/**
 * Polosat (Nadel): a local search whose moves are SAT calls. A move insists on soft clauses that the
 * current model falsifies. Its phases are those of TORC: a decision satisfies a soft literal, and
 * otherwise copies the model. It suits encodings in which a small change of plan takes many flips.
 */
import type { Answer } from '../../kernels/cdcl/sat-solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import type { Context } from './engine.js';
import { GreedySolver } from './greedy-solver.js';
import { Solution } from './solution.js';
import type { Method } from './time-sharing.js';

const NO_ORDER = new Int32Array(0);
const MOVES_PER_RANKING = 4;
/** The heaviest soft literal starts a free search as active as after this many conflicts. */
const SOFT_ACTIVITY = 100;

export function* polosat(context: Context, landscape: Landscape): Method {
  const solver = new GreedySolver(context);
  yield* solver.load();
  yield* new Polosat(solver, context, landscape).run();
}

class Polosat {
  private readonly current: Solution;
  private readonly found: Solution;
  /** The false soft clauses that no model of this pass has satisfied yet. */
  private untried: number[] = [];
  /** The soft clauses, heavy ones first but with some noise. */
  private readonly ranking: Int32Array;
  private readonly order: Int32Array;
  private moves = 0;
  private rejections = 0;

  constructor(
    private readonly solver: GreedySolver,
    private readonly context: Context,
    landscape: Landscape,
  ) {
    const { hardCount, objectiveLits } = context.problem;
    this.current = new Solution(landscape);
    this.found = new Solution(landscape);
    this.ranking = objectiveLits.map((_, soft) => hardCount + soft);
    this.order = new Int32Array(objectiveLits.length + context.options.moveSize);
  }

  *run(): Method {
    const { solver, current } = this;
    const { options, counters, bounds } = this.context;
    for (let seenUpper = Infinity; ;) {
      bounds.poll();
      if (options.adoption && bounds.upper < seenUpper && current.moveToBest(bounds)) {
        seenUpper = bounds.upper;
        this.rejections = 0;
      }
      counters.moves++;
      const hasModel = current.cost < Infinity;
      const answer = yield* hasModel ? this.move() : solver.solve(NO_ORDER, options.moveConflicts);
      if (answer === 'unsat') return bounds.raiseLower(Infinity);
      if (answer === 'unknown') continue;
      this.judgeModel();
      if (current.cost < bounds.upper && bounds.offerModel(current.model)) {
        seenUpper = bounds.upper;
        yield true;
      }
    }
  }

  /**
   * Deciding all the soft literals in order keeps most of what the model has, but may ask for too
   * much. So after some conflicts the kernel chooses its own variables, soft ones first.
   */
  private *move(): Slices<Answer> {
    const { solver, order } = this;
    const { problem, features, options, counters, random } = this.context;
    const { branching } = solver.kernel;
    if (options.guidedPhases) {
      branching.phases.guideToAll(this.current.model);
      for (const lit of problem.objectiveLits) branching.phases.guideTo(lit);
      counters.guidedMoves++;
    }
    const insisted = this.insist();
    const patience = options.moveConflicts ** random.fraction();
    const answer = yield* solver.solve(this.orderAfter(insisted), patience);
    if (answer !== 'unknown') return answer;

    problem.objectiveLits.forEach((lit, soft) => {
      const importance = problem.weights[problem.hardCount + soft] / features.maxWeight;
      branching.favour(lit >> 1, SOFT_ACTIVITY * importance * (1 + random.fraction()));
    });
    return yield* solver.solve(order.subarray(0, insisted), options.moveConflicts);
  }

  /** Puts a few untried clauses at the head of the order, and returns their number. */
  private insist(): number {
    const { problem, options, random } = this.context;
    if (this.untried.length === 0) {
      const { items, size } = this.current.falsified;
      this.untried = Array.from(items.subarray(0, size));
      random.shuffle(this.untried);
    }
    const chosen = this.untried.splice(-1 - random.below(options.moveSize));
    this.order.set(chosen.map((clause) => problem.objectiveLits[clause - problem.hardCount]));
    return chosen.length;
  }

  /** The clauses insisted on, then the true ones, then the false ones. */
  private orderAfter(insisted: number): Int32Array {
    const { order, ranking } = this;
    const { falsified } = this.current;
    const { objectiveLits, hardCount } = this.context.problem;
    if (this.moves++ % MOVES_PER_RANKING === 0) this.rank();
    // Now and then, and first of all, the ranking alone makes a fresh start.
    const isFresh = Number.isInteger(Math.log2(this.moves) / 3);
    let trueAt = isFresh ? 0 : insisted;
    let falseAt = trueAt + ranking.length - (isFresh ? 0 : falsified.size);
    for (const clause of ranking) {
      const comesLate = !isFresh && falsified.has(clause);
      order[comesLate ? falseAt++ : trueAt++] = objectiveLits[clause - hardCount];
    }
    return order.subarray(0, falseAt);
  }

  private rank(): void {
    const { problem, features, random } = this.context;
    const { hardCount } = problem;
    if (features.minWeight === features.maxWeight) return random.shuffle(this.ranking);
    const keys = problem.weights.slice(hardCount);
    for (let soft = 0; soft < keys.length; soft++) keys[soft] *= 1 + random.fraction();
    this.ranking.sort((a, b) => keys[b - hardCount] - keys[a - hardCount]);
  }

  /** Moves to the solver's model if it is no worse, or if so many were that a step back is due. */
  private judgeModel(): void {
    const { current, found } = this;
    found.moveTo(this.solver.model);
    this.untried = this.untried.filter((clause) => found.falsified.has(clause));
    const patience = this.context.options.movePatience * current.falsified.size;
    if (found.cost > current.cost && ++this.rejections <= patience) return;
    if (found.cost !== current.cost) this.rejections = 0;
    current.moveTo(found.model);
  }
}
