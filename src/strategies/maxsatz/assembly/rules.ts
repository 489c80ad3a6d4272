/**
 * What becomes of an inconsistent subset. Rules 3 to 6 turn it into cost for the whole subtree; any
 * other is set aside for this node. Besides cycle resolution, the rules need one step that keeps
 * the cost of every assignment:
 *
 *   a, ¬a ∨ b   becomes   b, a ∨ ¬b
 */
import { cycle, findCycle, parent, rewriteCycle, TRIANGLE } from './cycles';
import { addSpent, addWeight, deriveBinary, empty } from './formula';
import { Clause, Literal, NONE, TRUE } from './records';
import { counters, options } from './settings';
import { lemmas, subset, supportsLemma } from './subset';

/** Raises the lower bound by `weight`, which each clause of the subset gives up. */
export function useSubset(weight: f64): void {
  assert(weight > 0, 'a subset holds no spent clause');
  const units = lemmas.length > 0 ? 0 : unitsAmongBinaries();
  if (units === 2 && options.chainRules && subset.length > 2) return applyChainRule(weight);
  if (units === 1 && options.cycleRules && applyCycleRule(weight)) return;
  for (let i = 0; i < subset.length; i++) subset.at(i).addSpare(-weight);
  empty.addSpare(weight);
  if (options.unitShifting && units !== 2) shiftUnits(weight);
}

/** The number of unit clauses in the subset if all the others are binary, or else 0. */
function unitsAmongBinaries(): i32 {
  let units = 0;
  for (let i = 0; i < subset.length; i++) {
    const size = subset.at(i).size;
    if (size > 2) return 0;
    units += 2 - size;
  }
  return units;
}

/** Rules 3 and 4: a chain of implications from one unit clause to the negation of another. */
function applyChainRule(weight: f64): void {
  for (let i = 0; i < subset.length; i++) reverse(subset.at(i), weight);
  addWeight(empty, weight);
  if (subset.length === 3) counters.rule3++;
  else counters.rule4++;
}

/** Rules 5 and 6: a chain of implications from a unit clause to the apex of a cycle. */
function applyCycleRule(weight: f64): bool {
  const apex = findCycle(subset.at(0), TRIANGLE);
  if (apex === NONE) return false;
  rewriteCycle(apex, weight);
  addWeight(apex.negation, -weight);
  for (let lit = apex; lit !== NONE; lit = parent(lit)) reverse(lit.reason, weight);
  addWeight(empty, weight);
  if (subset.length === cycle.length + 1) counters.rule5++;
  else counters.rule6++;
  return true;
}

/** Takes `weight` from a clause and, if it is binary, gives it to the one with opposite signs. */
function reverse(clause: Clause, weight: f64): void {
  addWeight(clause, -weight);
  if (clause.size === 2) deriveBinary(clause.at(0).negation, clause.at(1).negation, weight);
}

/**
 * Moves each unit clause of a spent subset along the binary clauses that alone need it. What is
 * left is still inconsistent, and the reversed clauses are free for later subsets.
 * Pre: the subset is not a plain chain, so no two unit clauses can meet.
 */
function shiftUnits(weight: f64): void {
  for (let i = 0; i < subset.length; i++) {
    if (subset.at(i).size === 1) shiftUnit(subset.at(i).at(0), weight);
  }
}

function shiftUnit(start: Literal, weight: f64): void {
  let unit = start;
  while (true) {
    // A true unit moves with the implications, and a falsified one against them.
    const isTrue = unit.value === TRUE;
    const premise = isTrue ? unit : unit.negation;
    const link = isTrue ? premise.user : premise.reason;
    if (premise.isShared || link.size !== 2 || link.isLemma || supportsLemma(link)) break;
    addSpent(link, -weight);
    deriveBinary(link.at(0).negation, link.at(1).negation, weight);
    unit = link.besides(unit.negation);
    counters.unitShifts++;
  }
  if (unit === start) return;
  addSpent(start, -weight);
  addSpent(unit, weight);
}
