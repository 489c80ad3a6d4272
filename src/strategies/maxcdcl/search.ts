import { Solver } from '../../kernels/cdcl/solver.js';
import type { Search } from '../../shared/engine.js';
import { searchTree } from '../../shared/tree-search.js';
import { BranchAndBound } from './branch-and-bound.js';
import { Objective } from './objective.js';
import type { Context } from './options.js';
import { Polishing } from './polishing.js';
import { loadProblem } from './soft-literals.js';

const MAX_TRIALS = 64;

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
    if (polishing.isDue(tree.modelCount)) yield* polishing.run(tree.modelCount);
  }
}

function* prove(tree: BranchAndBound, context: Context): Search {
  const { bounds, options, counters } = context;
  tree.boundRoot();
  while (bounds.upper === Infinity) {
    if (tree.advance()) return 'exhausted';
    yield;
  }
  const base = bounds.lower;
  let step = Math.max(1, (bounds.upper - base) / 64);
  for (let trial = 0; trial < MAX_TRIALS && options.trialGrowth > 1; trial++) {
    const bound = Math.max(base + Math.ceil(step), bounds.lower + 1);
    step *= options.trialGrowth;
    const isUseful = (): boolean => bound - base < (options.z || 0.7) * (bounds.upper - base);
    if (!isUseful()) break;
    tree.enterTrial(bound);
    while (isUseful() && bounds.lower < bound) {
      if (tree.advance()) {
        bounds.raiseLower(bound);
        counters.refutedTrials++;
      }
      yield;
    }
  }
  if (options.splitting) return yield* searchTree(tree, context);
  tree.enter([]);
  while (!tree.advance()) yield;
  return 'exhausted';
}
