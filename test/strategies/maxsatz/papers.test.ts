/** The worked examples of the three MaxSatz papers, with only the techniques that each one uses. */
import { describe, expect, test } from 'vitest';
import type { Clause } from '../../support/instances.js';
import { boundOnce, type Settings } from './support.js';

const ONLY_PROPAGATION: Settings = {
  sortedStarts: false,
  failedLiterals: false,
  generalised: false,
  chainRules: false,
  cycleRules: false,
  cycleResolution: false,
  longestCycle: 3,
  unitShifting: false,
};

/** Clauses of weight 1, written as DIMACS literals with commas between the clauses. */
const parse = (text: string) =>
  text.split(',').map((clause): Clause => [1, ...clause.trim().split(' ').map(Number)]);
const run = (text: string, settings: Settings = {}) =>
  boundOnce(parse(text), { ...ONLY_PROPAGATION, ...settings });

describe('Detecting disjoint inconsistent subformulas', () => {
  test.each([
    ['queue', 1],
    ['twoQueues', 2],
    ['stack', 2],
    ['none', 0],
  ] as const)('example 1: propagation by %s finds %i', (propagation, bound) => {
    const example = '1, 2, 3, -1 4, -1 5, -4 -5, -1 -2 -3, 1 -2';
    expect(run(example, { propagation }).bound).toBe(bound);
  });

  test('examples 2 and 3: only two queues take the short refutation in either clause order', () => {
    const short = '-1 2, -1 3, -2 -3';
    const long = '-1 4, -4 5, -5 6, -6 7, -7 -8, -7 -9, 8 9';
    // Rule 5 fits the short refutation, and Rule 6 the long one.
    const takesShort = (text: string, propagation: Settings['propagation']) =>
      run(text, { propagation, cycleRules: true }).counters.rule5 === 1;
    expect(takesShort(`1, ${short}, ${long}`, 'twoQueues')).toBe(true);
    expect(takesShort(`1, ${long}, ${short}`, 'twoQueues')).toBe(true);
    expect(takesShort(`1, ${short}, ${long}`, 'stack')).toBe(false);
    expect(takesShort(`1, ${long}, ${short}`, 'stack')).toBe(true);
  });

  test('example 4: failed literals find a subset without unit clauses', () => {
    const example = '2 -1, -2 3, -2 -3, 2 1';
    expect(run(example).bound).toBe(0);
    expect(run(example, { failedLiterals: true }).bound).toBe(1);
  });
});

describe('New inference rules', () => {
  test('example 1: three disjoint subsets', () => {
    expect(run('1, 2, 3, 4, -1 -2 -3, -4, 5, -5 -2, -5 2', { propagation: 'queue' }).bound).toBe(3);
  });

  test('example 2: Rules 3 and 4 lift the bound from 1 to 2', () => {
    const example = '1, -1 -2, 3, -3 2, 4, -1 -4, -3 -4';
    expect(run(example).bound).toBe(1);
    expect(run(example, { chainRules: true }).bound).toBe(2);
  });

  test('example 3: Rule 3 uses up both unit clauses', () => {
    const example = '1, -1 2, -1 3, -2 -3 4, 5, -5 6, -5 7, -6 -7 4, -1 -5';
    const { formula, counters } = run(example, { chainRules: true });
    expect(counters.rule3).toBe(1);
    expect(Math.max(...formula.weights.subarray(0, formula.empty))).toBe(0);
  });

  test('example 4: Rule 5 lifts the bound from 1 to 2', () => {
    const example = '1, -1 2, -1 3, -2 -3, 4, 1 -4, -2 -4, -3 -4';
    expect(run(example).bound).toBe(1);
    expect(run(example, { cycleRules: true })).toMatchObject({ bound: 2, counters: { rule5: 1 } });
  });

  test('example 5: a subset with ternary clauses counts, but fits no rule', () => {
    const example = '1, 1, -1 2, -1 3, -2 -3 4, 5, -5 6, -5 7, -6 -7 -4, -5 8';
    const { bound, formula } = run(example, { chainRules: true, cycleRules: true });
    expect([bound, formula.cost]).toEqual([1, 0]);
  });

  test.each([
    [6, 'rule4', '1, -1 2, -2 3, -3 4, 5, -5 6, -6 -4'],
    [7, 'rule6', '1, -1 2, -2 3, -2 4, -3 -4'],
  ] as const)('example %i: %s makes the conflict explicit', (_, rule, example) => {
    const { formula, counters } = run(example, { chainRules: true, cycleRules: true });
    expect([counters[rule], formula.cost]).toEqual([1, 1]);
  });

  test('example 8, renumbered: the order of propagation decides whether Rule 3 is seen', () => {
    const example = '1, 2, 3, 4, -1 -2 -3, -1 -4';
    expect(run(example, { chainRules: true })).toMatchObject({ bound: 1, counters: { rule3: 1 } });
    const hidden = '1, 2, 3, 4, -1 -2 -3, -3 -4';
    expect(run(hidden, { chainRules: true })).toMatchObject({ bound: 1, counters: { rule3: 0 } });
  });

  test('Rule 7: weighted, Rule 3 moves the least weight and leaves the rest', () => {
    const clauses: Clause[] = [
      [5, 1],
      [3, -1, -2],
      [4, 2],
    ];
    const { formula } = boundOnce(clauses, { ...ONLY_PROPAGATION, chainRules: true });
    expect([...formula.weights.subarray(0, formula.clauseCount)]).toEqual([2, 0, 1, 0, 3, 0, 3]);
  });
});

describe('Combining inference rules and underestimation', () => {
  const PROBING = { failedLiterals: true, chainRules: true };

  test('two cycle resolutions leave opposite unit clauses for the subtree', () => {
    const example = '1 2, 1 3, -2 -3, -1 4, -1 5, -4 -5';
    const { bound, formula } = run(example, { ...PROBING, allTriangles: 'always' });
    expect([bound, formula.weights[0], formula.weights[1]]).toEqual([1, 1, 1]);
  });

  test('the ternary clauses of a resolved cycle lift the bound from 1 to 2', () => {
    const example = `1 12, 1 2, -2 3, -2 4, -3 -4, -1 5, -5 6, -1 7, -6 -7,
      8 -2, 8 3, 8 4, -8 9, -8 10, -8 11, -9 -10 -11`;
    expect(run(example, PROBING).bound).toBe(1);
    expect(run(example, { ...PROBING, cycleResolution: true }).bound).toBe(2);
  });
});
