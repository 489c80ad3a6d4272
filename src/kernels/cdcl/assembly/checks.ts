/** The invariants that take a pass over the data. Only the checked build runs them. */
import { learnt } from './analyze';
import {
  arena,
  binariesOf,
  binaryPool,
  ClauseRef,
  endOf,
  LIT_BYTES,
  Watch,
  WATCH_BYTES,
  watchesOf,
  watchPool,
} from './clauses';
import { FALSE, FIRST_CLAUSE, FLAGS, GARBAGE, LITS, NO_REASON, TRUE, UNWATCHED } from './layout';
import { levelEnds, levels, Lit, reasons, trail, valueOf } from './trail';

export function areSatisfied(arenaEnd: i32, varCount: i32): bool {
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = endOf(clause)) {
    let satisfied = (arena[clause + FLAGS] & GARBAGE) != 0;
    for (let at = clause + LITS; at < endOf(clause) && !satisfied; at++) {
      satisfied = valueOf(arena[at]) == TRUE;
    }
    if (!satisfied) return false;
  }
  for (let lit = 0; lit < 2 * varCount; lit++) {
    const span = binariesOf(lit);
    for (let at = span.start; at < span.end && valueOf(lit) != TRUE; at += LIT_BYTES) {
      if (valueOf(load<Lit>(binaryPool.start + at)) != TRUE) return false;
    }
  }
  return true;
}

export function checkTrail(trailLevel: i32, trailSize: i32): void {
  for (let at = 0, opened = 0; at < trailSize; at++) {
    const lit = trail[at];
    const level = levels[lit >> 1];
    if (opened < trailLevel && levelEnds[opened] == at) {
      opened++;
      assert(level == opened, 'each level begins with its decision');
    }
    assert(valueOf(lit) == TRUE && valueOf(lit ^ 1) == FALSE, 'the trail holds true literals');
    assert(level <= opened && (level > 0 || opened == 0), 'a literal comes after its decision');
    const reason = reasons[lit >> 1];
    if (level == 0 || reason == NO_REASON) continue;
    if (reason < 0) checkCause(~reason, level);
    for (let next = reason + LITS; reason > 0 && next < endOf(reason); next++) {
      if (arena[next] >> 1 != lit >> 1) checkCause(arena[next], level);
    }
  }
}

/** Each watched clause is on the lists of its first two literals, with a blocker from itself. */
export function checkWatches(arenaEnd: i32, varCount: i32): void {
  let missing = 0;
  for (let clause = FIRST_CLAUSE; clause < arenaEnd; clause = endOf(clause)) {
    if (!(arena[clause + FLAGS] & UNWATCHED)) missing += 2;
  }
  for (let lit = 0; lit < 2 * varCount; lit++) {
    const span = watchesOf(lit);
    for (let at = span.start; at < span.end; at += WATCH_BYTES, missing--) {
      const watch = changetype<Watch>(watchPool.start + at);
      const first = watch.clause + LITS;
      assert(arena[first] == lit || arena[first + 1] == lit, 'watches are on the first literals');
      assert(holds(watch.clause, watch.blocker), 'a blocker is a literal of its clause');
    }
  }
  assert(missing == 0, 'each long clause has two watches');
}

/** The learnt clause is false, and will propagate its first literal at its second one's level. */
export function checkAsserting(size: i32): void {
  for (let i = 0; i < size; i++) {
    const level = levels[learnt[i] >> 1];
    assert(valueOf(learnt[i]) == FALSE && level > 0, 'a learnt clause is false above level 0');
    assert(i < 1 || level < levels[learnt[0] >> 1], 'a learnt clause is asserting');
    assert(i < 2 || level <= levels[learnt[1] >> 1], 'a learnt clause watches its highest levels');
  }
}

function checkCause(lit: Lit, level: i32): void {
  assert(valueOf(lit) == FALSE && levels[lit >> 1] <= level, 'the rest of a reason is false');
}

function holds(clause: ClauseRef, lit: Lit): bool {
  for (let at = clause + LITS; at < endOf(clause); at++) if (arena[at] == lit) return true;
  return false;
}
