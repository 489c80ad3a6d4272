/**
 * Cycle resolution. Binary clauses that say x → a → ... → ¬x give the unit clause ¬x, by repeating
 * one step that keeps the cost of every assignment:
 *
 *   ¬x ∨ a, ¬a ∨ b   becomes   ¬x ∨ b, ¬x ∨ a ∨ ¬b, x ∨ ¬a ∨ b
 */
import { List } from '../../../kernels/bnb/assembly/memory';
import { effort } from './effort';
import { addWeight, alwaysFalse, deriveTernary, variables } from './formula';
import { imply, retract, trail } from './propagation';
import { Clause, FALSE, Literal, NONE, UNSET } from './records';
import { counters } from './settings';
import { leastSpare } from './subset';

export const TRIANGLE = 3;

/** The clauses of the cycle that `findCycle` found, in order from its apex x. */
export const cycle = new List<Clause>();

/** The literal that implied `lit` through a binary clause, or `NONE`. */
export function parent(lit: Literal): Literal {
  const reason = lit.reason;
  if (reason === NONE || reason.size !== 2 || reason.isLemma) return NONE;
  return reason.besides(lit).negation;
}

/** The apex of the cycle of at most `longest` binary clauses that `conflict` closes, or `NONE`. */
export function findCycle(conflict: Clause, longest: i32): Literal {
  if (conflict.size !== 2) return NONE;
  const left = conflict.at(0).negation;
  const right = conflict.at(1).negation;
  for (let a = left, up = 0; a !== NONE && up < longest; a = parent(a), up++) {
    for (let b = right, down = 0; b !== NONE && up + down < longest; b = parent(b), down++) {
      if (a !== b) continue;
      cycle.reserve(longest);
      for (let lit = left, i = up - 1; i >= 0; lit = parent(lit), i--) cycle.put(i, lit.reason);
      cycle.length = up;
      cycle.push(conflict);
      for (let lit = right; lit !== a; lit = parent(lit)) cycle.push(lit.reason);
      return a;
    }
  }
  return NONE;
}

/** Moves `weight` from the cycle to the unit clause against `apex` and to ternary clauses. */
export function rewriteCycle(apex: Literal, weight: f64): void {
  let a = cycle.at(0).besides(apex.negation);
  for (let i = 1; i < cycle.length - 1; i++) {
    const b = cycle.at(i).besides(a.negation);
    deriveTernary(apex.negation, a, b.negation, weight);
    deriveTernary(apex, a.negation, b, weight);
    a = b;
  }
  for (let i = 0; i < cycle.length; i++) addWeight(cycle.at(i), -weight);
  addWeight(apex.negation, weight);
}

/** Resolves the cycle that `conflict` closes, if any. Returns the new unit clause, or `NONE`. */
export function resolveCycle(conflict: Clause, longest: i32): Literal {
  const apex = findCycle(conflict, longest);
  if (apex === NONE) return NONE;
  const weight = leastSpare(cycle);
  if (weight === Infinity) return NONE;
  rewriteCycle(apex, weight);
  counters.cycleResolutions++;
  if (cycle.length > TRIANGLE) counters.longCycles++;
  return apex.negation;
}

/** Resolves cycles of three clauses wherever they are. */
export function resolveAllTriangles(): void {
  assert(trail.length === 0, 'triangles are sought with nothing propagated');
  for (let i = 0; i < variables.length; i++) {
    while (resolveTriangleAt(variables.at(i)));
    while (resolveTriangleAt(variables.at(i).negation));
  }
}

function resolveTriangleAt(apex: Literal): bool {
  if (apex.negation.binaryCount < 2 || effort.isSpent) return false;
  imply(apex, NONE, 0);
  let resolved = false;
  for (let i = 0; i < trail.length && !resolved; i++) {
    const falsified = trail.at(i).negation;
    effort.countList(falsified);
    for (let at = falsified.first; !resolved && at !== falsified.end; at = at.next) {
      if (at.third !== alwaysFalse || at.clause.muting) continue;
      if (at.other.value === FALSE) resolved = resolveCycle(at.clause, TRIANGLE) !== NONE;
      else if (at.other.value === UNSET && i === 0) imply(at.other, at.clause, 0);
    }
  }
  retract(0);
  return resolved;
}
