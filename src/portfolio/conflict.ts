/**
 * Finds hard constraints that have no model together, but do once any one of them is left out.
 * It tries to leave out a run of them, which grows after a success and shrinks after a failure.
 */
import { Clausifier } from '../encodings/clausal-forms.js';
import { chooseEncoding } from '../encodings/linear.js';
import { plainSolver } from '../kernels/cdcl/completion.js';
import type { SatSolver } from '../kernels/cdcl/sat-solver.js';
import type { Theory } from '../shared/problem/instance.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import type { Run } from './run.js';
import type { Statement } from './statement.js';

export interface Conflict {
  /** Indices of constraints, in rising order. */
  readonly members: number[];
  /** False if the search was stopped first. */
  readonly isMinimal: boolean;
}

/** Past this, the whole portfolio is asked: counting arguments defeat a SAT solver, but not an LP. */
const CONFLICT_BUDGET = 3000;

/** Pre: the hard constraints of `theory` have no model. `state` states a part of them. */
export async function findConflict(
  run: Run,
  theory: Theory,
  state: (part: Theory) => Statement,
): Promise<Conflict> {
  const { constraints } = theory;
  let untried = [...constraints.keys()].filter((index) => constraints[index].weight === 'hard');
  const solver = plainSolver(theory.varCount);
  const selectors = await run.inTurns(loadWithSelectors(solver, theory, untried));
  if (!selectors) return { members: untried, isMinimal: false };

  /** Some of `members` that conflict, or else why there are none to give. */
  async function narrow(members: number[]): Promise<number[] | 'consistent' | 'stopped'> {
    const assumptions = members.map((index) => selectors![index]);
    const answer = await run.inTurns(solver.solve(assumptions, CONFLICT_BUDGET));
    if (answer === 'unsat') {
      const core = new Set(solver.core);
      return members.filter((index) => core.has(selectors![index]));
    }
    if (answer !== 'unknown') return answer ? 'consistent' : 'stopped';
    const part = { ...theory, constraints: members.map((index) => constraints[index]) };
    const { status } = await run.solve(state(part));
    if (status === 'unknown') return 'stopped';
    return status === 'unsatisfiable' ? members : 'consistent';
  }

  const needed: number[] = [];
  for (let length = 1; untried.length > 0;) {
    length = Math.min(length, untried.length);
    const kept = untried.slice(0, -length);
    const narrowed = await narrow([...needed, ...kept]);
    if (narrowed === 'stopped') break;
    if (narrowed !== 'consistent') {
      const involved = new Set(narrowed);
      untried = kept.filter((index) => involved.has(index));
      length *= 2;
    } else if (length > 1) {
      length >>= 1;
    } else {
      needed.push(untried.pop()!);
    }
  }
  return { members: [...untried, ...needed.reverse()], isMinimal: untried.length === 0 };
}

/** Returns, by constraint, the literal that turns it on. */
function* loadWithSelectors(solver: SatSolver, theory: Theory, members: number[]): Steps<Lit[]> {
  const clausifier = new Clausifier(solver, theory.gates, 'tseitin');
  const selectors = new Array<Lit>(theory.constraints.length);
  for (const index of members) {
    selectors[index] = positive(solver.newVar());
    yield clausifier.require(theory.constraints[index].root, [negate(selectors[index])]);
  }
  yield* clausifier.definitions.finish();
  for (const row of clausifier.definitions.rows) yield chooseEncoding(row).emit(solver, row.unless);
  return selectors;
}
