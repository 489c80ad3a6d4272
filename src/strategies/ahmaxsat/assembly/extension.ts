/**
 * Hard unit propagation on what an estimate left over. A model that falsifies a clause whose spare
 * weight covers the gap is no better than the upper bound, so such clauses propagate for real.
 */
import { force } from '../../../kernels/bnb/assembly/host';
import { Clause, Lit, literalOf, MAX_LITS, unitClause } from './clauses';
import { gap } from './lower-bound';
import { counters, options } from './settings';
import { FIRST_PLACE, reasons, trail, trailSize } from './propagation';

const isNecessary = changetype<StaticArray<bool>>(memory.data(MAX_LITS));

/** Forces the literals that every better model satisfies, and returns how many. */
export function sendForced(): i32 {
  if (!options.dynamicExtension) return 0;
  let count = 0;
  for (let place = FIRST_PLACE; place < trailSize; place++) {
    const lit = trail[place];
    if (!forces(unitClause(lit), lit) && !forces(reasons[lit >> 1], lit)) continue;
    isNecessary[lit] = true;
    force(lit);
    count++;
  }
  for (let place = FIRST_PLACE; place < trailSize; place++) isNecessary[trail[place]] = false;
  counters.extensions += count;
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
