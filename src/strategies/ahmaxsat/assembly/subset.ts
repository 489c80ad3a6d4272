/**
 * The clauses that explain a conflict, as an implication graph.
 *
 * Member 0 is the falsified clause. Every other member is a propagated literal with the source
 * chosen for it, in reverse propagation order. One literal may be left unexplained, the root:
 * resolving the others away then yields the unit clause of its negation, and without a root they
 * yield the empty clause.
 */
import { Clause, Lit, literalOf, MAX_VARS, NO_LIT, unitClause } from './clauses';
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

/**
 * Walks back from `conflict`. It stops early where the members so far are a unit pattern.
 * If a literal is assumed at `probePlace`, the root is the first unique implication point under it.
 */
export function explain(conflict: Clause, probePlace: i32): void {
  for (let word = trailSize >> 6; word > 0; word--) seen[word] = 0;
  seen[0] = 1;
  memberCount = memberSizes = 0;
  root = NO_LIT;
  addMember(NO_LIT, conflict);

  for (let place = seenBefore(trailSize); place > 0; place = seenBefore(place)) {
    const lit = trail[place];
    const next = seenBefore(place);
    earliest = place;
    const isRoot =
      place >= probePlace ? next < probePlace : next === 0 && root === NO_LIT && isUnitPattern();
    if (isRoot) root = lit;
    else addMember(lit, options.smallestSubset ? bestSource(lit) : reasons[lit >> 1]);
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
  seen[place >> 6] |= (<u64>1) << place;
}

function isUnseen(place: i32): i32 {
  return (<i32>~(seen[place >> 6] >> place)) & 1;
}

function seenBefore(place: i32): i32 {
  let word = place >> 6;
  let bits = seen[word] & (((<u64>1) << place) - 1);
  while (bits === 0) bits = seen[--word];
  return (word << 6) + 63 - <i32>clz(bits);
}

/** The source of `lit` that brings the fewest new literals into the graph (SIS). */
function bestSource(lit: Lit): Clause {
  const variable = lit >> 1;
  const reason = reasons[variable];
  const unit = unitClause(lit);
  if ((rivalCounts[variable] | i32(isLive(unit))) === 0 || reason === unit) return reason;

  let best = reason;
  let fewest = novelty(reason, places[variable]);
  for (let i = 0; i < rivalCounts[variable]; i++) {
    const rival = rivals[MAX_RIVALS * variable + i];
    if (!isLive(rival) || sumOfValues(rival) !== TRUE) continue;
    const count = novelty(rival, places[variable]);
    if (count >= fewest) continue;
    fewest = count;
    best = rival;
  }
  if (fewest > 0 && isLive(unit)) best = unit;
  if (best !== reason) counters.betterSources++;
  return best;
}

/** How many literals a source adds. One that was falsified after `place` could close a cycle. */
function novelty(source: Clause, place: i32): i32 {
  let count = 0;
  for (let i = 0; i < <i32>source.size; i++) {
    const at = places[literalOf(source, i) >> 1];
    count += select(MAX_VARS, isUnseen(at), at > place);
  }
  return count;
}
