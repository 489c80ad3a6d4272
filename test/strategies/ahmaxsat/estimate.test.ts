/** One estimate at a time: the worked examples of the paper, and what any estimate must keep true. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadSubproblem, type Subproblem } from '../../../src/kernels/bnb/subproblem.js';
import { zeroCounters } from '../../../src/shared/engine/engine.js';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { isTrue, toDimacs } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { ahmaxsat } from '../../../src/strategies/ahmaxsat/engine.js';
import { Estimator } from '../../../src/strategies/ahmaxsat/estimator.js';
import { ESTIMATE_OPTIONS } from '../../../src/strategies/ahmaxsat/options.js';
import { type Clause, drain, fuzz, instances, normalFormOf } from '../../support/instances.js';
import { settingsOf } from '../../support/options.js';
import { accepts } from '../../support/run-engine.js';

const FAR = 1000;
const AS_PUBLISHED = { failedLiterals: false, longestCompensation: 32 };

const unweighted = (...clauses: number[][]) => clauses.map((lits): Clause => [1, ...lits]);

function setUp(clauses: Clause[], settings: object) {
  const { problem } = normalFormOf(clauses);
  const formula = drain(loadSubproblem({ problem }));
  const options = withDefaults(ahmaxsat.options, settings);
  const estimator = new Estimator(formula, { options, features: measureFeatures(problem) });
  return { formula, estimator };
}

function estimate(clauses: Clause[], settings: object = {}) {
  const { formula, estimator } = setUp(clauses, { ...AS_PUBLISHED, ...settings });
  const bound = estimator.estimate(FAR);
  const counters = zeroCounters(ahmaxsat.counters);
  estimator.report(counters);
  return { bound, formula, ...counters };
}

function liveClauses({ clauseCount, weights, lits, starts, sizes }: Subproblem) {
  return Array.from({ length: clauseCount }, (_, clause) => ({
    weight: weights[clause],
    lits: [...lits.subarray(starts[clause], starts[clause] + sizes[clause])],
  })).filter(({ weight }) => weight > 0);
}

const asText = (clauses: number[][]) =>
  clauses.map((lits) => lits.toSorted((a, b) => a - b).join(' ')).sort();
const textOf = (formula: Subproblem) =>
  asText(liveClauses(formula).map(({ lits }) => lits.map(toDimacs)));

/** The last variable's unit clause propagates first, so the examples are numbered backwards. */
const backwards = (last: number, clauses: number[][]) =>
  unweighted(...clauses.map((lits) => lits.map((lit) => Math.sign(lit) * (last + 1) - lit)));

