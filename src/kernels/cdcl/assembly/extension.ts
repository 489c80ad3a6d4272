/** Writes the blocks that `../eliminated.ts` reads. */
import { arena, endOf } from './clauses';
import {
  BLOCK_CLAUSES,
  BLOCK_END,
  BLOCK_OF,
  BLOCK_PIVOT,
  BLOCK_PREVIOUS,
  BLOCK_SPLIT,
  EXTENSION,
  LAST_BLOCK,
  LITS,
  SIZE,
} from './layout';
import { Region, resultAt, setResult } from './memory';
import { clauseAt, counts, remove } from './occurrences';
import { Lit } from './trail';

const extension = changetype<Region<i32>>(EXTENSION);
const blockOf = changetype<Region<i32>>(BLOCK_OF);
/** No block is at 0. */
let end = 1;

export function reserveExtension(varCount: u64): void {
  blockOf.want(varCount);
}

/** Moves the clauses of the pivot's variable into a new block. Its lists must be pruned. */
export function setAside(pivot: Lit): void {
  const block = take(BLOCK_CLAUSES);
  extension[block + BLOCK_PREVIOUS] = resultAt(LAST_BLOCK);
  extension[block + BLOCK_PIVOT] = pivot;
  moveClausesOf(pivot);
  extension[block + BLOCK_SPLIT] = end;
  moveClausesOf(pivot ^ 1);
  extension[block + BLOCK_END] = end;
  blockOf[pivot >> 1] = block;
  setResult(LAST_BLOCK, block);
}

function moveClausesOf(lit: Lit): void {
  for (let i = 0, count = counts[lit]; i < count; i++) {
    const clause = clauseAt(lit, i);
    let write = take(1 + arena[clause + SIZE]);
    extension[write++] = arena[clause + SIZE];
    for (let at = clause + LITS; at < endOf(clause); at++) extension[write++] = arena[at];
    remove(clause);
  }
}

function take(words: i32): i32 {
  end += words;
  extension.reserve(end);
  return end - words;
}
