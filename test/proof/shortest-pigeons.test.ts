/** The length 10 that Ayari, Cherif and Manyà report for three and four pigeons in two holes. */
import { expect, test } from 'vitest';
import { newSolver } from '../../src/proof/adapt/oracle.js';
import { ClauseIndex } from '../../src/proof/clause-index.js';
import { Derivation } from '../../src/proof/derivation.js';
import { RefutationEncoding } from '../../src/proof/shortest/encoding.js';
import { fromDimacs } from '../../src/shared/problem/literals.js';
import { type Clause, drain, toFormula, varCountOf } from '../support/instances.js';
import { check, pigeonhole, textOf } from './support.js';

/** The premises of each step. Steps 3 and 7 draw on the compensation clauses of steps 1 and 2. */
// prettier-ignore
const TEN_STEPS = [
  [[1, 2], [-1, -3]], [[3, 4], [-2, -4]], [[1, 2, 3], [-1, -5]], [[2, 3, -5], [-2, 3]],
  [[3, -5], [-3, -5]], [[5, 6], [-5]], [[2, 3, 4], [-4, -6]], [[2, 3, -6], [2, -3]],
  [[2, -6], [-2, -6]], [[6], [-6]],
].map((premises) => premises.map((clause) => clause.map(fromDimacs)));

/**
 * Tries all plain resolution, with clauses used freely. That covers max-resolution in any order,
 * since a compensation clause only weakens a premise. A clause is the set of the assignments that
 * falsify it, along with its literals.
 */
function resolvesWithin(formula: Clause[], steps: number): boolean {
  type Line = { lits: number[]; cube: bigint };
  const assignments = [...Array(2 ** varCountOf(formula)).keys()];
  const all = (1n << BigInt(assignments.length)) - 1n;
  const falsifiers = new Map<number, bigint>();
  for (const lit of formula.flatMap(([, ...lits]) => lits)) {
    const digits = assignments.map((bits) => ((bits >> (Math.abs(lit) - 1)) & 1) ^ Number(lit > 0));
    falsifiers.set(lit, BigInt(`0b${digits.join('')}`));
  }
  const lineOf = (lits: number[]) => ({
    lits,
    cube: lits.reduce((cube, lit) => cube & falsifiers.get(lit)!, all),
  });
  const missedBy = (lines: Line[]) => lines.reduce((rest, { cube }) => rest & ~cube, all);
  const covers = (lines: Line[], rest: bigint, most: number): boolean =>
    rest === 0n ||
    (most > 0 &&
      lines.some(({ cube }) => cube & rest & -rest && covers(lines, rest & ~cube, most - 1)));
  const seen = new Set<string>();

  /** Each of the `open` lines must still be used, which leaves few steps for `used` ones. */
  function search(open: Line[], used: Line[], left: number): boolean {
    if (open.some(({ lits }) => lits.length === 0)) return true;
    const reuses = left + 1 - open.length;
    if (reuses < 0 || !covers(used, missedBy(open), reuses)) return false;
    const state = [open, reuses > 0 ? used : []].map((it) => it.map(({ cube }) => cube).sort());
    if (seen.size === seen.add(`${left} ${state.join(' ')}`).size) return false;
    return [...open, ...used].some((a, i, lines) =>
      lines.slice(0, i).some((b) => {
        const [pivot, second] = a.lits.filter((lit) => b.lits.includes(-lit));
        if (!pivot || second) return false;
        const lits = [...new Set([...a.lits, ...b.lits])].filter((lit) => lit ** 2 !== pivot ** 2);
        const rest = open.filter((line) => line !== a && line !== b);
        return search([...rest, lineOf(lits)], [...new Set([...used, a, b])], left - 1);
      }),
    );
  }

  const input = formula.map(([, ...lits]) => lineOf(lits));
  const choose = (chosen: Line[], next: number): boolean =>
    chosen.length <= steps + 1 &&
    missedBy([...chosen, ...input.slice(next)]) === 0n &&
    (next === input.length
      ? search(chosen, [], steps)
      : choose(chosen, next + 1) || choose([...chosen, input[next]], next + 1));
  return choose([], 0);
}

test.each([3, 4])('%i pigeons in two holes take ten steps, and no fewer', (pigeons) => {
  const clauses = pigeonhole(pigeons, 2, 1);
  expect([9, 10].map((steps) => resolvesWithin(clauses, steps))).toEqual([false, true]);

  const proof = new Derivation(toFormula(clauses));
  const index = new ClauseIndex(proof);
  for (const [a, b] of TEN_STEPS) proof.resolve(1n, index.find(a)!, index.find(b)!);
  proof.collectEmptyClauses();
  expect(proof.counters.resolutions).toBe(10);
  expect(check(clauses, textOf(proof), 'res').lowerBound).toBe(1n);
});

test('the encoding of the paper has a model for those ten steps', () => {
  const input = pigeonhole(3, 2, 1).map(([, ...lits]) => lits.map(fromDimacs));
  const solver = newSolver(0);
  const { steps } = new RefutationEncoding(solver, 6, input, 10);
  const pinned = steps
    .flat()
    .flatMap(({ content }, index) =>
      content.map((member, lit) => (TEN_STEPS.flat()[index].includes(lit) ? member : member ^ 1)),
    );
  expect(drain(solver.solve(pinned))).toBe('sat');
});
