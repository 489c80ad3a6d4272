/** The lower bounds UP, UP^S and UP*: inconsistent subsets that start from unit clauses. */
import { List } from '../../../kernels/bnb/assembly/memory';
import { effort } from './effort';
import { empty, variables } from './formula';
import { follow, imply, propagate, retract, trail } from './propagation';
import { Clause, FALSE, Literal, NONE, TRUE, UNSET } from './records';
import { useSubset } from './rules';
import { counters, options, QUEUE, STACK } from './settings';
import { sortByKey } from './sorting';
import { collect, leastSpare, subset } from './subset';

const units = new List<Literal>();
/** Each unit clause before this place is true on the trail, or has no spare weight. */
let nextUnit = 0;
let upper: f64 = 0;

export function isFinished(): bool {
  return empty.spare >= upper || effort.isSpent;
}

export function gap(): f64 {
  return upper - empty.spare;
}

/** Begins the bound of a node, which is closed if that reaches `upperBound`. */
export function gatherUnits(upperBound: f64): void {
  upper = upperBound;
  units.length = nextUnit = 0;
  units.reserve(2 * variables.length + 1);
  for (let i = 0; i < variables.length; i++) {
    const lit = variables.at(options.propagation === STACK ? variables.length - 1 - i : i);
    gather(lit);
    gather(lit.negation);
  }
  if (options.sortedStarts) sortByKey(units);
  for (let i = 0; i < units.length; i++) units.at(i).unitRank = i;
}

function gather(lit: Literal): void {
  lit.sortKey = lit.negation.binaryCount;
  units.pushIf(lit, lit.spare > 0);
}

/** Queues a literal that has gained spare weight as a unit clause. */
export function addUnit(lit: Literal): void {
  if (lit.unitRank < 0) {
    lit.unitRank = units.length;
    units.push(lit);
  }
  nextUnit = min(nextUnit, lit.unitRank);
}

/** Takes out subsets until the unit clauses that are left propagate without conflict. */
export function propagateUnits(): void {
  while (nextUnit < units.length && !isFinished()) {
    const conflict = options.propagation === QUEUE ? followAllUnits() : followNextUnit();
    if (conflict === NONE) continue;
    settle(conflict);
    counters.unitSubsets++;
  }
}

function followNextUnit(): Clause {
  const unit = units.at(nextUnit);
  if (unit.spare > 0 && unit.value === FALSE) return unit;
  nextUnit++;
  return unit.spare > 0 && unit.value === UNSET ? follow(unit, unit) : NONE;
}

function followAllUnits(): Clause {
  const origin = trail.length;
  for (; nextUnit < units.length; nextUnit++) {
    const unit = units.at(nextUnit);
    if (unit.spare === 0 || unit.value === TRUE) continue;
    if (unit.value === FALSE) return unit;
    imply(unit, unit, origin);
  }
  return propagate(origin);
}

/** Adds the subset behind `conflict` to the bound, and retracts what has lost its reason. */
export function settle(conflict: Clause): void {
  collect(conflict, 0);
  const weight = leastSpare(subset);
  if (weight === Infinity) empty.spare = Infinity;
  else useSubset(weight);
  retractUnfounded(trail.at(trail.length - 1).origin);
}

/** Retracts from the stretch at `origin`, or from an earlier one that uses a spent clause. */
export function retractUnfounded(origin: i32): void {
  let place = 0;
  while (place < origin && trail.at(place).reason.carries(1)) place++;
  effort.steps += place;
  const length = place < origin ? trail.at(place).origin : origin;
  // Compared without sign, the rank -1 of a literal that is no unit clause changes nothing.
  for (let i = length; i < trail.length; i++) nextUnit = min<u32>(nextUnit, trail.at(i).unitRank);
  retract(length);
}
