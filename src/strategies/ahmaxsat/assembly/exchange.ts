/** Builds the clauses from the node that the host sent, and sends back what holds for its subtree. */
import { addToSubtree, setWeight } from '../../../kernels/bnb/assembly/host';
import { List } from '../../../kernels/bnb/assembly/memory';
import {
  binaries,
  CREATED,
  emptyId,
  freeCount,
  freeLiteral,
  lits,
  longer,
  sizes,
  starts,
  weights,
} from '../../../kernels/bnb/assembly/node';
import {
  addBinary,
  addClause,
  clearClauses,
  Clause,
  emptyClause,
  listEnds,
  listStarts,
  literalOf,
  MAX_LITS,
  OCCURRENCE_BYTES,
  unitClause,
} from './clauses';

/** By literal: how many binary clauses held it when the node was loaded. */
export const binaryCounts = changetype<StaticArray<i32>>(memory.data(4 * MAX_LITS));

/** The clauses whose weight in the subtree has changed, some of them more than once. */
const changes = new List<Clause>();
const MAX_CHANGES = 16_384;
/** A compensation clause has at most one literal for each bit of a set of members. */
const derived = changetype<StaticArray<i32>>(memory.data(4 * 32));

/** Binary clauses go first, to be the first reasons. */
export function loadNode(): void {
  changes.length = 0;
  clearClauses(weights.length, lits.length);
  adopt(emptyClause, emptyId);
  for (let i = 0; i < 2 * freeCount; i++) {
    const lit = freeLiteral(i);
    listEnds[lit] = listStarts[lit];
    adopt(unitClause(lit), lit);
  }
  for (let i = 0, count = binaries.length; i < count; i++) {
    const id = binaries.at(i);
    const start = starts[id];
    adopt(addBinary(lits[start], lits[start + 1], 0), id);
  }
  for (let i = 0; i < 2 * freeCount; i++) {
    const lit = freeLiteral(i);
    binaryCounts[lit] = <i32>((listEnds[lit] - listStarts[lit]) / OCCURRENCE_BYTES);
  }
  for (let i = 0, count = longer.length; i < count; i++) {
    const id = longer.at(i);
    adopt(addClause(lits, starts[id], sizes[id], 0), id);
  }
}

function adopt(clause: Clause, id: i32): void {
  clause.spare = clause.weight = weights[id];
  clause.id = id;
}

export function canRecord(count: i32): bool {
  return changes.length + count <= MAX_CHANGES;
}

/** A new clause is recorded once, when it gets its weight. */
export function addWeight(clause: Clause, change: f64): void {
  clause.weight += change;
  assert(clause.weight >= 0, 'a pattern takes no more weight than its clauses have');
  if (clause.id !== CREATED || change > 0) changes.append(clause);
}

export function sendChanges(): void {
  for (let i = 0; i < changes.length; i++) {
    const clause = changes.at(i);
    if (clause.id !== CREATED) {
      setWeight(clause.id, clause.weight);
    } else if (clause.weight > 0) {
      for (let k = 0; k < <i32>clause.size; k++) derived[k] = literalOf(clause, k);
      addToSubtree(changetype<usize>(derived), clause.size, clause.weight);
    }
  }
}
