/**
 * Hard unit propagation on what an estimate left over. A model that falsifies a clause whose spare
 * weight covers the gap is no better than the upper bound, so such clauses propagate for real.
 */
import { Clause, Lit, literalOf, MAX_LITS, MAX_VARS, unitClause } from './clauses';
import { gap } from './lower-bound';
import { dynamicExtension } from './options';
import { FIRST_PLACE, reasons, trail, trailSize } from './propagation';

export const necessary = changetype<StaticArray<i32>>(memory.data(4 * MAX_VARS));
export let extensions = 0.0;

const isNecessary = changetype<StaticArray<bool>>(memory.data(MAX_LITS));

/** Fills `necessary` with literals that every better model satisfies, and returns how many. */
export function findNecessary(): i32 {
  if (!dynamicExtension) return 0;
  let count = 0;
  for (let place = FIRST_PLACE; place < trailSize; place++) {
    const lit = trail[place];
    if (!forces(unitClause(lit), lit) && !forces(reasons[lit >> 1], lit)) continue;
    isNecessary[lit] = true;
    necessary[count++] = lit;
  }
  for (let i = 0; i < count; i++) isNecessary[necessary[i]] = false;
  extensions += count;
  return count;
}

function forces(clause: Clause, lit: Lit): bool {
  if (clause.spare < gap()) return false;
  for (let i = 0; i < <i32>clause.size; i++) {
    const other = literalOf(clause, i);
    if (other !== lit && !isNecessary[other ^ 1]) return false;
  }
  return true;
}
