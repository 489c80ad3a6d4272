/** Builds the formula from the node that the host sent, and sends the results back. */
import { addToSubtree, force, setWeight } from '../../../kernels/bnb/assembly/host';
import {
  binaries,
  CREATED,
  emptyId,
  freeCount,
  lits,
  longer,
  sizes,
  starts,
  vars,
  weights,
} from '../../../kernels/bnb/assembly/node';
import {
  addBinary,
  addLong,
  addTernary,
  changes,
  clearFormula,
  literal,
  resetLiteral,
  variables,
} from './formula';
import { trail } from './propagation';
import { Clause, Literal } from './records';
import { counters } from './settings';
import { gap } from './units';

const LONGEST_DERIVED = 3;
const derived = changetype<StaticArray<i32>>(memory.data(4 * LONGEST_DERIVED));

export function loadNode(): void {
  clearFormula(weights[emptyId]);
  for (let i = 0; i < freeCount; i++) {
    const lit = literal(2 * vars[i]);
    resetLiteral(lit, weights[lit.id]);
    resetLiteral(lit.negation, weights[lit.negation.id]);
    variables.push(lit);
  }
  // Binary clauses go first in each list, since they make for smaller subsets.
  for (let i = 0, count = binaries.length; i < count; i++) {
    const id = binaries.at(i);
    const start = starts[id];
    addBinary(id, weights[id], literalAt(start), literalAt(start + 1));
  }
  for (let i = 0, count = longer.length; i < count; i++) {
    const id = longer.at(i);
    const start = starts[id];
    if (sizes[id] > 3) addLong(id, weights[id], lits, start, sizes[id]);
    else addTernary(id, weights[id], literalAt(start), literalAt(start + 1), literalAt(start + 2));
  }
}

function literalAt(slot: i32): Literal {
  return literal(lits[slot]);
}

export function sendChanges(): void {
  for (let i = 0; i < changes.length; i++) {
    const clause = changes.at(i);
    if (clause.id !== CREATED) {
      setWeight(clause.id, clause.weight);
    } else if (clause.weight > 0) {
      assert(clause.size <= LONGEST_DERIVED, 'the rules derive only short clauses');
      for (let k = 0; k < clause.size; k++) derived[k] = clause.at(k).id;
      addToSubtree(changetype<usize>(derived), clause.size, clause.weight);
    }
  }
}

/**
 * Forces the literals that follow from clauses with the whole gap to spare. Breaking any such clause
 * lifts the lower bound to the upper one, so every better model has them true.
 */
export function sendForced(): i32 {
  let count = 0;
  for (let i = 0; i < trail.length; i++) {
    const lit = trail.at(i);
    lit.marked = true;
    lit.marked = lit.reason.carries(gap()) && isDecidedByMarks(lit.reason);
    if (!lit.marked) continue;
    force(lit.id);
    count++;
  }
  for (let i = 0; i < trail.length; i++) trail.at(i).marked = false;
  counters.forcedLiterals += count;
  return count;
}

function isDecidedByMarks(clause: Clause): bool {
  for (let i = 0; i < clause.size; i++) {
    if (!clause.at(i).marked && !clause.at(i).negation.marked) return false;
  }
  return true;
}
