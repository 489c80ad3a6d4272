/**
 * The lookahead's own copy of the node's formula. It is built afresh at each node, so nothing is
 * ever undone, and a clause that runs out of spare weight is merely muted.
 */
import { Arena, List, zeroed } from '../../../kernels/bnb/assembly/memory';
import { CREATED } from '../../../kernels/bnb/assembly/node';
import { Clause, FALSE, Literal, NONE, Occurrence } from './records';

const LITERAL_BYTES: usize = offsetof<Literal>();
/** How far `findBinary` looks, so that a variable of huge degree costs no more than others. */
const MAX_SCAN_BYTES: usize = 64 * offsetof<Occurrence>();

export const arena = new Arena();
/** The positive literal of each unassigned variable. */
export const variables = new List<Literal>();
/** All clauses of two or more literals. */
export const clauses = new List<Clause>();
/** The clauses whose weight for the subtree has changed. */
export const changes = new List<Clause>();

/** Its weight is the node's cost, and its spare weight the lower bound. */
export const empty = changetype<Clause>(memory.data(offsetof<Clause>()));
export const alwaysFalse = changetype<Literal>(memory.data(offsetof<Literal>()));

let literals: usize = 0;

export function allocateLiterals(varCount: i32): void {
  literals = zeroed(usize(2 * varCount) * LITERAL_BYTES);
  for (let id = 0; id < 2 * varCount; id++) {
    const lit = literal(id);
    lit.id = id;
    lit.size = 1;
    lit.itself = lit;
    lit.negation = literal(id ^ 1);
  }
  variables.reserve(varCount);
  empty.id = 2 * varCount;
  alwaysFalse.value = FALSE;
}

export function literal(id: i32): Literal {
  return changetype<Literal>(literals + usize(id) * LITERAL_BYTES);
}

export function clearFormula(cost: f64): void {
  arena.clear();
  variables.length = clauses.length = changes.length = 0;
  empty.spare = empty.weight = cost;
  empty.changed = false;
}

export function resetLiteral(lit: Literal, unitWeight: f64): void {
  lit.spare = lit.weight = unitWeight;
  lit.changed = false;
  lit.end = lit.first;
  lit.binaryCount = lit.safeRound = 0;
  lit.unitRank = -1;
}

export function addBinary(id: i32, weight: f64, a: Literal, b: Literal): Clause {
  const clause = Clause.create(arena.take(Clause.bytes(2)), id, 2, weight);
  clauses.append(clause);
  clause.put(0, a);
  clause.put(1, b);
  a.enlist(clause, b, alwaysFalse);
  b.enlist(clause, a, alwaysFalse);
  a.binaryCount++;
  b.binaryCount++;
  return clause;
}

export function addTernary(id: i32, weight: f64, a: Literal, b: Literal, c: Literal): Clause {
  const clause = Clause.create(arena.take(Clause.bytes(3)), id, 3, weight);
  clauses.append(clause);
  clause.put(0, a);
  clause.put(1, b);
  clause.put(2, c);
  a.enlist(clause, b, c);
  b.enlist(clause, a, c);
  c.enlist(clause, a, b);
  return clause;
}

export function addLong(id: i32, weight: f64, ids: StaticArray<i32>, start: i32, size: i32): void {
  const clause = Clause.create(arena.take(Clause.bytes(size)), id, size, weight);
  clauses.append(clause);
  for (let i = 0; i < size; i++) clause.put(i, literal(ids[start + i]));
  for (let i = 0; i < size; i++)
    clause.at(i).enlist(clause, clause.at((i + 1) % size), clause.at((i + 2) % size));
}

/** Changes the weight that subsets have used, for the subtree. */
export function addSpent(clause: Clause, change: f64): void {
  clause.weight += change;
  assert(isFinite(change) && clause.weight >= 0, 'a rule moves only weight that is there');
  noteChange(clause);
}

/** Changes both weights, for the subtree. */
export function addWeight(clause: Clause, change: f64): void {
  clause.addSpare(change);
  addSpent(clause, change);
}

/** Adds a clause for the subtree. Joining an equal one keeps weights from crumbling. */
export function deriveBinary(a: Literal, b: Literal, weight: f64): void {
  const equal = findBinary(a, b);
  if (equal !== NONE) addWeight(equal, weight);
  else noteChange(addBinary(CREATED, weight, a, b));
}

export function deriveTernary(a: Literal, b: Literal, c: Literal, weight: f64): void {
  noteChange(addTernary(CREATED, weight, a, b, c));
}

function findBinary(a: Literal, b: Literal): Clause {
  if (a.listBytes > MAX_SCAN_BYTES) return NONE;
  for (let at = a.first; at !== a.end; at = at.next) {
    if (at.other === b && at.third === alwaysFalse) return at.clause;
  }
  return NONE;
}

function noteChange(clause: Clause): void {
  if (clause.changed) return;
  clause.changed = true;
  changes.append(clause);
}

/** Drops the muted clauses from all lists. */
export function compactLists(): void {
  for (let i = 0; i < variables.length; i++) {
    compactList(variables.at(i));
    compactList(variables.at(i).negation);
  }
}

function compactList(lit: Literal): void {
  let kept = lit.first;
  for (let at = kept, end = lit.end; at !== end; at = at.next) {
    const clause = at.clause;
    kept.other = at.other;
    kept.third = at.third;
    kept.clause = clause;
    kept = select<Occurrence>(kept, kept.next, clause.muting);
  }
  lit.end = kept;
}
