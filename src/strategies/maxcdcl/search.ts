import { Solver } from '../../kernels/cdcl/solver.js';
import type { Search } from '../../shared/engine/engine.js';
import { searchTree } from '../../shared/engine/tree-search.js';
import { BranchAndBound } from './branch-and-bound.js';
import { Objective } from './objective.js';
import type { Context } from './options.js';
import { Polishing } from './polishing.js';
import { loadProblem } from './soft-literals.js';

/** Trial bounds, as shares of the first gap between the bounds: doubled, then raised by half. */
const TRIAL_SHARES = [1 / 64, 1 / 32, 1 / 16, 1 / 8, 3 / 16, 9 / 32, 27 / 64];

export function* search(context: Context): Search {
  const { problem, options } = context;
  const solver = new Solver(problem.sharedVarCount, context);
  const { weights, offset } = yield* loadProblem(solver, context);
  // A trial takes one variable, and an encoding no more variables than clauses.
  const varCapacity = solver.varCount + TRIAL_SHARES.length + options.encodingClauses;
  const objective = new Objective(weights, Number(offset), varCapacity);
  const proof = prove(new BranchAndBound(solver, objective, context), context);
  const polishing = new Polishing(context);
  for (;;) {
    const step = proof.next();
    if (step.done) return step.value;
    yield step.value;
    if (polishing.isDue()) yield* polishing.run();
  }
}

function* prove(tree: BranchAndBound, context: Context): Search {
  const { bounds, options, replica } = context;
  tree.boundRoot();
  while (bounds.upper === Infinity) {
    if (tree.advance()) return 'exhausted';
    yield;
  }
  if (replica === 0 && options.trialConflicts > 0) yield* searchFromBelow(tree, context);
  if (options.splitting) return yield* searchTree(tree, context);
  tree.enter([]);
  while (!tree.advance()) yield;
  return 'exhausted';
}

/**
 * A poor upper bound prunes little, so low guesses come first, while they are cheap. Refuting one
 * raises the lower bound, and a model under one is far better than the best so far.
 */
function* searchFromBelow(
  tree: BranchAndBound,
  { bounds, options, counters }: Context,
): Generator<void, void, void> {
  const { lower, upper } = bounds;
  for (const share of TRIAL_SHARES) {
    const bound = lower + Math.ceil(share * (upper - lower));
    const conflictLimit = counters.conflicts + options.trialConflicts;
    if (bound <= bounds.lower) continue;
    tree.enterTrial(bound);
    while (bounds.lower < bound) {
      if (bounds.upper <= bound || counters.conflicts >= conflictLimit) return;
      if (tree.advance()) {
        bounds.raiseLower(bound);
        counters.refutedTrials++;
      }
      yield;
    }
  }
}
