import { Solver } from '../../kernels/cdcl/solver.js';
import type { Search } from '../../shared/engine.js';
import { searchTree } from '../../shared/tree-search.js';
import { BranchAndBound } from './branch-and-bound.js';
import { Objective } from './objective.js';
import type { Context } from './options.js';
import { Polishing } from './polishing.js';
import { loadProblem } from './soft-literals.js';
import { MAX_TRIALS, TrialBounds } from './trial-bounds.js';

export function* search(context: Context): Search {
  const { problem, options } = context;
  const solver = new Solver(problem.varCount, context);
  const { weights, offset } = yield* loadProblem(solver, context);
  const varCapacity = solver.varCount + MAX_TRIALS + options.encodingClauses;
  const objective = new Objective(weights, Number(offset), varCapacity);
  const tree = new BranchAndBound(solver, objective, context);
  const polishing = new Polishing(context);

  const steps = prove(tree, context);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield step.value;
    if (polishing.isDue()) yield* polishing.run();
  }
}

function* prove(tree: BranchAndBound, context: Context): Search {
  const { bounds, options, counters } = context;
  tree.boundRoot();
  while (bounds.upper === Infinity) {
    if (tree.advance()) return 'exhausted';
    yield;
  }
  const trials = new TrialBounds(bounds.upper - bounds.lower, options.trialGrowth);
  while (options.trialGrowth > 1) {
    const bound = trials.next(bounds.lower, bounds.upper);
    if (bound === undefined) break;
    const before = counters.conflicts;
    tree.enterTrial(bound);
    while (trials.isWorthTrying(bound, bounds.upper) && bounds.lower < bound) {
      if (tree.advance()) {
        bounds.raiseLower(bound);
        trials.noteRefuted(counters.conflicts - before);
        counters.refutedTrials++;
      }
      yield;
    }
    if (globalThis.O.a) console.log(bound, bounds.lower, bounds.upper, counters.conflicts - before);
  }
  if (options.splitting) return yield* searchTree(tree, context);
  tree.enter([]);
  while (!tree.advance()) yield;
  return 'exhausted';
}
