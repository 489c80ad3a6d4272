/** What the tests of the kernel and its engines need to compare formulas by their meaning. */
import { loadSubproblem, type Subproblem } from '../../../src/kernels/bnb/subproblem.js';
import { toDimacs } from '../../../src/shared/problem/literals.js';
import { type Clause, drain, instances, normalFormOf } from '../../support/instances.js';

export const subproblemOf = (clauses: Clause[]) => drain(loadSubproblem(normalFormOf(clauses)));

export const smallInstances = (maxVars: number) =>
  instances({ maxVars }).filter((clauses) => normalFormOf(clauses).problem.fitsDouble);

/** Whether `lit` is true in the assignment whose bits are the variables' values. */
export const holds = (bits: number, lit: number) => ((bits >> (lit >> 1)) & 1) !== (lit & 1);

/** The cost of every assignment, by its bits. A broken hard clause costs `Infinity`. */
export function allCosts(formula: Subproblem): number[] {
  const costs = new Array<number>(2 ** formula.varCount).fill(0);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (formula.weights[clause] === 0) continue;
    const start = formula.starts[clause];
    const lits = formula.lits.subarray(start, start + formula.sizes[clause]);
    for (let bits = 0; bits < costs.length; bits++) {
      if (!lits.some((lit) => holds(bits, lit))) costs[bits] += formula.weights[clause];
    }
  }
  return costs;
}

/** The clauses that have weight, as sorted lines such as `2: -1 3`; the empty clause is `2:`. */
export function linesOf(formula: Subproblem): string[] {
  const lines: string[] = [];
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (formula.weights[clause] === 0) continue;
    const start = formula.starts[clause];
    const lits = [...formula.lits.slice(start, start + formula.sizes[clause]).sort()];
    lines.push([`${formula.weights[clause]}:`, ...lits.map(toDimacs)].join(' '));
  }
  return lines.sort();
}