describe('the examples of the paper', () => {
  // prettier-ignore
  const first = backwards(7, [[1], [-1, 2], [-1, -2, 3], [-2, 4], [5], [-5, 2], [6], [-6, 7], [-6, 3], [-6, -7, -3]]);

  test('1: the first sources give a subset of six clauses', () =>
    expect(estimate(first, { multipleSources: false, ternaryPatternSize: 0 })).toMatchObject({
      bound: 1,
      subsets: 1,
      subsetClauses: 6,
    }));

  test('2: resolving that subset in reverse order adds four compensation clauses', () => {
    const plain = { multipleSources: false, smallestResolvent: false, ternaryPatternSize: 0 };
    expect(estimate(first, plain)).toMatchObject({ localResolutions: 1, compensations: 4 });
  });

  test('3 and 4: with multiple sources, three propagations outlive the subset', () => {
    const removal = { localResolution: false, smallestSubset: false, ternaryPatternSize: 0 };
    const single = estimate(first, { ...removal, multipleSources: false });
    const multiple = estimate(first, removal);
    expect(single.keptPropagations).toBe(0);
    expect(multiple.keptPropagations).toBe(3);
  });

  test('4: SIS explains x3 by x6, which came later, and so needs four clauses', () =>
    expect(estimate(first, { ternaryPatternSize: 0 })).toMatchObject({
      bound: 1,
      subsets: 1,
      subsetClauses: 4,
      laterSources: 1,
    }));

  test('5: SIR adds 6 compensation clauses, and reverse propagation order adds 8', () => {
    const second = backwards(5, [[1], [2], [-2, 3], [-2, 4], [-1, -3, 5], [-4, -5]]);
    expect(estimate(second)).toMatchObject({ bound: 1, compensations: 6 });
    expect(estimate(second, { smallestResolvent: false })).toMatchObject({ compensations: 8 });
  });

  // prettier-ignore
  test.each([
    ['P1', [[1, 2], [1, -2]], [[1]]],
    ['P2', [[1, 2], [1, 3], [-2, -3]], [[1], [1, 2, 3], [-1, -2, -3]]],
    ['P4', [[1, 2], [-2, 3], [1, -2, -3]], [[1], [-1, -2, 3]]],
    ['P5', [[1, 2], [1, 3], [1, -2, -3]], [[1], [1, 2, 3]]],
    ['P6', [[1, 2], [1, -2, 3], [1, -2, -3]], [[1]]],
  ])('6: the unit clause subset %s is kept for the subtree', (_, before, after) => {
    const { formula, unitSubsets } = estimate(unweighted(...before, [-1]), { chains: false });
    expect(unitSubsets).toBe(1);
    expect(textOf(formula)).toEqual(asText([...after, [-1]]));
  });

  test('the chain P3 is reversed for the subtree', () => {
    const { formula } = estimate(unweighted([1], [-1, 2], [-2, 3], [-3]));
    expect(textOf(formula)).toEqual(asText([[], [1, -2], [2, -3]]));
  });

  test('7: local max-resolution finds one more inconsistency than removal, at both levels', () => {
    // prettier-ignore
    const third = [[1], [-1, 4], [-1, -5], [-4, 7], [5, -7], [2], [-2, 4], [3], [-3, 5], [-3, 6], [-6, -7], [2, -8, -3], [-2, -8, 9], [-2, -9]];
    const afterDecision = third.map((lits) => lits.filter((lit) => lit !== -8));
    const bounds = (localResolution: boolean) =>
      [third, afterDecision].map(
        (level) => estimate(backwards(9, level), { localResolution }).bound,
      );
    expect(bounds(false)).toEqual([1, 2]);
    expect(bounds(true)).toEqual([2, 3]);
  });
});

test('SIS refuses a later source that rests on the literal itself', () => {
  // 3 follows from 1 and 2, and again from 4, which needs 3.
  // prettier-ignore
  const clauses = backwards(5, [[1], [-1, 2], [-1, -2, 3], [-3, 4], [-4, 3], [-4, 5], [-3, -4, -5]]);
  expect(estimate(clauses, { ternaryPatternSize: 0 })).toMatchObject({
    bound: 1,
    subsetClauses: 6,
    laterSources: 0,
  });
});

test('a subset of more than 64 clauses is found and removed', () => {
  const path = Array.from({ length: 200 }, (_, i) => [-(i + 1), i + 2]);
  expect(estimate(unweighted([1], ...path, [-201]))).toMatchObject({
    bound: 1,
    subsetClauses: 202,
  });
});

test('regression: a unit pattern of hard clauses is not found again and again', () => {
  const clauses: Clause[] = [
    ['h', 1, 2],
    ['h', 1, -2],
    [1, -1],
  ];
  expect(estimate(clauses)).toMatchObject({ bound: 1, subsets: 2 });
});

test('an estimate bounds every better model, and changes the cost of no assignment', () => {
  const costs = (formula: Subproblem) => {
    const clauses = liveClauses(formula);
    return Array.from({ length: 2 ** formula.varCount }, (_, bits) => {
      const model = Uint8Array.from(formula.vars, (_, variable) => (bits >> variable) & 1);
      const broken = clauses.filter(({ lits }) => !lits.some((lit) => isTrue(model, lit)));
      return broken.reduce((sum, { weight }) => sum + weight, 0);
    });
  };
  fc.assert(
    fc.property(
      instances({ maxVars: 7 }).filter((clauses) => accepts(ahmaxsat, clauses)),
      settingsOf(ESTIMATE_OPTIONS),
      fc.constantFrom(1, 2, 5, 2 ** 46),
      (clauses, settings, margin) => {
        const { formula, estimator } = setUp(clauses, settings);
        const before = costs(formula);
        const optimum = Math.min(...before);
        expect(estimator.estimate(optimum + margin)).toBeLessThanOrEqual(optimum);
        expect(costs(formula)).toEqual(before);
      },
    ),
    fuzz(80),
  );
});
