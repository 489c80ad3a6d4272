/** The way of a node into the kernel, and the way back of what was learnt for its subtree. */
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
  NO_ORIGIN,
  reserveClauses,
  unitClause,
} from './clauses';

/** The first `freeCount` are the free variables of the node. */
export let vars!: StaticArray<i32>;
export let freeCount = 0;

/** By literal: how many binary clauses held it when the node was loaded. */
export const binaryCounts = changetype<StaticArray<i32>>(memory.data(4 * MAX_LITS));

/** Room for the compensation clauses of one estimate, beyond a multiple of the formula's size. */
const EXTRA_CLAUSES = 8192;
const GROWTH = 2;
const LITERALS_PER_EXTRA_CLAUSE = 8;

/** The clauses whose weight in the subtree has changed, some of them more than once. */
const MAX_CHANGES = 16_384;
const changed = changetype<StaticArray<usize>>(memory.data(4 * MAX_CHANGES));
let changedCount = 0;
/** A compensation clause has at most one literal for each bit of a set of members. */
export const changedLiterals = changetype<StaticArray<i32>>(memory.data(4 * 32));

/** The numbers of the live clauses, while a node is loaded. */
let binaries!: StaticArray<i32>;
let others!: StaticArray<i32>;

export function reserve(clauseCount: i32, literalCount: i32): void {
  binaries = new StaticArray<i32>(clauseCount);
  others = new StaticArray<i32>(clauseCount);
  reserveClauses(
    GROWTH * clauseCount + EXTRA_CLAUSES,
    literalCount + LITERALS_PER_EXTRA_CLAUSE * EXTRA_CLAUSES,
  );
}

/** Builds the clauses from copies of the host's arrays. Binary ones go first, to be the first reasons. */
export function loadNode(
  freeVars: i32,
  clauseCount: i32,
  varOrder: StaticArray<i32>,
  weights: StaticArray<f64>,
  starts: StaticArray<i32>,
  sizes: StaticArray<i32>,
  lits: StaticArray<i32>,
): void {
  const empty = emptyClause.origin;
  vars = varOrder;
  freeCount = freeVars;
  changedCount = 0;
  clearClauses();
  adopt(emptyClause, empty, weights);
  for (let i = 0; i < 2 * freeVars; i++) {
    const lit = freeLiteral(i);
    listEnds[lit] = listStarts[lit];
    adopt(unitClause(lit), lit, weights);
  }

  // Each number is written to both arrays and kept in one at most, which needs no branch.
  let binaryCount = 0;
  let otherCount = 0;
  for (let origin = empty + 1; origin < clauseCount; origin++) {
    const isLive = i32(weights[origin] > 0);
    const isBinary = i32(sizes[origin] === 2);
    binaries[binaryCount] = others[otherCount] = origin;
    binaryCount += isLive & isBinary;
    otherCount += isLive & ~isBinary;
  }
  for (let i = 0; i < binaryCount; i++) {
    const start = starts[binaries[i]];
    adopt(addBinary(lits[start], lits[start + 1], 0), binaries[i], weights);
  }
  for (let i = 0; i < 2 * freeVars; i++) {
    const lit = freeLiteral(i);
    binaryCounts[lit] = <i32>((listEnds[lit] - listStarts[lit]) / OCCURRENCE_BYTES);
  }
  for (let i = 0; i < otherCount; i++) {
    const origin = others[i];
    adopt(addClause(lits, starts[origin], sizes[origin], 0), origin, weights);
  }
}

/** The free literals are numbered from 0 to twice `freeCount`. */
export function freeLiteral(index: i32): i32 {
  return (vars[index >> 1] << 1) | (index & 1);
}

function adopt(clause: Clause, origin: i32, weights: StaticArray<f64>): void {
  clause.spare = clause.weight = weights[origin];
  clause.origin = origin;
}

export function canRecord(count: i32): bool {
  return changedCount + count <= MAX_CHANGES;
}

/** A new clause is recorded once, when it gets its weight. Pre: `canRecord(1)`. */
export function addWeight(clause: Clause, change: f64): void {
  clause.weight += change;
  if (clause.origin !== NO_ORIGIN || change > 0)
    changed[changedCount++] = changetype<usize>(clause);
}

export function changeCount(): i32 {
  return changedCount;
}

export function changedOrigin(index: i32): i32 {
  return changetype<Clause>(changed[index]).origin;
}

export function changedWeight(index: i32): f64 {
  return changetype<Clause>(changed[index]).weight;
}

/** Leaves the literals of a new clause in `changedLiterals`, and returns how many. */
export function writeChangedLiterals(index: i32): i32 {
  const clause = changetype<Clause>(changed[index]);
  for (let i = 0; i < <i32>clause.size; i++) changedLiterals[i] = literalOf(clause, i);
  return clause.size;
}
