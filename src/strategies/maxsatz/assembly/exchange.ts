/** How a node comes in from the host, and how its results go back. `../lookahead.ts` is the peer. */
import {
  addBinary,
  addLong,
  addTernary,
  changes,
  clearFormula,
  empty,
  literal,
  resetLiteral,
  variables,
} from './formula';
import { Arena, List } from './memory';
import { trail } from './propagation';
import { Clause, CREATED } from './records';

/** A clause with its new weight. The literals are given only if the host must create it. */
@unmanaged
class Change {
  weight: f64;
  id: i32;
  size: i32;
  a: i32;
  b: i32;
  c: i32;
  padding: i32;
}

const live = new List<i32>();
const results = new Arena();

export function reserve(clauseCount: i32, _slotCount: i32): void {
  live.reserve(clauseCount);
}

/** The last five arguments are the addresses of copies of the host's arrays. */
export function loadNode(
  freeCount: i32,
  clauseCount: i32,
  vars: usize,
  weights: usize,
  starts: usize,
  sizes: usize,
  lits: usize,
): void {
  clearFormula(load<f64>(weights + 8 * empty.id));
  for (let i = 0; i < freeCount; i++) {
    const lit = literal(2 * load<i32>(vars + 4 * i));
    resetLiteral(lit, load<f64>(weights + 8 * lit.id));
    resetLiteral(lit.negation, load<f64>(weights + 8 * lit.negation.id));
    variables.push(lit);
  }

  let liveCount = 0;
  for (let id = empty.id + 1; id < clauseCount; id++) {
    live.put(liveCount, id);
    liveCount += i32(load<i64>(weights + 8 * id) !== 0);
  }
  // Binary clauses go first in each list, since they make for smaller subsets.
  let longerCount = 0;
  for (let i = 0; i < liveCount; i++) {
    const id = live.at(i);
    if (load<i32>(sizes + 4 * id) > 2) {
      live.put(longerCount++, id);
      continue;
    }
    const ids = lits + 4 * load<i32>(starts + 4 * id);
    addBinary(id, load<f64>(weights + 8 * id), literal(load<i32>(ids)), literal(load<i32>(ids, 4)));
  }
  for (let i = 0; i < longerCount; i++) {
    const id = live.at(i);
    const weight = load<f64>(weights + 8 * id);
    const size = load<i32>(sizes + 4 * id);
    const ids = lits + 4 * load<i32>(starts + 4 * id);
    if (size > 3) addLong(id, weight, ids, size);
    else
      addTernary(
        id,
        weight,
        literal(load<i32>(ids)),
        literal(load<i32>(ids, 4)),
        literal(load<i32>(ids, 8)),
      );
  }
}

export function changeCount(): i32 {
  return changes.length;
}

/** Returns the address of a `Change` for each clause whose weight for the subtree has changed. */
export function writeChanges(): usize {
  results.clear();
  const first = results.take(changes.length * offsetof<Change>());
  for (let i = 0; i < changes.length; i++) {
    const clause = changes.at(i);
    const change = changetype<Change>(first + i * offsetof<Change>());
    change.weight = clause.weight;
    change.id = clause.id;
    if (clause.id !== CREATED) continue;
    change.size = clause.size;
    change.a = clause.at(0).id;
    change.b = clause.at(1).id;
    if (clause.size > 2) change.c = clause.at(2).id;
  }
  return first;
}

/**
 * Writes the literals that follow from clauses with `gap` or more to spare, and returns how many.
 * Breaking any such clause lifts the lower bound by `gap`, so every better model has them true.
 */
export function writeForced(gap: f64, into: usize): i32 {
  let count = 0;
  for (let i = 0; i < trail.length; i++) {
    const lit = trail.at(i);
    lit.marked = true;
    lit.marked = lit.reason.carries(gap) && isDecidedByMarks(lit.reason);
    if (lit.marked) store<i32>(into + 4 * count++, lit.id);
  }
  for (let i = 0; i < trail.length; i++) trail.at(i).marked = false;
  return count;
}

function isDecidedByMarks(clause: Clause): bool {
  for (let i = 0; i < clause.size; i++) {
    if (!clause.at(i).marked && !clause.at(i).negation.marked) return false;
  }
  return true;
}
