/**
 * A random walk over the saved phases (probSAT, by Balint and Schöning): it mends a broken clause
 * by a flip, preferring those that break few others. The search then starts from the best phases
 * seen, and so gets the models that only local search finds. Assigned variables never flip.
 */
import { savedPhases } from './branching';
import { arena, ClauseRef, endOf } from './clauses';
import {
  BROKEN,
  FIRST_CLAUSE,
  FLAGS,
  FLIPS,
  IS_BROKEN,
  LITS,
  RESUME,
  UNASSIGNED,
  WORK_DONE,
} from './layout';
import { Region, resultAt } from './memory';
import { arenaEnd, charge, clauseAt, counts, isListed } from './occurrences';
import { Lit, NO_LIT, valueOf } from './trail';

/** Each clause that a flip would break makes it this much less likely. */
const BREAK_PENALTY = 0.4;
const MAX_COUNTED_BREAKS = 40;
/** The word of a clause that counts its true literals. Compaction resets it. */
const TRUE_COUNT = RESUME;

/** All broken clauses, and some that have been mended since. */
const broken = changetype<Region<ClauseRef>>(BROKEN);
/** The literals made true since the best assignment. */
const flips = changetype<Region<Lit>>(FLIPS);
let listedCount = 0;
let brokenCount = 0;
let randomState: u64 = 0;

/** Needs the occurrence lists. */
export function walk(varCount: i32, work: i32): void {
  const limit = resultAt(WORK_DONE) + work;
  countTrueLiterals(varCount);
  let fewest = brokenCount;
  let flipCount = 0;
  while (fewest > 0 && resultAt(WORK_DONE) < limit) {
    const lit = pickLiteral(pickBroken());
    flip(lit);
    flips.reserve(flipCount + 1);
    flips[flipCount++] = lit;
    if (brokenCount >= fewest) continue;
    fewest = brokenCount;
    flipCount = 0;
  }
  while (flipCount > 0) setPhase(flips[--flipCount] ^ 1);
  for (let i = 0; i < listedCount; i++) arena[broken[i] + FLAGS] &= ~IS_BROKEN;
}

function countTrueLiterals(varCount: i32): void {
  for (let variable = 0; variable < varCount; variable++) {
    const value = valueOf(2 * variable);
    if (value != UNASSIGNED) savedPhases[variable] = i8(value);
  }
  listedCount = brokenCount = 0;
  for (let clause = FIRST_CLAUSE; clause < arenaEnd(); clause = endOf(clause)) {
    if (!isListed(clause)) continue;
    let count = 0;
    for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
      count += i32(savedPhases[arena[at] >> 1] > 0) ^ (arena[at] & 1);
    }
    arena[clause + TRUE_COUNT] = count;
    if (count == 0) noteBroken(clause);
  }
}

function pickBroken(): ClauseRef {
  while (true) {
    const index = i32(random() * listedCount);
    const clause = broken[index];
    if (arena[clause + TRUE_COUNT] == 0) return clause;
    arena[clause + FLAGS] &= ~IS_BROKEN;
    broken[index] = broken[--listedCount];
  }
}

function pickLiteral(clause: ClauseRef): Lit {
  let picked = NO_LIT;
  let total = 0.0;
  for (let at = clause + LITS, end = endOf(clause); at < end; at++) {
    const lit = arena[at];
    if (valueOf(lit) != UNASSIGNED) continue;
    let weight = 1.0;
    for (let breaks = countBreaks(lit); breaks > 0; breaks--) weight *= BREAK_PENALTY;
    total += weight;
    if (random() * total < weight) picked = lit;
  }
  assert(picked != NO_LIT, 'a propagated trail falsifies no clause');
  return picked;
}

function countBreaks(lit: Lit): i32 {
  let breaks = 0;
  for (let i = 0, length = counts[lit ^ 1]; i < length; i++) {
    breaks += i32(arena[clauseAt(lit ^ 1, i) + TRUE_COUNT] == 1);
  }
  charge(1 + (counts[lit ^ 1] >> 2));
  return min(breaks, MAX_COUNTED_BREAKS);
}

function flip(lit: Lit): void {
  setPhase(lit);
  for (let i = 0, length = counts[lit]; i < length; i++) {
    const count = clauseAt(lit, i) + TRUE_COUNT;
    brokenCount -= i32(arena[count] == 0);
    arena[count] += 1;
  }
  for (let i = 0, length = counts[lit ^ 1]; i < length; i++) {
    const clause = clauseAt(lit ^ 1, i);
    arena[clause + TRUE_COUNT] -= 1;
    if (arena[clause + TRUE_COUNT] == 0) noteBroken(clause);
  }
  charge(1 + ((counts[lit] + counts[lit ^ 1]) >> 2));
}

function noteBroken(clause: ClauseRef): void {
  brokenCount++;
  if (arena[clause + FLAGS] & IS_BROKEN) return;
  arena[clause + FLAGS] |= IS_BROKEN;
  broken.reserve(listedCount + 1);
  broken[listedCount++] = clause;
}

function setPhase(lit: Lit): void {
  savedPhases[lit >> 1] = i8(1 - 2 * (lit & 1));
}

/** Uniform in [0, 1), from the high bits of a linear congruential generator. */
function random(): f64 {
  randomState = randomState * 6364136223846793005 + 1442695040888963407;
  return f64(i32(randomState >> 33)) / 2147483648.0;
}
