import { Clausifier } from '../encodings/clausal-forms.js';
import { RowEncoder } from '../encodings/rows.js';
import { plainSolver } from '../kernels/cdcl/completion.js';
import type { SatSolver } from '../kernels/cdcl/sat-solver.js';
import type { Steps } from '../shared/base/turns.js';
import type { Theory } from '../shared/problem/instance.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';

export interface TheorySolver {
  readonly solver: SatSolver;
  /** By index of a constraint that can be left out: the literal that turns it on. */
  readonly selectors: ReadonlyMap<number, Lit>;
}

/** A SAT solver for the hard constraints. Those in `optional` hold only if they are turned on. */
export function* loadTheory(theory: Theory, optional: readonly number[]): Steps<TheorySolver> {
  const solver = plainSolver(theory.varCount);
  const selectors = new Map(optional.map((index) => [index, positive(solver.newVar())]));
  const clausifier = new Clausifier(solver, theory.gates, 'tseitin');
  for (const [index, { root, weight }] of theory.constraints.entries()) {
    const selector = selectors.get(index);
    if (weight === 'hard')
      clausifier.require(root, selector === undefined ? [] : [negate(selector)]);
    yield;
  }
  yield* clausifier.definitions.finish();
  const encoder = new RowEncoder(solver);
  for (const row of clausifier.definitions.rows) yield encoder.encode(row);
  return { solver, selectors };
}
