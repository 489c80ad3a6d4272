/** Conflict analysis: resolves a falsified clause with reasons, backwards along the trail. */
import { arena, ClauseRef, endOf } from './clauses';
import {
  FALSE,
  FLAG_MASK,
  FLAGS,
  LBD_SHIFT,
  LEARNT,
  LEARNT_LITS,
  LEVEL_STAMPS,
  LITS,
  MET,
  MET_COUNT,
  NO_REASON,
  SEEN,
  TRUE,
  USED,
  USED_EARLIER,
} from './layout';
import { Region, setResult } from './memory';
import { levels, Lit, Reason, reasons, trail, valueOf, Var } from './trail';

export const learnt = changetype<Region<Lit>>(LEARNT_LITS);
export const met = changetype<Region<Var>>(MET);
const seen = changetype<Region<bool>>(SEEN);
const levelStamps = changetype<Region<u64>>(LEVEL_STAMPS);
let metCount = 0;
let stamp: u64 = 0;

export function reserveAnalysis(count: u64): void {
  learnt.want(count);
  met.want(count);
  seen.want(count);
  levelStamps.want(count);
}

export function levelOf(conflict: ClauseRef): i32 {
  let level = 0;
  for (let at = conflict + LITS, end = endOf(conflict); at < end; at++) {
    assert(valueOf(arena[at]) == FALSE, 'a conflict is a false clause');
    level = max(level, levels[arena[at] >> 1]);
  }
  return level;
}

/** Puts the clause of the first unique implication point in `learnt`, and returns its size. */
export function deriveAsserting(
  conflict: ClauseRef,
  trailSize: i32,
  level: i32,
  assumptionLevels: i32,
  tier1Lbd: i32,
): i32 {
  let size = 1;
  let open = 0;
  let index = trailSize;
  metCount = 0;
  for (let reason: Reason = conflict; ; reason = reasons[trail[index] >> 1]) {
    if (reason > 0 && arena[reason + FLAGS] & LEARNT) noteUse(reason, assumptionLevels, tier1Lbd);
    const start = reason < 0 ? 0 : reason + LITS;
    const end = reason < 0 ? 1 : endOf(reason);
    for (let at = start; at < end; at++) {
      const lit = reason < 0 ? ~reason : arena[at];
      if (!inline.always(meet(lit))) continue;
      if (levels[lit >> 1] == level) open++;
      else learnt[size++] = lit;
    }
    do index--;
    while (!seen[trail[index] >> 1] || levels[trail[index] >> 1] != level);
    if (--open == 0) break;
  }
  learnt[0] = trail[index] ^ 1;
  finishMeeting();
  return size;
}

/**
 * Puts the negated decisions that falsify `reason` in `learnt`, and returns their number. It uses
 * `met` as a queue, so the cost is that of the reasons and not of the whole trail.
 */
export function resolveToDecisions(reason: Reason): i32 {
  let size = 0;
  metCount = 0;
  meetReason(reason);
  for (let i = 0; i < metCount; i++) {
    const variable = met[i];
    if (reasons[variable] != NO_REASON) meetReason(reasons[variable]);
    else learnt[size++] = (variable << 1) | i32(valueOf(variable << 1) == TRUE);
  }
  finishMeeting();
  return size;
}

/**
 * Adds to `met` the variables in the reasons of the learnt clause's literals, since they are nearly
 * as close to the conflict (Liang, Ganesh, Poupart and Czarnecki). Returns its new length.
 */
export function meetReasons(size: i32, count: i32): i32 {
  for (let i = 0; i < count; i++) seen[met[i]] = true;
  for (let i = 0; i < size && metCount < 2 * count; i++) {
    if (reasons[learnt[i] >> 1] != NO_REASON) meetReason(reasons[learnt[i] >> 1]);
  }
  finishMeeting();
  return metCount;
}

export function moveHighestToSecond(size: i32): void {
  for (let i = 2; i < size; i++) {
    const lit = learnt[i];
    if (levels[lit >> 1] <= levels[learnt[1] >> 1]) continue;
    learnt[i] = learnt[1];
    learnt[1] = lit;
  }
}

export function learntLbd(size: i32, assumptionLevels: i32): i32 {
  return lbdOf(learnt, 1, size, assumptionLevels, size);
}

/** How many levels the literals span, or `cap` if that is less. */
function lbdOf(lits: Region<Lit>, start: i32, end: i32, assumptionLevels: i32, cap: i32): i32 {
  const current = ++stamp;
  let lbd = 0;
  for (let at = start; at < end && lbd < cap; at++) {
    const level = max(levels[lits[at] >> 1], assumptionLevels);
    lbd += i32(levelStamps[level] != current);
    levelStamps[level] = current;
  }
  return lbd;
}

/** Marks a learnt clause as used, and promotes it if its LBD has fallen. */
function noteUse(clause: ClauseRef, assumptionLevels: i32, tier1Lbd: i32): void {
  const flags = arena[clause + FLAGS];
  let lbd = flags >> LBD_SHIFT;
  if (lbd > tier1Lbd) lbd = lbdOf(arena, clause + LITS, endOf(clause), assumptionLevels, lbd);
  arena[clause + FLAGS] = (flags & FLAG_MASK) | USED | USED_EARLIER | (lbd << LBD_SHIFT);
}

function meetReason(reason: Reason): void {
  if (reason < 0) inline.always(meet(~reason));
  else
    for (let at = reason + LITS, end = endOf(reason); at < end; at++)
      inline.always(meet(arena[at]));
}

/** Says whether the literal's variable is new to this analysis, and above level 0. */
function meet(lit: Lit): bool {
  const variable = lit >> 1;
  if (seen[variable] || levels[variable] == 0) return false;
  seen[variable] = true;
  met[metCount++] = variable;
  return true;
}

function finishMeeting(): void {
  for (let i = 0; i < metCount; i++) seen[met[i]] = false;
  setResult(MET_COUNT, metCount);
}
