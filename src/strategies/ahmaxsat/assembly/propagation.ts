/**
 * Simulated unit propagation with multiple propagation sources (MPS).
 *
 * A source of a literal is a clause whose other literals are all false. Transforming a subset takes
 * some sources away, and a literal is undone only if it has none left, whatever was propagated
 * before it. Unit clauses wait in a queue of their own until nothing else propagates (SUP*).
 */
import {
  Clause,
  listEnds,
  listStarts,
  Lit,
  MAX_LIST,
  MAX_LITS,
  MAX_VARS,
  NO_CLAUSE,
  Occurrence,
  OCCURRENCE_BYTES,
  unitClause,
} from './clauses';
import { counters, options } from './settings';

/** Values of a literal. A sum of values is below `FREE + FREE` if at most one is not `FALSE`. */
export const FALSE = 0;
export const FREE = 2;
export const TRUE = 3;

/** Place 0 belongs to the negation of `NEVER`. */
export const FIRST_PLACE = 1;
export const MAX_RIVALS = 4;

export const values = changetype<StaticArray<u8>>(memory.data(MAX_LITS));
/** The true literals, each after the antecedents of its reason. */
export const trail = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
export let trailSize = FIRST_PLACE;
/** By assigned variable: its place, its first source (`NO_CLAUSE` if assumed), and later ones. */
export const places = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
export const reasons = changetype<StaticArray<Clause>>(memory.data(4 * MAX_VARS));
export const rivalCounts = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
export const rivals = changetype<StaticArray<Clause>>(memory.data(4 * MAX_RIVALS * MAX_VARS));

/** The literals before this place have been propagated. */
let head = FIRST_PLACE;
/** The place of the assumed literal, or `FIRST_PLACE`. */
let floor = FIRST_PLACE;
const waiting = changetype<StaticArray<i32>>(memory.data(4 * MAX_LITS));
const isWaiting = changetype<StaticArray<bool>>(memory.data(MAX_LITS));
let waitingCount = 0;
/** Scratch space of `repair` and of `visit`. */
const undone = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
const fired = changetype<StaticArray<Occurrence>>(memory.data(4 * MAX_LIST + 4));

export function freeAll(varCount: i32): void {
  memory.fill(changetype<usize>(values), <u8>FREE, 2 * varCount);
}

/** Starts over with an empty trail and no unit clause waiting. */
export function restart(): void {
  truncate(FIRST_PLACE);
  while (waitingCount > 0) isWaiting[waiting[--waitingCount]] = false;
}

export function isLive(clause: Clause): bool {
  return clause.spare > 0;
}

/** Queues the unit clause of `lit`, if it has weight. The latest is taken first. */
export function offerUnit(lit: Lit): void {
  const isNew = i32(isLive(unitClause(lit))) & i32(!isWaiting[lit]);
  waiting[waitingCount] = lit;
  waitingCount += isNew;
  isWaiting[lit] = <bool>(i32(isWaiting[lit]) | isNew);
}

/** Propagates all unit clauses, and returns the first falsified clause or `NO_CLAUSE`. */
export function propagateUnits(): Clause {
  floor = FIRST_PLACE;
  let conflict = propagate();
  while (conflict === NO_CLAUSE && waitingCount > 0) {
    const lit = waiting[waitingCount - 1];
    const unit = unitClause(lit);
    if (isLive(unit) && values[lit] === FALSE) return unit;
    waitingCount--;
    isWaiting[lit] = false;
    if (!isLive(unit) || values[lit] === TRUE) continue;
    push(lit, unit);
    conflict = propagate();
  }
  return conflict;
}

/** Assumes a free literal and propagates it. */
export function assume(lit: Lit): Clause {
  assert(
    head === trailSize && waitingCount === 0,
    'all unit clauses are propagated before a probe',
  );
  floor = trailSize;
  push(lit, NO_CLAUSE);
  return propagate();
}

/** Undoes the trail from `place` on. */
export function truncate(place: i32): void {
  for (let at = place; at < trailSize; at++)
    store<u16>(changetype<usize>(values) + (trail[at] & ~1), FREE | (FREE << 8));
  trailSize = place;
  head = min(head, place);
}

