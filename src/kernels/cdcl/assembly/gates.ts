/**
 * Finds a gate: clauses of a variable that leave it no choice once their other variables are set.
 * The resolvents of two clauses outside a gate follow from the other resolvents (Eén and Biere),
 * so elimination can do without them.
 */
import { arena, ClauseRef, endOf } from './clauses';
import { mark, marks } from './derive';
import { FLAGS, IN_GATE, LITS, NO_CLAUSE, SIZE } from './layout';
import { SCRATCH } from './memory';
import { charge, clauseAt, counts, occurrencesOf } from './occurrences';
import { Lit, Var } from './trail';

const MAX_INPUTS = 4;
/** A truth table has a bit for each row. These are the rows in which each input is true. */
const COLUMNS: u64 = 0xff00_f0f0_cccc_aaaa;
const ROW_COUNT = 16;
const ALL_ROWS = 0xffff;
const MAX_SEEDS = 4;

/** The inputs of the table are in `SCRATCH`. */
let inputCount = 0;

/** Flags the clauses of a gate with `IN_GATE`, if it finds one. The lists must be pruned. */
export function findGate(output: Var): bool {
  return findAnd(2 * output) || findAnd(2 * output + 1) || findByTable(output);
}

export function releaseGate(output: Var): void {
  for (let lit = 2 * output; lit < 2 * output + 2; lit++) {
    for (let i = 0; i < counts[lit]; i++) arena[clauseAt(lit, i) + FLAGS] &= ~IN_GATE;
  }
}

/** A clause of `output`, each of whose other literals a binary clause forbids beside `output`. */
function findAnd(output: Lit): bool {
  charge(occurrencesOf(output >> 1));
  markExcludedBy(output, 1);
  let base = NO_CLAUSE;
  for (let i = 0; i < counts[output] && base == NO_CLAUSE; i++) {
    const clause = clauseAt(output, i);
    let at = clause + LITS;
    while (at < endOf(clause) && (marks[arena[at]] || arena[at] == output)) at++;
    if (at == endOf(clause)) base = clause;
  }
  markExcludedBy(output, 0);
  if (base == NO_CLAUSE) return false;

  arena[base + FLAGS] |= IN_GATE;
  mark(base, 1);
  for (let i = 0; i < counts[output ^ 1]; i++) {
    const clause = clauseAt(output ^ 1, i);
    if (arena[clause + SIZE] != 2) continue;
    if (marks[partnerIn(clause, output ^ 1) ^ 1]) arena[clause + FLAGS] |= IN_GATE;
  }
  mark(base, 0);
  return true;
}

function markExcludedBy(lit: Lit, value: u8): void {
  for (let i = 0; i < counts[lit ^ 1]; i++) {
    const clause = clauseAt(lit ^ 1, i);
    if (arena[clause + SIZE] == 2) marks[partnerIn(clause, lit ^ 1) ^ 1] = value;
  }
}

function partnerIn(binary: ClauseRef, lit: Lit): Lit {
  return arena[binary + LITS] ^ arena[binary + LITS + 1] ^ lit;
}

/** Any function of up to four inputs, such as parity, majority or if-then-else. */
function findByTable(output: Var): bool {
  for (let i = 0, seeds = 0; i < counts[2 * output] && seeds < MAX_SEEDS; i++) {
    const seed = clauseAt(2 * output, i);
    inputCount = 0;
    if (arena[seed + SIZE] == 2 || tableOf(seed, output, MAX_INPUTS) == ALL_ROWS) continue;
    seeds++;
    charge(occurrencesOf(output));
    if (cover(2 * output, cover(2 * output + 1, ALL_ROWS)) == 0) return true;
    releaseGate(output);
  }
  return false;
}

/** Flags the clauses that force `lit` in some of the `open` rows, and returns the rows left. */
function cover(lit: Lit, open: i32): i32 {
  for (let i = 0; i < counts[lit]; i++) {
    const clause = clauseAt(lit, i);
    // A clause may bring one more input, if it has a known one too.
    const table = tableOf(clause, lit >> 1, min(1, arena[clause + SIZE] - 2));
    if ((open & table) != open) arena[clause + FLAGS] |= IN_GATE;
    open &= table;
  }
  return open;
}

/** The rows that satisfy the clause without `output`; all if it has over `maxNew` new inputs. */
function tableOf(clause: ClauseRef, output: Var, maxNew: i32): i32 {
  const limit = min(inputCount + maxNew, MAX_INPUTS);
  let count = inputCount;
  let table = 0;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    const variable = arena[at] >> 1;
    if (variable == output) continue;
    let input = 0;
    while (input < count && load<Var>(input << 2, SCRATCH) != variable) input++;
    if (input == limit) return ALL_ROWS;
    if (input == count) store<Var>(count++ << 2, variable, SCRATCH);
    const column = i32(COLUMNS >> (ROW_COUNT * input));
    table |= arena[at] & 1 ? ~column : column;
  }
  inputCount = count;
  return table & ALL_ROWS;
}
