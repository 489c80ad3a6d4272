/** Turns a hint, which may be partial and may break constraints, into a model near it. */
import { assess, type Theory } from '../shared/problem/instance.js';
import type { Steps } from '../shared/base/turns.js';
import { type Assignment, positive, type Var } from '../shared/problem/literals.js';
import { loadTheory } from './theory-solver.js';

/** A hint that needs more work than this is of no help. */
const CONFLICT_BUDGET = 10_000;
/** After this many repairs the hint only guides the decisions. */
const MOST_REPAIRS = 50;

/** Undefined if no model is found quickly. */
export function* completeHint(
  theory: Theory,
  hint: ReadonlyMap<Var, number>,
): Steps<Assignment | undefined> {
  if (hint.size === theory.varCount) {
    const model = new Uint8Array(theory.varCount).map((_, variable) => hint.get(variable)!);
    if (assess(theory, model).brokenHard === undefined) return model;
  }
  const { solver } = yield* loadTheory(theory, []);
  let assumptions = Array.from(hint, ([variable, value]) => positive(variable) ^ (1 - value));
  for (const lit of assumptions) solver.branching.phases.guideTo(lit);
  for (let repairs = 0; !solver.inconsistent && solver.conflicts < CONFLICT_BUDGET; repairs++) {
    const answer = yield* solver.solve(assumptions, CONFLICT_BUDGET - solver.conflicts);
    if (answer === 'sat') return solver.model.slice(0, theory.varCount);
    const [dropped] = solver.core;
    assumptions = repairs < MOST_REPAIRS ? assumptions.filter((lit) => lit !== dropped) : [];
  }
  return undefined;
}
