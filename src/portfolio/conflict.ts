/**
 * Finds hard constraints that have no model together, but do once any one of them is left out.
 * It tries to leave out a run of them, which grows after a success and shrinks after a failure.
 */
import type { Theory } from '../shared/problem/instance.js';
import type { Run } from './run.js';
import type { Statement } from './statement.js';
import { loadTheory } from './theory-solver.js';

export interface Conflict {
  /** Indices of constraints, in rising order. */
  readonly members: number[];
  /** False if the search was stopped first. */
  readonly isMinimal: boolean;
}

/** Past this, the whole portfolio is asked: counting arguments defeat a SAT solver, but not an LP. */
const CONFLICT_BUDGET = 3000;

/**
 * Only the `suspects` are ever left out. Pre: they are hard constraints of `theory`, in rising
 * order, and it has no model. `state` states a part of it.
 */
export async function findConflict(
  run: Run,
  theory: Theory,
  suspects: readonly number[],
  state: (part: Theory) => Statement,
): Promise<Conflict> {
  const { constraints } = theory;
  let untried = [...suspects];
  const loaded = await run.inTurns(loadTheory(theory, suspects));
  if (!loaded) return { members: untried, isMinimal: false };
  const { solver, selectors } = loaded;
  const given = constraints.filter(
    ({ weight }, index) => weight === 'hard' && !selectors.has(index),
  );

  /** Some of `members` that conflict, or else why there are none to give. */
  async function narrow(members: number[]): Promise<number[] | 'consistent' | 'stopped'> {
    const assumptions = members.map((index) => selectors.get(index)!);
    const answer = await run.inTurns(solver.solve(assumptions, CONFLICT_BUDGET));
    if (answer === 'unsat') {
      const core = new Set(solver.core);
      return members.filter((index) => core.has(selectors.get(index)!));
    }
    if (answer !== 'unknown') return answer ? 'consistent' : 'stopped';
    const part = {
      ...theory,
      constraints: given.concat(members.map((index) => constraints[index])),
    };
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
