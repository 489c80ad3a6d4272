/**
 * Finds the many-valued variables of a direct encoding. If the literals of a hard clause occur
 * nowhere else, making one of them false can harm no other clause. So some optimal model makes
 * exactly one of them true, whether or not the problem says so.
 */
import { type Lit, negative, positive } from './literals.js';
import type { Problem } from './problem.js';

/** Literals of which exactly one is true. */
export type Domain = readonly Lit[];

/** Each variable's domain: the literals of such a clause, or else its own two. */
export function findDomains({ varCount, clauseCount, hardCount, starts, lits }: Problem): Domain[] {
  const occurrences = new Int32Array(2 * varCount);
  for (const lit of lits.subarray(0, starts[clauseCount])) occurrences[lit]++;
  const domains = new Array<Domain | undefined>(varCount).fill(undefined);
  for (let index = 0; index < hardCount; index++) {
    const clause = lits.subarray(starts[index], starts[index + 1]);
    if (clause.some((lit) => occurrences[lit] > 1 || domains[lit >> 1])) continue;
    const domain = [...clause];
    for (const lit of domain) domains[lit >> 1] = domain;
  }
  return domains.map((domain, variable) => domain ?? [negative(variable), positive(variable)]);
}
