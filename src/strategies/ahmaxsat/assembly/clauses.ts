/**
 * The clauses that one estimate works on, and their occurrence lists. Both are built anew for each
 * estimate, so nothing here is ever undone: a clause that is used up just stays in its lists.
 */
import { CREATED } from '../../../kernels/bnb/assembly/node';

export type Lit = i32;

/** Arrays by variable have this fixed size, which makes their addresses constants. */
export const MAX_VARS = 30_001;
export const MAX_LITS = 2 * MAX_VARS;
export const NO_LIT: Lit = -1;
/** A literal of a spare variable that is always false. It pads clauses to three literals. */
export const NEVER: Lit = MAX_LITS - 1;

@unmanaged
export class Clause {
  /** The weight that this estimate has not used yet. */
  spare!: f64;
  /** The weight in the subtree; 0 for a clause that exists for this estimate only. */
  weight!: f64;
  /** The first three literals. Only a longer clause has `literals`, which then holds them all. */
  a!: u16;
  b!: u16;
  c!: u16;
  size!: u16;
  literals!: StaticArray<i32>;
  /** Its number in the `Subproblem`, or `CREATED`. */
  id!: i32;
}
export const CLAUSE_BYTES = 32;
export const NO_CLAUSE = changetype<Clause>(0);

/** An entry of a literal's list. It carries two more literals, so most visits stop here. */
@unmanaged
export class Occurrence {
  other!: u16;
  third!: u16;
  clause!: Clause;
}
export const OCCURRENCE_BYTES = 8;

/** A list has room for compensation clauses too, up to a most that keeps visits short. */
export const MAX_LIST = 20_000;
const LIST_GROWTH = 4;
const LIST_SLACK = 64;

/** Room for the compensation clauses of one estimate, beyond a multiple of the formula's size. */
const EXTRA_CLAUSES = 8192;
const GROWTH = 2;
const LITERALS_PER_EXTRA_CLAUSE = 8;

const units = memory.data((MAX_LITS + 1) * CLAUSE_BYTES, CLAUSE_BYTES);
export const emptyClause = changetype<Clause>(units + MAX_LITS * CLAUSE_BYTES);

/** By literal, as addresses: where its list starts, ends, and must end at the latest. */
export const listStarts = changetype<StaticArray<usize>>(memory.data(4 * MAX_LITS));
export const listEnds = changetype<StaticArray<usize>>(memory.data(4 * MAX_LITS));
const listLimits = changetype<StaticArray<usize>>(memory.data(4 * MAX_LITS));

/** The addresses of the clauses with two or more literals. */
export let firstClause: usize = 0;
export let clausesEnd: usize = 0;
let clausesLimit: usize = 0;
let firstLiteral: usize = 0;
let literalsEnd: usize = 0;
let literalsLimit: usize = 0;

export function unitClause(lit: Lit): Clause {
  return changetype<Clause>(units + <usize>lit * CLAUSE_BYTES);
}

/** Sets up a literal whose variable is in `occurrenceCount` clauses at the root. */
export function reserveList(lit: Lit, occurrenceCount: i32): void {
  const capacity = min(LIST_GROWTH * occurrenceCount + LIST_SLACK, MAX_LIST);
  // One more entry takes the writes to a full list.
  listStarts[lit] = heap.alloc((capacity + 1) * OCCURRENCE_BYTES);
  listLimits[lit] = listStarts[lit] + capacity * OCCURRENCE_BYTES;
  const unit = unitClause(lit);
  unit.a = <u16>lit;
  unit.b = unit.c = <u16>NEVER;
  unit.size = 1;
}

/** Makes room for a node of at most this size, and for what its estimate adds. */
export function clearClauses(clauseCount: i32, literalCount: i32): void {
  const clauseBytes: usize = CLAUSE_BYTES * (GROWTH * clauseCount + EXTRA_CLAUSES);
  const literalBytes: usize = 4 * (literalCount + LITERALS_PER_EXTRA_CLAUSE * EXTRA_CLAUSES);
  if (firstClause + clauseBytes > clausesLimit) {
    firstClause = heap.alloc(clauseBytes);
    clausesLimit = firstClause + clauseBytes;
  }
  if (firstLiteral + literalBytes > literalsLimit) {
    firstLiteral = heap.alloc(literalBytes);
    literalsLimit = firstLiteral + literalBytes;
  }
  clausesEnd = firstClause;
  literalsEnd = firstLiteral;
}

export function hasRoom(clauseCount: i32, literalCount: i32): bool {
  return (
    clausesEnd + clauseCount * CLAUSE_BYTES <= clausesLimit &&
    literalsEnd + 4 * literalCount <= literalsLimit
  );
}

/** A full list drops the entry, which can only cost a propagation. */
function list(lit: Lit, other: Lit, third: Lit, clause: Clause): void {
  const end = listEnds[lit];
  const entry = changetype<Occurrence>(end);
  entry.other = <u16>other;
  entry.third = <u16>third;
  entry.clause = clause;
  listEnds[lit] = min(end + OCCURRENCE_BYTES, listLimits[lit]);
}

function allocate(a: Lit, b: Lit, c: Lit, size: i32, spare: f64): Clause {
  assert(hasRoom(1, size > 3 ? size : 0), 'there is room for each clause');
  const clause = changetype<Clause>(clausesEnd);
  clausesEnd += CLAUSE_BYTES;
  clause.spare = spare;
  clause.weight = 0;
  clause.a = <u16>a;
  clause.b = <u16>b;
  clause.c = <u16>c;
  clause.size = <u16>size;
  clause.id = CREATED;
  return clause;
}

export function addBinary(a: Lit, b: Lit, spare: f64): Clause {
  const clause = allocate(a, b, NEVER, 2, spare);
  list(a, b, NEVER, clause);
  list(b, a, NEVER, clause);
  return clause;
}

export function addTernary(a: Lit, b: Lit, c: Lit, spare: f64): Clause {
  const clause = allocate(a, b, c, 3, spare);
  list(a, b, c, clause);
  list(b, a, c, clause);
  list(c, a, b, clause);
  return clause;
}

export function addClause(lits: StaticArray<i32>, start: i32, size: i32, spare: f64): Clause {
  assert(size >= 2, 'unit clauses have places of their own');
  if (size === 2) return addBinary(lits[start], lits[start + 1], spare);
  if (size === 3) return addTernary(lits[start], lits[start + 1], lits[start + 2], spare);
  const clause = allocate(lits[start], lits[start + 1], lits[start + 2], size, spare);
  clause.literals = changetype<StaticArray<i32>>(literalsEnd);
  literalsEnd += 4 * size;
  let other = lits[start + size - 1];
  let third = lits[start + size - 2];
  for (let i = 0; i < size; i++) {
    const lit = (clause.literals[i] = lits[start + i]);
    list(lit, other, third, clause);
    third = other;
    other = lit;
  }
  return clause;
}

export function literalOf(clause: Clause, index: i32): Lit {
  if (clause.size > 3) return clause.literals[index];
  return load<u16>(changetype<usize>(clause) + 2 * index, offsetof<Clause>('a'));
}
