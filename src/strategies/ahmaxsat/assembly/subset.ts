/**
 * The clauses that explain a conflict, as an implication graph.
 *
 * Member 0 is the falsified clause. Every other member is a propagated literal with the source
 * chosen for it, after some member that needs it. One literal may be left unexplained, the root:
 * resolving the others away then yields the unit clause of its negation, and without a root they
 * yield the empty clause.
 */
import { Clause, Lit, literalOf, MAX_VARS, NO_CLAUSE, NO_LIT, unitClause } from './clauses';
import { counters, options } from './settings';
import {
  isLive,
  MAX_RIVALS,
  places,
  reasons,
  rivalCounts,
  rivals,
  sumOfValues,
  trail,
  trailSize,
  TRUE,
} from './propagation';

export const memberClauses = changetype<StaticArray<Clause>>(memory.data(4 * MAX_VARS));
export const memberLits = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
export let memberCount = 0;
export let root: Lit = NO_LIT;
/** The place of the earliest literal in the graph. */
export let earliest = 0;

/** Bit n says that a member has n literals; the last bit stands for all larger sizes. */
let memberSizes = 0;
const UNIT = 1 << 1;
const BINARY = 1 << 2;
const TERNARY = 1 << 3;
const LONG_SIZE = 4;

/** A bit for each place of the trail that is in the graph. Place 0 always is. */
const seen = changetype<StaticArray<u64>>(memory.data(MAX_VARS / 8 + 8, 8));
/** Those that have no source yet, and place 0. */
const pending = changetype<StaticArray<u64>>(memory.data(MAX_VARS / 8 + 8, 8));
/** By place that is seen and not pending: its source in the graph. */
const sources = changetype<StaticArray<Clause>>(memory.data(4 * MAX_VARS));
/** The least place that a later source explains. Below it, all sources lead down the trail. */
let firstReversed = 0;

/** Scratch space of `leadsTo`. */
const stack = changetype<StaticArray<Clause>>(memory.data(4 * MAX_VARS));
const visitedIn = changetype<StaticArray<u64>>(memory.data(8 * MAX_VARS, 8));
let searchId: u64 = 0;

/**
 * Walks back from `conflict`. It stops early where the members so far are a unit pattern.
 * If a literal is assumed at `probePlace`, the root is the first unique implication point under it.
 */
export function explain(conflict: Clause, probePlace: i32): void {
  for (let word = trailSize >> 6; word > 0; word--) seen[word] = pending[word] = 0;
  seen[0] = pending[0] = 1;
  memberCount = memberSizes = 0;
  root = NO_LIT;
  earliest = firstReversed = trailSize;
  addMember(NO_LIT, conflict);

  for (let place = pendingBefore(trailSize); place > 0;) {
    const lit = trail[place];
    const next = pendingBefore(place);
    earliest = min(earliest, place);
    pending[place >> 6] ^= (<u64>1) << place;
    const isRoot =
      place >= probePlace ? next < probePlace : next === 0 && root === NO_LIT && isUnitPattern();
    if (isRoot) {
      root = lit;
      sources[place] = NO_CLAUSE;
      place = next;
      continue;
    }
    const reason = reasons[lit >> 1];
    const source = options.smallestSubset ? bestSource(lit, probePlace) : reason;
    sources[place] = source;
    addMember(lit, source);
    // Another source may have added later places.
    place = pendingBefore(source === reason ? place : trailSize);
  }
  counters.subsets++;
  counters.subsetClauses += memberCount;
}

/** Whether the members, given that they yield a unit clause, are worth keeping transformed. */
export function isUnitPattern(): bool {
  if (memberSizes === BINARY) return memberCount <= options.binaryPatternSize;
  return (memberSizes & ~BINARY) === TERNARY && memberCount <= options.ternaryPatternSize;
}

