import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CLAUSE, ENTRY_WORDS, LISTS_PER_LIT, LONG } from '../../../src/kernels/bnb/occurrences.js';
import { PAIR_COUNTERS, PAIR_OPTIONS } from '../../../src/kernels/bnb/options.js';
import { PairRules } from '../../../src/kernels/bnb/pair-rules.js';
import type { Subproblem } from '../../../src/kernels/bnb/subproblem.js';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { fuzz } from '../../support/instances.js';
import { allCosts, holds, smallInstances, subproblemOf } from './costs.js';

function expectListsToMatchClauses(formula: Subproblem) {
  const { entries, starts, ends } = formula.occurrences;
  const listed = [...starts.keys()].flatMap((list) => {
    const found: string[] = [];
    for (let at = starts[list]; at < ends[list]; at += ENTRY_WORDS)
      found.push(`${list}: ${entries[at + CLAUSE]}`);
    return found;
  });
  const expected: string[] = [];
  for (let clause = formula.empty + 1; clause < formula.clauseCount; clause++) {
    const size = formula.spare[clause] > 0 ? formula.sizes[clause] : 0;
    for (const lit of formula.lits.subarray(formula.starts[clause]).subarray(0, size))
      expected.push(`${LISTS_PER_LIT * lit + Math.min(size - 2, LONG)}: ${clause}`);
  }
  expect(listed.sort()).toEqual(expected.sort());
}

test('assigning and pairing keep the cost of each completion, and popping undoes them', () =>
  fc.assert(
    fc.property(smallInstances(7), fc.array(fc.nat(), { maxLength: 4 }), (clauses, picks) => {
      const formula = subproblemOf(clauses);
      const rules = new PairRules(formula, withDefaults(PAIR_OPTIONS), zeroCounters(PAIR_COUNTERS));
      const original = allCosts(formula);
      const before: number[][] = [];
      for (const pick of picks) {
        if (formula.freeCount === 0) break;
        before.push(allCosts(formula));
        formula.pushLevel();
        formula.firstNew = formula.empty + 1;
        formula.assign(2 * formula.vars[(pick >> 1) % formula.freeCount] + (pick & 1));
        rules.apply();
        const assigned = [...formula.vars.subarray(formula.freeCount)];
        const completes = (_: number, bits: number) =>
          assigned.every((v) => holds(bits, 2 * v) === (formula.model[v] === 1));
        expect(allCosts(formula).filter(completes)).toEqual(original.filter(completes));
        expectListsToMatchClauses(formula);
      }
      for (const costs of before.reverse()) {
        formula.popLevel();
        expect(allCosts(formula)).toEqual(costs);
      }
      expect(formula.freeCount).toBe(formula.varCount);
      expectListsToMatchClauses(formula);
    }),
    fuzz(100),
  ));

test('spare weight comes back, while a change for the subtree stays', () => {
  const formula = subproblemOf([
    [3, 1, 2],
    [1, 3],
  ]);
  const clause = formula.empty + 1;
  formula.addSpare(clause, -2);
  formula.addWeight(clause, -1);
  expect(formula.spare[clause]).toBe(0);
  expectListsToMatchClauses(formula);
  formula.restoreSpare();
  expect(formula.spare[clause]).toBe(2);
  expectListsToMatchClauses(formula);
});
