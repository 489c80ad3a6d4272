/** Finds values for the variables of an encoding, given those of what it encodes. */
import { zeroCounters } from '../../shared/engine/engine.js';
import { type Assignment, negative, positive } from '../../shared/problem/literals.js';
import { withDefaults } from '../../shared/engine/options.js';
import type { Problem } from '../../shared/problem/problem.js';
import { loadHardClauses } from './load.js';
import { CDCL_COUNTERS, CDCL_OPTIONS } from './options.js';
import { SatSolver } from './sat-solver.js';

/** A solver with the default options, for work that is no engine's search. */
export const plainSolver = (varCount: number): SatSolver =>
  new SatSolver(varCount, {
    options: withDefaults(CDCL_OPTIONS),
    counters: zeroCounters(CDCL_COUNTERS),
  });

export class Completer {
  private constructor(private readonly solver: SatSolver) {}

  static *of(problem: Problem): Generator<void, Completer, void> {
    const solver = plainSolver(problem.varCount);
    yield* loadHardClauses(solver, problem);
    return new Completer(solver);
  }

  /**
   * A model of the hard clauses that starts with `values`, if there is one. The next call may
   * overwrite it. The other variables should be those of encodings, which leave little to search.
   */
  complete(values: Assignment): Assignment | undefined {
    const { solver } = this;
    if (solver.inconsistent) return undefined;
    solver.assume(Int32Array.from(values, (value, v) => (value ? positive(v) : negative(v))));
    return solver.search(Infinity) === 'sat' ? solver.model : undefined;
  }
}
