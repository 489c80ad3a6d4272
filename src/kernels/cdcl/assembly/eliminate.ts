/**
 * Bounded variable elimination (Davis and Putnam; Eén and Biere). The resolvents on a variable say
 * all that its clauses say about the other variables, so they can take their place. Encodings are
 * full of variables for which that adds few clauses or none, and each one less shortens every
 * propagation through it.
 */
import { learnt } from './analyze';
import { arena, ClauseRef, endOf } from './clauses';
import { derive, isRefuted, mark, marks, settle } from './derive';
import { setAside } from './extension';
import { findGate, releaseGate } from './gates';
import {
  ACTIVE,
  ELIMINATED,
  ELIMINATIONS,
  FIRST_CLAUSE,
  FLAGS,
  GARBAGE,
  GATES,
  IN_GATE,
  LITS,
  SIZE,
  TRIED,
  WORK_DONE,
} from './layout';
import { addToResult, Region, resultAt } from './memory';
import { arenaEnd, charge, checksums, clauseAt, counts, occurrencesOf, prune } from './occurrences';
import { moveToBack } from './recency-queue';
import { subsumeFrom } from './subsume';
import { Lit, states, Var } from './trail';

/** On the more frequent side. */
const MAX_OCCURRENCES = 100;
const MAX_PAIRS = MAX_OCCURRENCES * MAX_OCCURRENCES;
const MAX_RESOLVENT_SIZE = 100;
const TAUTOLOGY = -1;

/** By variable: its checksum plus the growth allowed, when it was last tried. */
const tried = changetype<Region<i32>>(TRIED);

export function reserveElimination(varCount: u64): void {
  tried.want(varCount);
}

/**
 * An elimination may add `growth` clauses more than it removes. Passes admit ever more pairs of
 * clauses, so the cheapest variables go first. Says whether none was left before the work ran out.
 */
export function eliminate(varCount: i32, work: i32, growth: i32, gates: bool, subsume: bool): bool {
  const limit = resultAt(WORK_DONE) + work;
  for (let before = -1; before != resultAt(ELIMINATIONS);) {
    before = resultAt(ELIMINATIONS);
    for (let maxPairs = 1; maxPairs < 2 * MAX_PAIRS; maxPairs *= 2) {
      charge(varCount >> 3);
      for (let variable = 0; variable < varCount; variable++) {
        if (!isCandidate(variable, maxPairs, growth)) continue;
        if (resultAt(WORK_DONE) > limit || isRefuted()) return false;
        const firstNew = arenaEnd();
        attempt(variable, growth, gates);
        if (subsume) subsumeFrom(firstNew);
      }
    }
  }
  return true;
}

/** Learnt clauses are not resolved, so those over an eliminated variable have to go. */
export function forgetEliminated(): void {
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
      if (states[arena[at] >> 1] == ELIMINATED) arena[clause + FLAGS] |= GARBAGE;
    }
  }
}

/** An assigned variable is none, as it occurs nowhere. */
function isCandidate(variable: Var, maxPairs: i32, growth: i32): bool {
  if (states[variable] != ACTIVE || tried[variable] == checksums[variable] + growth) return false;
  const positive = counts[2 * variable];
  const negative = counts[2 * variable + 1];
  const most = max(positive, negative);
  return most > 0 && most <= MAX_OCCURRENCES && positive * negative <= maxPairs;
}

function attempt(variable: Var, growth: i32, gates: bool): void {
  tried[variable] = checksums[variable] + growth;
  const pivot = 2 * variable + i32(prune(2 * variable + 1) < prune(2 * variable));
  const hasGate = gates && findGate(variable);
  const allowed = occurrencesOf(variable) + growth;
  if (!resolveAll(pivot, hasGate, allowed, false)) {
    if (hasGate) releaseGate(variable);
    return;
  }
  resolveAll(pivot, hasGate, allowed, true);
  setAside(pivot);
  states[variable] = ELIMINATED as u8;
  moveToBack(variable);
  addToResult(ELIMINATIONS, 1);
  addToResult(GATES, i32(hasGate));
  settle();
}

/** Says whether the resolvents are few and short enough. With `adds`, it derives them. */
function resolveAll(pivot: Lit, hasGate: bool, allowed: i32, adds: bool): bool {
  for (let i = 0; i < counts[pivot] && allowed >= 0; i++) {
    const clause = clauseAt(pivot, i);
    const needsGate = hasGate && !(arena[clause + FLAGS] & IN_GATE);
    mark(clause, 1);
    for (let j = 0; j < counts[pivot ^ 1] && allowed >= 0; j++) {
      const other = clauseAt(pivot ^ 1, j);
      if (needsGate && !(arena[other + FLAGS] & IN_GATE)) continue;
      const added = inline.always(collectUnmarked(other, pivot ^ 1));
      if (added == TAUTOLOGY) continue;
      allowed = added + arena[clause + SIZE] - 1 > MAX_RESOLVENT_SIZE ? -1 : allowed - 1;
      if (adds) deriveResolvent(clause, pivot, added);
    }
    mark(clause, 0);
  }
  return allowed >= 0;
}

/** Puts the clause's new literals in `learnt`. Returns their number, or `TAUTOLOGY`. */
function collectUnmarked(clause: ClauseRef, skipped: Lit): i32 {
  let size = 0;
  charge(1 + (arena[clause + SIZE] >> 3));
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    const lit = arena[at];
    if (lit == skipped || marks[lit]) continue;
    if (marks[lit ^ 1]) return TAUTOLOGY;
    learnt[size++] = lit;
  }
  return size;
}

function deriveResolvent(marked: ClauseRef, pivot: Lit, collected: i32): void {
  let size = collected;
  for (let at = marked + LITS, end = endOf(marked); at < end; at++) {
    if (arena[at] != pivot) learnt[size++] = arena[at];
  }
  derive(size, 0);
}
