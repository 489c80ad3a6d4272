/**
 * Backward subsumption (Eén and Biere). A clause makes any superset of itself redundant. If it is
 * a subset but for the sign of one literal, resolving on that takes it out of the larger clause.
 * Each such clause holds every variable of the smaller one, so the rarest variable finds them all.
 */
import { arena, ClauseRef, endOf } from './clauses';
import { mark, marks, settle, strengthen } from './derive';
import { FIRST_CLAUSE, LITS, SIZE, STRENGTHENED, SUBSUMED, SWEPT, WORK_DONE } from './layout';
import { addToResult, Region, resultAt } from './memory';
import {
  arenaEnd,
  charge,
  checksums,
  entryAt,
  isListed,
  isLive,
  lengthOf,
  occurrencesOf,
  remove,
  signatureOf,
} from './occurrences';
import { NO_LIT, Var } from './trail';

const MAX_OCCURRENCES = 1000;
const MAX_SIZE = 100;

/** By variable: its checksum after the last sweep. */
const swept = changetype<Region<i32>>(SWEPT);

export function reserveSubsumption(varCount: u64): void {
  swept.want(varCount);
}

/** Tries each clause that may subsume a new one: all its variables have changed since last time. */
export function subsumeAll(varCount: i32, work: i32): void {
  const limit = resultAt(WORK_DONE) + work;
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (resultAt(WORK_DONE) > limit) return;
    const end = endOf(clause);
    let at = clause + LITS;
    while (at < end && swept[arena[at] >> 1] != checksums[arena[at] >> 1]) at++;
    if (at == end) subsumeWith(clause);
  }
  for (let variable = 0; variable < varCount; variable++) swept[variable] = checksums[variable];
}

/** Tries the clauses from `first` on, and those that this adds. */
export function subsumeFrom(first: ClauseRef): void {
  for (let clause = first; clause < arenaEnd(); clause = endOf(clause)) subsumeWith(clause);
}

function subsumeWith(clause: ClauseRef): void {
  if (!isListed(clause) || arena[clause + SIZE] > MAX_SIZE) return;
  const rarest = rarestIn(clause);
  if (occurrencesOf(rarest) > MAX_OCCURRENCES) return;
  const signature = signatureOf(clause);
  mark(clause, 1);
  for (let lit = 2 * rarest; lit < 2 * rarest + 2; lit++) {
    const length = lengthOf(lit);
    charge(1 + (length >> 1));
    for (let i = 0; i < length; i++) {
      const entry = entryAt(lit, i);
      if ((signature & ~entry.blocker) == 0 && entry.clause != clause)
        compare(clause, entry.clause);
    }
  }
  mark(clause, 0);
  settle();
}

function compare(marked: ClauseRef, other: ClauseRef): void {
  charge(1);
  if (!isLive(other)) return;
  let missing = arena[marked + SIZE];
  let opposed = NO_LIT;
  for (let at = other + LITS, end = endOf(other); missing > 0 && at + missing <= end; at++) {
    const lit = arena[at];
    if (marks[lit ^ 1]) {
      if (opposed != NO_LIT) return;
      opposed = lit;
    }
    missing -= marks[lit] | marks[lit ^ 1];
  }
  if (missing > 0) return;
  addToResult(opposed == NO_LIT ? SUBSUMED : STRENGTHENED, 1);
  if (opposed == NO_LIT) remove(other);
  else strengthen(other, opposed);
}

function rarestIn(clause: ClauseRef): Var {
  let rarest = arena[clause + LITS] >> 1;
  for (let at = clause + LITS + 1, end = endOf(clause); at < end; at++) {
    if (occurrencesOf(arena[at] >> 1) < occurrencesOf(rarest)) rarest = arena[at] >> 1;
  }
  return rarest;
}
