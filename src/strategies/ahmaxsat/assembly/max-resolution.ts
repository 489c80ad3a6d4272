/**
 * Transforms a subset by max-resolution. One step replaces (x ∨ A) and (¬x ∨ B) by their resolvent
 * (A ∨ B) and the compensation clauses (x ∨ A ∨ ¬B) and (¬x ∨ B ∨ ¬A), which together cost the same
 * under every assignment.
 *
 * Until it is stored, a clause is a bit set of members. It belongs to one member, whose literal it
 * holds, and holds the negations of the other members' literals.
 */
import {
  addClause,
  Clause,
  emptyClause,
  hasRoom,
  Lit,
  MAX_VARS,
  NEVER,
  NO_LIT,
  unitClause,
} from './clauses';
import { addWeight, canRecord } from './exchange';
import { counters, options } from './settings';
import { isChain, isUnitPattern, memberClauses, memberCount, memberLits, root } from './subset';

type Members = u32;
/** The root and `NEVER` need a bit each as well. */
const MAX_MEMBERS = 30;
const PADDING = 31;

/** The weight that the current transformation moves, and whether it does so for the subtree. */
let moved = 0.0;
let forSubtree = false;
/** The members whose current clause follows from clauses that every better model satisfies. */
let hard: Members = 0;

const memberOfVar = changetype<StaticArray<u8>>(memory.data(MAX_VARS));
/** By member: its current clause, and the members whose current clause holds its variable. */
const resolvents = changetype<StaticArray<Members>>(memory.data(4 * 32));
const holders = changetype<StaticArray<Members>>(memory.data(4 * 32));
const buffer = changetype<StaticArray<i32>>(memory.data(4 * 32));

function bit(member: i32): Members {
  return 1 << member;
}

/** Replaces the subset by its result. Falsifying `gap` more weight reaches the upper bound. */
export function transform(gap: f64): void {
  let spare = Infinity;
  let weight = Infinity;
  for (let i = 0; i < memberCount; i++) {
    spare = lesser(spare, memberClauses[i].spare);
    weight = lesser(weight, memberClauses[i].weight);
  }
  assert(spare > 0, 'a subset holds no spent clause');
  const result = root === NO_LIT ? emptyClause : unitClause(root ^ 1);
  const mostAdded = memberCount * memberCount;
  const fits = memberCount <= MAX_MEMBERS && hasRoom(mostAdded, mostAdded * memberCount);
  const isPattern = root === NO_LIT ? options.chains !== 0 && isChain() : isUnitPattern();
  forSubtree =
    isPattern && fits && weight > 0 && spare < gap && canRecord(mostAdded + memberCount + 1);
  moved = forSubtree ? lesser(spare, weight) : spare;
  const hardFrom = options.hardening && !forSubtree ? gap : Infinity;

  if (forSubtree) {
    if (root === NO_LIT) counters.keptChains++;
    else counters.unitSubsets++;
    compensate(hardFrom);
  } else if (options.localResolution && fits && spare < hardFrom) {
    counters.localResolutions++;
    compensate(hardFrom);
  }
  for (let i = 0; i < memberCount; i++) {
    if (memberClauses[i].spare < hardFrom) add(memberClauses[i], -moved);
    else counters.hardenedMembers += i32(memberClauses[i].spare < Infinity);
  }
  add(result, moved);
}

/** Doubles that are not negative order as their bits do, which spares `min` its care for NaN. */
function lesser(a: f64, b: f64): f64 {
  return reinterpret<f64>(min(reinterpret<i64>(a), reinterpret<i64>(b)));
}

function add(clause: Clause, change: f64): void {
  clause.spare += change;
  assert(clause.spare >= 0, 'no weight is used twice');
  if (forSubtree) addWeight(clause, change);
}

/** Resolves on every member's literal, and adds the compensation clauses. */
function compensate(hardFrom: f64): void {
  buildGraph(hardFrom);
  for (let pending = bit(memberCount) - 2; pending !== 0;) {
    const member = options.smallestResolvent ? smallestStep(pending) : firstStep(pending);
    counters.reorderedSteps += i32(member !== <i32>ctz(pending)) & options.smallestResolvent;
    pending ^= bit(member);
    resolve(member);
  }
  assert(resolvents[0] === (root === NO_LIT ? 0 : bit(memberCount)), 'only the root is left');
}

