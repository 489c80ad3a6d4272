/**
 * Pure and dominating literals. If a literal's negation is in no hard clause, and its soft units
 * weigh at least as much as all soft clauses with the negation, then making it true spoils no model
 * and raises no cost. A pure literal is the case in which the negation is in no clause at all.
 */
import { type Lit, negative, positive, type Var } from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import { Substitution } from './substitution.js';
import type { Sliced } from './work.js';

export function* fixDominatingLiterals(store: ClauseStore): Sliced {
  const { varCount, lits, starts, sizes, occurrences, work } = store;
  const substitution = new Substitution(store);
  /** Variables that are fixed or due for a look do not join the queue. */
  const mayJoin = new Uint8Array(varCount);
  const queue: Var[] = [];

  /** The clauses that `lit` satisfies go at once, since that may free their other variables. */
  const fix = (lit: Lit): void => {
    substitution.makeTrue(lit);
    for (let at = occurrences.starts[lit]; at < occurrences.ends[lit]; at++) {
      const clause = occurrences.clauses[at];
      for (let other = starts[clause], end = other + sizes[clause]; other < end; other++) {
        const variable = lits[other] >> 1;
        if (mayJoin[variable]) queue.push(variable);
        mayJoin[variable] = 0;
      }
      store.remove(clause);
    }
  };

  const examine = (variable: Var): void => {
    const isUsed = occurs(store, positive(variable)) || occurs(store, negative(variable));
    if (!isUsed) return;
    for (let lit = positive(variable); lit <= negative(variable); lit++) {
      if (!occurs(store, lit ^ 1)) store.counters.pure++;
      else if (dominates(store, lit)) store.counters.dominated++;
      else continue;
      return fix(lit);
    }
    mayJoin[variable] = 1;
  };

  yield* work.range(0, varCount, examine);
  yield* work.each(queue, examine, work.budget());
  yield* substitution.apply();
}

function occurs({ occurrences, sizes, work }: ClauseStore, lit: Lit): boolean {
  const { clauses, starts, ends } = occurrences;
  for (let at = starts[lit]; at < ends[lit]; at++, work.ticks++) {
    if (sizes[clauses[at]] > 0) return true;
  }
  return false;
}

function dominates({ occurrences, sizes, isHard, weights, work }: ClauseStore, lit: Lit): boolean {
  const { clauses, starts, ends } = occurrences;
  for (let at = starts[lit ^ 1]; at < ends[lit ^ 1]; at++, work.ticks++) {
    if (isHard[clauses[at]] && sizes[clauses[at]] > 0) return false;
  }
  let margin = 0n;
  for (let at = starts[lit]; at < ends[lit]; at++, work.ticks++) {
    if (sizes[clauses[at]] === 1 && !isHard[clauses[at]]) margin += weights[clauses[at]];
  }
  for (let at = starts[lit ^ 1]; at < ends[lit ^ 1] && margin >= 0n; at++) {
    if (sizes[clauses[at]] > 0) margin -= weights[clauses[at]];
  }
  return margin >= 0n;
}
