/**
 * Shrinks a learnt clause level by level (Feng and Bacchus; Fleury and Biere). The literals of one
 * level give way to that level's unique implication point, if resolving back to it brings in
 * nothing from lower levels that the clause does not already imply.
 */
import { learnt } from './analyze';
import { arena, endOf } from './clauses';
import { IS_OPEN, LITS, OPEN_COUNTS, OPENED, REPLACEMENTS } from './layout';
import { Region } from './memory';
import { isImplied } from './minimize';
import { levelEnds, levels, Lit, NO_LIT, reasons, trail, Var } from './trail';

const isOpen = changetype<Region<bool>>(IS_OPEN);
const opened = changetype<Region<Var>>(OPENED);
/** By level: how many of its variables are open. */
const openCounts = changetype<Region<i32>>(OPEN_COUNTS);
/** By level, during `shrinkLevels`: the literal that replaces its others, or `NO_LIT`. */
const replacements = changetype<Region<Lit>>(REPLACEMENTS);
let openedCount = 0;

export function reserveShrinking(count: u64): void {
  isOpen.want(count);
  opened.want(count);
  openCounts.want(count);
  replacements.want(count);
}

/** Works on `learnt`, and keeps its first literal. The trail must be in the order of its levels. */
export function shrinkLevels(size: i32): i32 {
  for (let i = 1; i < size; i++) open(learnt[i] >> 1);

  let kept = 1;
  for (let i = 1; i < size; i++) {
    const level = levels[learnt[i] >> 1];
    if (openCounts[level] > 0) {
      replacements[level] = openCounts[level] > 1 ? resolveLevel(level) : NO_LIT;
      openCounts[level] = 0;
      learnt[kept++] = replacements[level] == NO_LIT ? learnt[i] : replacements[level];
    } else if (replacements[level] == NO_LIT) {
      learnt[kept++] = learnt[i];
    }
  }
  for (let i = 0; i < openedCount; i++) isOpen[opened[i]] = false;
  openedCount = 0;
  return kept;
}

/** The false literal of the level's implication point, or `NO_LIT` if it is out of reach. */
function resolveLevel(level: i32): Lit {
  let index = levelEnds[level];
  while (true) {
    const variable = trail[--index] >> 1;
    if (!isOpen[variable]) continue;
    assert(levels[variable] == level, 'a level is all in one stretch of the trail');
    openCounts[level] -= 1;
    if (openCounts[level] == 0) return trail[index] ^ 1;
    const reason = reasons[variable];
    const start = reason < 0 ? 0 : reason + LITS;
    const end = reason < 0 ? 1 : endOf(reason);
    for (let at = start; at < end; at++) {
      if (!admit((reason < 0 ? ~reason : arena[at]) >> 1, level)) return NO_LIT;
    }
  }
}

function admit(variable: Var, level: i32): bool {
  if (levels[variable] != level) return isImplied(variable, 0);
  if (!isOpen[variable]) open(variable);
  return true;
}

function open(variable: Var): void {
  isOpen[variable] = true;
  opened[openedCount++] = variable;
  openCounts[levels[variable]] += 1;
}