function buildGraph(hardFrom: f64): void {
  holders[memberCount] = 0;
  memberOfVar[NEVER >> 1] = <u8>PADDING;
  if (root !== NO_LIT) {
    memberLits[memberCount] = root;
    memberOfVar[root >> 1] = <u8>memberCount;
  }
  hard = 0;
  for (let member = 1; member < memberCount; member++) {
    holders[member] = 0;
    memberOfVar[memberLits[member] >> 1] = <u8>member;
  }
  for (let member = 0; member < memberCount; member++) {
    const clause = memberClauses[member];
    let held = hold(member, clause.a) | hold(member, clause.b) | hold(member, clause.c);
    for (let i = 3; i < <i32>clause.size; i++) held |= hold(member, clause.literals[i]);
    resolvents[member] = held & ~bit(PADDING);
    hard |= u32(clause.spare >= hardFrom) << member;
  }
}

function hold(holder: i32, lit: Lit): Members {
  const member = <i32>memberOfVar[lit >> 1];
  holders[member] |= bit(holder);
  return bit(member);
}

/** The first member with a single consumer. The graph has no cycle, so there is one. */
function firstStep(pending: Members): i32 {
  while (popcnt(holders[ctz(pending)]) > 2) pending &= pending - 1;
  return ctz(pending);
}

/** Of the members with a single consumer, the one with the smallest resolvent (SIR). */
function smallestStep(pending: Members): i32 {
  let best = u32.MAX_VALUE;
  for (; pending !== 0; pending &= pending - 1) {
    const member = <i32>ctz(pending);
    const consumers = holders[member] ^ bit(member);
    const size = popcnt(resolvents[member] | resolvents[ctz(consumers)]);
    // Some member has a single consumer, so the least key belongs to one that has.
    best = min(best, (popcnt(consumers) << 16) | (size << 8) | member);
  }
  return best & 0xff;
}

/** Merges the clause of `member` into that of its only consumer. */
function resolve(member: i32): void {
  const consumer = <i32>ctz(holders[member] ^ bit(member));
  assert(popcnt(holders[member]) === 2, 'a step has two premises');
  const own = resolvents[member] ^ bit(member);
  const other = resolvents[consumer] ^ bit(member);
  const pivot = memberLits[member];

  // A compensation clause that extends a hard clause is satisfied by every model that matters.
  if ((hard & bit(member)) === 0) addCompensations(pivot, own, other & ~own, consumer);
  if ((hard & bit(consumer)) === 0) addCompensations(pivot ^ 1, other, own & ~other, consumer);
  hard &= ~(((~hard >> member) & 1) << consumer);

  resolvents[consumer] = own | other;
  for (let rest = own; rest !== 0; rest &= rest - 1)
    holders[ctz(rest)] = (holders[ctz(rest)] & ~bit(member)) | bit(consumer);
}

/** The first literal of `set` as it stands in a clause of `owner`. */
function firstLiteral(set: Members, owner: i32): Lit {
  const member = <i32>ctz(set);
  return memberLits[member] ^ i32(member !== owner);
}

/** Adds (pivot ∨ kept ∨ ¬negated) as one clause for each literal of `negated`, shortest first. */
function addCompensations(pivot: Lit, kept: Members, negated: Members, owner: i32): void {
  const longest = forSubtree ? MAX_MEMBERS + 1 : options.longestCompensation;
  let count = min(<i32>popcnt(negated), longest - 1 - <i32>popcnt(kept));
  if (count <= 0) return;
  counters.compensations += count;
  let size = 0;
  buffer[size++] = pivot;
  for (; kept !== 0; kept &= kept - 1) buffer[size++] = firstLiteral(kept, owner);
  for (; count > 0; count--) {
    const chosen = bit(31 - <i32>clz(negated));
    negated ^= chosen;
    const lit = firstLiteral(chosen, owner);
    buffer[size] = lit ^ 1;
    const clause = addClause(buffer, 0, size + 1, moved);
    if (forSubtree) addWeight(clause, moved);
    buffer[size++] = lit;
  }
}
