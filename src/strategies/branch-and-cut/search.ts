/** Best-first branch and bound that dives into a child while its bound is among the lowest. */
import type { Highs } from 'highs';
import { loadHardClauses, loadSoftClauses } from '../../kernels/cdcl/load.js';
import { SatSolver } from '../../kernels/cdcl/sat-solver.js';
import { Formulation } from '../../kernels/lp/formulation.js';
import type { Search } from '../../shared/engine/engine.js';
import { NO_LIT } from '../../shared/problem/literals.js';
import { CliqueSeparator } from './cliques.js';
import type { Context } from './engine.js';
import { Frontier, type Node } from './frontier.js';
import { NodeSolver } from './node-solver.js';
import { Oracle, type Slices } from './oracle.js';
import { Relaxation } from './relaxation.js';

/** HiGHS refuses a matrix with entries near 10^15. */
const MAX_COEFFICIENT = 2 ** 40;
/** A dive goes on within this share of the gap above the lowest bound. */
const DIVE_SHARE = 0.5;

export function* search(context: Context, highs: Highs): Search {
  const { problem, options } = context;
  const solver = new SatSolver(problem.sharedVarCount, context);
  yield* loadHardClauses(solver, problem);
  // Clauses from other threads may name the selectors.
  yield* loadSoftClauses(solver, problem, true);
  const program = new Formulation(context, MAX_COEFFICIENT);
  const oracle = new Oracle(solver, program.varCount, context);
  // HiGHS takes a program without variables for a mistake.
  if (program.model.varCount === 0) {
    yield* oracle.solve([], Infinity);
    return 'exhausted';
  }
  const relaxation = new Relaxation(highs, program.model, context);
  try {
    const cliques = options.cliqueCuts
      ? yield* CliqueSeparator.of(program.varCount, oracle, relaxation)
      : undefined;
    yield* exploreTree(new NodeSolver(program, relaxation, oracle, cliques, context), context);
    return 'exhausted';
  } finally {
    relaxation.dispose();
  }
}

function* exploreTree(solver: NodeSolver, { bounds, counters }: Context): Slices {
  const frontier = new Frontier();
  let node: Node | undefined = solver.root;
  while (node) {
    counters.nodes++;
    const branch = yield* solver.visit(node);
    let next: Node | undefined;
    if (branch !== NO_LIT) {
      frontier.push(solver.childOf(node, branch ^ 1));
      next = solver.childOf(node, branch);
      const lowest = frontier.lowestBound;
      if (next.bound > lowest + DIVE_SHARE * (bounds.upper - lowest)) {
        frontier.push(next);
        next = undefined;
      }
    }
    const lowest = Math.ceil(Math.min(frontier.lowestBound, next?.bound ?? Infinity));
    if (lowest > bounds.lower) bounds.raiseLower(lowest);
    node = lowest < bounds.upper ? (next ?? frontier.popLowest()) : undefined;
  }
}
