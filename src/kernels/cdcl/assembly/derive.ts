/** Adds derived clauses to the occurrence lists at level 0, and propagates the units among them. */
import { learnt } from './analyze';
import { arena, ClauseRef, endOf } from './clauses';
import { clauseDerived } from './host';
import { FALSE, IS_REFUTED, LITS, MARKS, NO_REASON, TRAIL_SIZE, TRUE } from './layout';
import { Region, resultAt, setResult } from './memory';
import { allocate, clauseAt, isListed, list, prune, remove } from './occurrences';
import { levels, Lit, makeTrue, reasons, trail, valueOf } from './trail';

/** By literal. Whoever sets a mark clears it. */
export const marks = changetype<Region<u8>>(MARKS);
/** The trail's literals before this index occur in no listed clause. */
let settled = 0;
let reports = false;

export function reserveMarks(varCount: u64): void {
  marks.want(2 * varCount);
}

export function beginDeriving(isHeard: bool): void {
  settled = 0;
  reports = isHeard;
}

export function isRefuted(): bool {
  return resultAt(IS_REFUTED) != 0;
}

export function mark(clause: ClauseRef, value: u8): void {
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) marks[arena[at]] = value;
}

/** Adds `learnt[0..size)`, which follows by unit propagation and has no variable twice. */
export function derive(size: i32, flags: i32): void {
  if (isRefuted()) return;
  let kept = 0;
  for (let i = 0; i < size; i++) {
    if (valueOf(learnt[i]) == TRUE) return;
    if (valueOf(learnt[i]) != FALSE) learnt[kept++] = learnt[i];
  }
  if (kept == 0) return setResult(IS_REFUTED, 1);
  if (reports) clauseDerived(kept);
  if (kept == 1) return fix(learnt[0]);
  // A binary clause is kept for good, even if it comes from a learnt one.
  const clause = allocate(kept, kept == 2 ? 0 : flags);
  for (let i = 0; i < kept; i++) arena[clause + LITS + i] = learnt[i];
  if (isListed(clause)) list(clause);
}

/** Replaces a clause by itself without `dropped`. */
export function strengthen(clause: ClauseRef, dropped: Lit): void {
  let size = 0;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    if (arena[at] != dropped) learnt[size++] = arena[at];
  }
  remove(clause);
  derive(size, 0);
}

/** Takes the literals of level 0 out of the listed clauses. */
export function settle(): void {
  while (settled < resultAt(TRAIL_SIZE) && !isRefuted()) {
    const unit = trail[settled++];
    for (let i = 0, length = prune(unit); i < length; i++) remove(clauseAt(unit, i));
    for (let i = 0, length = prune(unit ^ 1); i < length; i++) {
      strengthen(clauseAt(unit ^ 1, i), unit ^ 1);
    }
  }
}

function fix(lit: Lit): void {
  const size = resultAt(TRAIL_SIZE);
  makeTrue(lit);
  levels[lit >> 1] = 0;
  reasons[lit >> 1] = NO_REASON;
  trail[size] = lit;
  setResult(TRAIL_SIZE, size + 1);
}