/** Undoes what has lost its sources. The literals before place `from` have lost none. */
export function repair(from: i32): void {
  const size = trailSize;
  const oldHead = head;
  if (!options.multipleSources) {
    // Whatever the last unit clause left standing propagated may have to be propagated again.
    while (from > FIRST_PLACE && from < size && reasons[trail[from] >> 1].size > 1) from--;
    truncate(from);
    for (let place = size - 1; place >= from; place--) offerUnit(trail[place]);
    return;
  }
  truncate(from);
  let undoneCount = 0;
  for (let place = from; place < size; place++) {
    const lit = trail[place];
    if (isSource(reasons[lit >> 1])) {
      restore(lit);
      head += i32(place < oldHead);
    } else {
      undone[undoneCount++] = lit;
    }
  }
  const keptSize = trailSize;
  for (let i = 0; i < undoneCount; i++) {
    const lit = undone[i];
    offerUnit(lit);
    // The old reason can hold again only through a literal that a rival has brought back.
    if ((trailSize > keptSize && isSource(reasons[lit >> 1])) || adoptRival(lit >> 1)) restore(lit);
  }
  counters.keptPropagations += trailSize - from;
}

/** Makes one of a free variable's later sources its reason, if any still is a source. */
function adoptRival(variable: i32): bool {
  for (let i = rivalCounts[variable] - 1; i >= 0; i--) {
    const rival = rivals[MAX_RIVALS * variable + i];
    if (!isSource(rival)) continue;
    reasons[variable] = rival;
    return true;
  }
  return false;
}

function restore(lit: Lit): void {
  assert(values[lit] === FREE, 'a literal is propagated once');
  values[lit] = <u8>TRUE;
  values[lit ^ 1] = <u8>FALSE;
  places[lit >> 1] = trailSize;
  trail[trailSize++] = lit;
}

function push(lit: Lit, reason: Clause): void {
  reasons[lit >> 1] = reason;
  rivalCounts[lit >> 1] = 0;
  restore(lit);
}

/** The sum of the values of a clause's literals, or any part of it that rules out a source. */
export function sumOfValues(clause: Clause): i32 {
  let sum = <i32>values[clause.a] + values[clause.b] + values[clause.c];
  for (let i = 3; i < <i32>clause.size && sum <= TRUE; i++) sum += values[clause.literals[i]];
  return sum;
}

/** Whether a clause still is a source of its literal, now that this is undone. */
function isSource(clause: Clause): bool {
  return <bool>(i32(isLive(clause)) & i32(sumOfValues(clause) === FREE));
}

function propagate(): Clause {
  const first = head;
  let conflict = NO_CLAUSE;
  while (head < trailSize) {
    conflict = visit(trail[head] ^ 1);
    if (conflict !== NO_CLAUSE) break;
    head++;
  }
  counters.propagations += head - first + 1;
  return conflict;
}

/** Visits the clauses that hold a literal which has become false. */
function visit(falsified: Lit): Clause {
  // Which entries fire is unpredictable, so they are first collected without a branch.
  const most = options.multipleSources ? TRUE : FREE;
  let firedCount = 0;
  for (
    let at = listStarts[falsified], end = listEnds[falsified];
    at < end;
    at += OCCURRENCE_BYTES
  ) {
    const entry = changetype<Occurrence>(at);
    fired[firedCount] = entry;
    firedCount +=
      i32(<i32>values[entry.other] + values[entry.third] <= most) & i32(isLive(entry.clause));
  }

  for (let i = 0; i < firedCount; i++) {
    const entry = fired[i];
    const clause = entry.clause;
    let sum = <i32>values[entry.other] + values[entry.third];
    let lit = select<Lit>(entry.third, entry.other, values[entry.other] === FALSE);
    if (clause.size > 3) {
      sum = sumOfValues(clause);
      if (sum > FALSE && sum <= TRUE) lit = onlyOpenLiteral(clause);
    }
    if (sum === FREE) {
      push(lit, clause);
      if (isLive(unitClause(lit ^ 1))) return unitClause(lit ^ 1);
    } else if (sum === FALSE) {
      return clause;
    } else if (sum === TRUE) {
      addRival(lit >> 1, clause);
    }
  }
  return NO_CLAUSE;
}

function onlyOpenLiteral(clause: Clause): Lit {
  let i = 0;
  while (values[clause.literals[i]] === FALSE) i++;
  return clause.literals[i];
}

/** A source found under an assumption is of no use to a literal from before it. */
function addRival(variable: i32, source: Clause): void {
  const count = rivalCounts[variable];
  rivals[MAX_RIVALS * variable + count] = source;
  rivalCounts[variable] = min(count + i32(places[variable] >= floor), MAX_RIVALS - 1);
}
