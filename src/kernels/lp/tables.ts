/**
 * Clauses over the same domains each forbid, or put a price on, one tuple of values. Where they
 * name most tuples, they are a cost table of a graphical model written out.
 */
import { type Lit, negate } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import { type Domain, findDomains } from '../../shared/problem/domains.js';

export interface Table {
  readonly scope: Domain[];
  /** By tuple, numbered with the last domain varying fastest; `Infinity` for a forbidden one. */
  readonly costs: Float64Array;
  readonly clauses: number[];
}

const MAX_TUPLES = 400;

/** The literals that are true in a tuple, one from each domain. */
export function valuesOf({ scope, costs }: Table, tuple: number): Lit[] {
  let stride = costs.length;
  return scope.map(
    (domain) => domain[Math.floor(tuple / (stride /= domain.length)) % domain.length],
  );
}

/** The tables with a soft clause, and with clauses for more than half of their tuples. */
export function findTables(problem: Problem): Table[] {
  const { clauseCount, hardCount, starts, lits, weights } = problem;
  const domains = findDomains(problem);
  const domainOf = (lit: Lit): Domain => domains[lit >> 1];
  const byScope = new Map<string, Omit<Table, 'costs'> & { tuples: number[] }>();

  // Backwards, since soft clauses come last and only they open a table.
  for (let clause = clauseCount - 1; clause >= 0; clause--) {
    const values = Array.from(lits.subarray(starts[clause], starts[clause + 1]), negate);
    values.sort((a, b) => domainOf(a)[0] - domainOf(b)[0]);
    const scope = values.map(domainOf);
    if (scope.length < 2 || tupleCount(scope) > MAX_TUPLES) continue;
    if (scope.some((domain, i) => domain === scope[i + 1] || !domain.includes(values[i]))) continue;
    const key = scope.map((domain) => domain[0]).join();
    if (clause >= hardCount && !byScope.has(key))
      byScope.set(key, { scope, clauses: [], tuples: [] });
    const table = byScope.get(key);
    table?.clauses.push(clause);
    table?.tuples.push(
      scope.reduce((tuple, domain, i) => tuple * domain.length + domain.indexOf(values[i]), 0),
    );
  }

  return [...byScope.values()]
    .filter(({ scope, clauses }) => 2 * clauses.length > tupleCount(scope))
    .map(({ scope, clauses, tuples }) => {
      const costs = new Float64Array(tupleCount(scope));
      clauses.forEach((clause, i) => (costs[tuples[i]] += weights[clause]));
      return { scope, costs, clauses };
    });
}

const tupleCount = (scope: Domain[]): number =>
  scope.reduce((count, domain) => count * domain.length, 1);
