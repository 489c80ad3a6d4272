/**
 * Recursive minimisation (Sörensson and Biere): a literal leaves a learnt clause if every path
 * back through the reasons ends in the clause's other literals.
 */
import { shrinkLevels } from './all-uip';
import { learnt } from './analyze';
import { arena, endOf } from './clauses';
import { JUDGED, LEVEL_SIZES, LITS, NO_REASON, VERDICTS } from './layout';
import { Region } from './memory';
import { levels, reasons, Var } from './trail';

const UNKNOWN: u8 = 0;
const IMPLIED: u8 = 1;
const NOT_IMPLIED: u8 = 2;
/** Bounds the call stack. Stopping early only keeps a literal that could have gone. */
const MAX_DEPTH = 200;

const verdicts = changetype<Region<u8>>(VERDICTS);
const judged = changetype<Region<Var>>(JUDGED);
/** By level: how many literals of the clause it has. */
const levelSizes = changetype<Region<i32>>(LEVEL_SIZES);
let judgedCount = 0;

export function reserveMinimization(count: u64): void {
  verdicts.want(count);
  judged.want(count);
  levelSizes.want(count);
}

/** Shortens `learnt` in place, keeping its first literal. */
export function minimize(size: i32, allUip: bool): i32 {
  for (let i = 1; i < size; i++) {
    record(learnt[i] >> 1, IMPLIED);
    levelSizes[levels[learnt[i] >> 1]] += 1;
  }

  let kept = 1;
  for (let i = 1; i < size; i++) {
    const variable = learnt[i] >> 1;
    const redundant = levelSizes[levels[variable]] > 1 && hasImpliedReason(variable, 0);
    if (!redundant) learnt[kept++] = learnt[i];
  }
  if (allUip) kept = shrinkLevels(kept);

  for (let i = 0; i < size - 1; i++) levelSizes[levels[judged[i]]] = 0;
  for (let i = 0; i < judgedCount; i++) verdicts[judged[i]] = UNKNOWN;
  judgedCount = 0;
  return kept;
}

/** Whether the variable's literal follows from the negation of the clause. */
export function isImplied(variable: Var, depth: i32): bool {
  const verdict = verdicts[variable];
  if (verdict != UNKNOWN) return verdict == IMPLIED;
  const level = levels[variable];
  if (level == 0) return true;
  // A path through a level that the clause lacks ends in that level's decision.
  if (levelSizes[level] == 0 || depth == MAX_DEPTH) return false;
  const implied = hasImpliedReason(variable, depth + 1);
  record(variable, implied ? IMPLIED : NOT_IMPLIED);
  return implied;
}

function hasImpliedReason(variable: Var, depth: i32): bool {
  const reason = reasons[variable];
  if (reason == NO_REASON) return false;
  if (reason < 0) return inline.always(isImplied(~reason >> 1, depth));
  for (let at = reason + LITS, end = endOf(reason); at < end; at++) {
    const other = arena[at] >> 1;
    if (other != variable && !inline.always(isImplied(other, depth))) return false;
  }
  return true;
}

function record(variable: Var, verdict: u8): void {
  verdicts[variable] = verdict;
  judged[judgedCount++] = variable;
}