/** Whether the members are two unit clauses and a path of binary ones between them. */
export function isChain(): bool {
  if ((memberSizes & ~BINARY) !== UNIT) return false;
  let unitCount = 0;
  for (let i = 0; i < memberCount; i++) unitCount += i32(memberClauses[i].size === 1);
  return unitCount === 2;
}

function addMember(lit: Lit, clause: Clause): void {
  memberLits[memberCount] = lit;
  memberClauses[memberCount++] = clause;
  memberSizes |= 1 << min<i32>(clause.size, LONG_SIZE);
  see(clause.a);
  see(clause.b);
  see(clause.c);
  for (let i = 3; i < <i32>clause.size; i++) see(clause.literals[i]);
}

function see(lit: Lit): void {
  const place = places[lit >> 1];
  const bit = (<u64>1) << place;
  pending[place >> 6] |= bit & ~seen[place >> 6];
  seen[place >> 6] |= bit;
}

function bitAt(set: StaticArray<u64>, place: i32): i32 {
  return (<i32>(set[place >> 6] >> place)) & 1;
}

function pendingBefore(place: i32): i32 {
  let word = place >> 6;
  let bits = pending[word] & (((<u64>1) << place) - 1);
  while (bits === 0) bits = pending[--word];
  return (word << 6) + 63 - <i32>clz(bits);
}

/** The source of `lit` that brings the fewest new literals into the graph (SIS). */
function bestSource(lit: Lit, probePlace: i32): Clause {
  const variable = lit >> 1;
  const reason = reasons[variable];
  const unit = unitClause(lit);
  if ((rivalCounts[variable] | i32(isLive(unit))) === 0 || reason === unit) return reason;

  const place = places[variable];
  let best = reason;
  let fewest = novelty(reason);
  if (fewest > 0 && isLive(unit)) {
    best = unit;
    fewest = 1;
  }
  for (let i = 0; i < rivalCounts[variable]; i++) {
    const rival = rivals[MAX_RIVALS * variable + i];
    if (!isLive(rival) || sumOfValues(rival) !== TRUE) continue;
    const count = novelty(rival);
    if (count >= fewest) continue;
    // What was propagated before an assumption must not come to rest on it.
    if (place < probePlace && latestPlace(rival) >= probePlace) continue;
    if (leadsTo(rival, place)) continue;
    fewest = count;
    best = rival;
  }
  if (best === reason) return reason;
  counters.betterSources++;
  if (latestPlace(best) > place) {
    counters.laterSources++;
    firstReversed = min(firstReversed, place);
  }
  return best;
}

function placeOf(source: Clause, index: i32): i32 {
  return places[literalOf(source, index) >> 1];
}

/** How many literals a source adds. */
function novelty(source: Clause): i32 {
  let count = 0;
  for (let i = 0; i < <i32>source.size; i++) count += 1 - bitAt(seen, placeOf(source, i));
  return count;
}

function latestPlace(source: Clause): i32 {
  let latest = 0;
  for (let i = 0; i < <i32>source.size; i++) latest = max(latest, placeOf(source, i));
  return latest;
}

/**
 * Whether `rival` rests on the literal at `target`, so that choosing it would close a cycle. A
 * literal without a chosen source counts with its first one, which it can thus always fall back on.
 */
function leadsTo(rival: Clause, target: i32): bool {
  const floor = min(target, firstReversed);
  searchId++;
  stack[0] = rival;
  for (let depth = 1, isRival = true; depth > 0; isRival = false) {
    const clause = stack[--depth];
    for (let i = 0; i < <i32>clause.size; i++) {
      const place = placeOf(clause, i);
      if (place === target && !isRival) return true;
      if (place < floor || place === target || visitedIn[place] === searchId) continue;
      visitedIn[place] = searchId;
      const isChosen = bitAt(seen, place) > bitAt(pending, place);
      const source = isChosen ? sources[place] : reasons[trail[place] >> 1];
      if (source !== NO_CLAUSE) stack[depth++] = source;
    }
  }
  return false;
}
