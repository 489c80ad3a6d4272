/**
 * Looks for any model at all, on the hard clauses alone. Without the soft clauses every variable
 * may be eliminated, and no decision is bent towards a low cost. CDCL and probSAT take turns.
 */
import { loadHardClauses } from '../../kernels/cdcl/load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from '../../kernels/cdcl/options.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { indexOccurrences, inSlices } from '../../kernels/local/occurrences.js';
import { WORK_PER_SLICE } from '../../kernels/local/walk.js';
import { zeroCounters } from '../../shared/engine/engine.js';
import { withDefaults } from '../../shared/engine/options.js';
import { measureFeatures } from '../../shared/problem/features.js';
import type { Formula } from '../../shared/problem/formula.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../../simplify/options.js';
import { simplify } from '../../simplify/simplify.js';
import type { Context } from './engine.js';
import { ProbSat } from './prob-sat.js';
import { Repair } from './repair.js';
import type { Method } from './time-sharing.js';

/** Binary clauses chain into implications, which propagation follows at once and a walk does not. */
const MOST_BINARY_SHARE_FOR_WALK = 0.1;
/** The slices of the method that suits the formula, for each one of the other. */
const FAVOURED_SLICES = 8;
/** Nearly every step of a repair misses the cache. */
const REPAIR_WORK_PER_SLICE = 25_000;
const MODES = ['alternate', 'stable', 'focused'] as const;

/** Ends as soon as any engine has a model. */
export function* findFirstModel(context: Context): Method {
  const { bounds } = context;
  const search = solveHardClauses(context);
  for (bounds.poll(); bounds.upper === Infinity; bounds.poll()) {
    const { done, value: model } = search.next();
    if (done && !model) bounds.raiseLower(Infinity);
    if (done) return yield model && bounds.offerModel(model);
    yield;
  }
}

/**
 * The same in a few bytes for each clause, but it proves nothing. Given a limit on its `work`, it
 * also gives up at once if its flips break more clauses than they mend.
 */
export function* repairToFirstModel(context: Context, work = Infinity): Method {
  const { problem, bounds, random, counters } = context;
  bounds.poll();
  if (bounds.upper < Infinity) return;
  const repair = new Repair(problem, random);
  yield* repair.start();
  const mostQueued = work === Infinity ? Infinity : repair.queued;
  for (let left = work; left > 0 && bounds.upper === Infinity; left -= REPAIR_WORK_PER_SLICE) {
    const { flips } = repair;
    repair.run(REPAIR_WORK_PER_SLICE);
    counters.repairFlips += repair.flips - flips;
    yield repair.queued === 0 && bounds.offerModel(repair.values);
    if (repair.queued > mostQueued) return;
    bounds.poll();
  }
}

function* solveHardClauses(context: Context): Slices<Assignment | undefined> {
  const simplified = yield* simplify(hardClausesOf(context.problem), {
    options: withDefaults(SIMPLIFY_OPTIONS, { hardening: false, rounds: 3, effort: 30 }),
    counters: zeroCounters(SIMPLIFY_COUNTERS),
  });
  if (!simplified) return undefined;
  const { problem } = simplified;
  const { binaryHardCount, hardCount } = measureFeatures(problem);
  const suitsWalk = binaryHardCount < MOST_BINARY_SHARE_FOR_WALK * hardCount;
  const searches = [byLearning(problem, context), byWalking(problem, context)];
  const [favoured, other] = suitsWalk ? searches.reverse() : searches;
  for (let slice = 1; ; slice++) {
    const { done, value: model } = (slice % (FAVOURED_SLICES + 1) ? favoured : other).next();
    if (done) return model && simplified.restore(model);
    yield;
  }
}

function hardClausesOf({ varCount, hardCount, starts, lits, exactWeights }: Problem): Formula {
  return {
    varCount,
    clauseCount: hardCount,
    starts: starts.subarray(0, hardCount + 1),
    lits: lits.subarray(0, starts[hardCount]),
    weights: exactWeights.subarray(0, hardCount),
  };
}

function* byLearning(problem: Problem, context: Context): Slices<Assignment | undefined> {
  const { replica, memoryBudget, random } = context;
  const options = withDefaults(CDCL_OPTIONS, { mode: MODES[replica % MODES.length] });
  const counters = zeroCounters(CDCL_COUNTERS);
  const solver = new SatSolver(problem.varCount, { options, counters, memoryBudget });
  yield* loadHardClauses(solver, problem);
  for (let variable = 0; replica > 0 && variable < problem.varCount; variable++) {
    solver.branching.favour(variable, random.fraction());
  }
  return (yield* solver.solve()) === 'sat' ? solver.model : undefined;
}

function* byWalking(problem: Problem, { random, counters }: Context): Slices<Assignment> {
  const walk = new ProbSat(problem, yield* indexOccurrences(problem), random);
  yield* inSlices(0, problem.clauseCount, walk.evaluate);
  for (;;) {
    const isModel = walk.run(WORK_PER_SLICE);
    counters.probSatFlips = walk.flips;
    if (isModel) return walk.values;
    yield;
  }
}
