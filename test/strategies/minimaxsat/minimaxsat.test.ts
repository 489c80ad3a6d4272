import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadSubproblem } from '../../../src/kernels/bnb/subproblem.js';
import { loadHardClauses } from '../../../src/kernels/cdcl/load.js';
import { CDCL_OPTIONS } from '../../../src/kernels/cdcl/options.js';
import { Solver } from '../../../src/kernels/cdcl/solver.js';
import { fromDimacs } from '../../../src/shared/problem/literals.js';
import { withDefaults } from '../../../src/shared/engine/options.js';
import { Random } from '../../../src/shared/base/random.js';
import { type Context, minimaxsat } from '../../../src/strategies/minimaxsat/engine.js';
import { Inference } from '../../../src/strategies/minimaxsat/inference.js';
import { allCosts, linesOf, smallInstances, subproblemOf } from '../../kernels/bnb/costs.js';
import { type Clause, drain, fuzz, normalFormOf, randomClauses } from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';
import { expectExactUnaided, expectToFire } from '../../support/tree-engines.js';

function rootOf(clauses: Clause[], options = {}) {
  const { problem } = normalFormOf(clauses);
  const context = contextsFor(minimaxsat, problem, { options }).contexts[0] as Context;
  const solver = new Solver(problem.varCount, { ...context, options: withDefaults(CDCL_OPTIONS) });
  drain(loadHardClauses(solver, problem));
  const formula = drain(loadSubproblem(context, (clause) => clause >= problem.hardCount));
  const inference = new Inference(solver, formula, context);
  const bound = () => {
    for (inference.resolveUnits(); inference.improveBound(););
    const { lowerBound } = formula;
    formula.restoreSpare();
    return lowerBound;
  };
  return { solver, formula, inference, bound };
}

// prettier-ignore
describe('the examples of the paper', () => {
  // With the weights of its figure, which differ from those of its text.
  const SIXTH: Clause[] = [[2, -1], [2, 1, 4], ['h', 1, 2], [2, 1, 3, -4], [3, 1, -2, -3], [1, 1, -5]];

  test('5: unit neighbourhood resolution', () => {
    const { formula, inference } = rootOf([[1, 1], [1, 2], [2, -1], [2, -2], [3, 1, 2]]);
    inference.resolveUnits();
    expect(linesOf(formula)).toEqual(['1: -1', '1: -2', '2:', '3: 1 2']);
  });

  test('6: resolution makes the bound part of the formula', () => {
    const { formula, bound } = rootOf(SIXTH);
    expect([bound(), formula.cost]).toEqual([2, 2]);
    expect(linesOf(formula)).toContain('1: 1 -5');
  });

  test('7: subtraction gives the same bound and leaves the formula', () => {
    const { formula, bound } = rootOf(SIXTH, { largestResolvent: 0 });
    const before = linesOf(formula);
    expect(bound()).toBe(2);
    expect(linesOf(formula)).toEqual(before);
  });

  test('8: soft probing derives a unit clause', () => {
    const { formula, inference } = rootOf([[1, 1, 2], [1, 1, 3], [1, -2, -3]]);
    inference.probe(fromDimacs(-1));
    expect(linesOf(formula)).toEqual(['1: -1 -2 -3', '1: 1', '1: 1 2 3']);
  });

  test.each<[Clause[]]>([
    [[[2, 1], [3, 2], [4, 3], [5, -1, -2, -3]]],
    [[[6, 1], [5, -1, 2], [4, -1, -2, 3], [3, -1, -2, -3, 4], [2, -1, -2, -3, -4]]],
  ])('section 9: a subset that fits no fixed pattern becomes cost', (clauses) => {
    const { formula, bound } = rootOf(clauses);
    expect([bound(), formula.cost]).toEqual([2, 2]);
  });
});

test('probing and bounding keep the cost of every model', () => {
  let raised = 0;
  fc.assert(
    fc.property(smallInstances(6), fc.nat(8), (clauses, largestResolvent) => {
      const { solver, formula, inference, bound } = rootOf(clauses, { largestResolvent });
      const isUnassigned = () => !solver.inconsistent && solver.trail.size === 0;
      for (let lit = 0; lit < formula.empty && isUnassigned(); lit++) inference.probe(lit);
      const lowerBound = isUnassigned() ? bound() : 0;
      if (lowerBound > 0) raised++;
      const before = allCosts(subproblemOf(clauses));
      expect(allCosts(formula).map((cost, i) => (before[i] < Infinity ? cost : Infinity))).toEqual(
        before,
      );
      expect(lowerBound).toBeLessThanOrEqual(Math.min(...before));
    }),
    fuzz(120),
  );
  expect(raised).toBeGreaterThan(20);
});

test('finds the optimum unaided', () => expectExactUnaided(minimaxsat));

function maxOne(seed: number, varCount: number, hardCount: number): Clause[] {
  const units = Array.from({ length: varCount }, (_, v): Clause => [1, v + 1]);
  return [...randomClauses(new Random(seed), varCount, hardCount, 3, () => 'h'), ...units];
}

test('copies that learn and jump back lose no subtree', async () => {
  let given = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 120, max: 170 }), async (seed, hardCount) => {
      const clauses = maxOne(seed, 40, hardCount);
      const plain = { learning: false, simulation: false, probing: false };
      const { cost, model } = await runEngine(minimaxsat, clauses, { options: plain });
      const witness = cost === null ? undefined : model;
      const options = { firstWalk: 0, sliceWork: 500 };
      const together = await runEngine(minimaxsat, clauses, { options, copies: 3, witness });
      expect(together).toMatchObject({ proved: true, cost });
      given += together.counters.subtreesGiven;
    }),
    fuzz(8),
  );
  expect(given).toBeGreaterThan(8);
});

const MAX_2_SAT = randomClauses(new Random(1), 28, 200, 2);
const MAX_ONE = maxOne(1, 50, 200);
const NEARLY_HARD = MAX_ONE.map(([w, ...lits]): Clause => [w === 'h' ? 1000 : w, ...lits]);

test.each([
  [
    'subtractedRefutations',
    MAX_2_SAT.slice(0, 130),
    { simulation: false },
    { largestResolvent: 0 },
  ],
  ['resolvedRefutations', MAX_2_SAT, { largestResolvent: 0 }, {}],
  ['probedUnits', MAX_2_SAT, { probing: false }, {}],
  ['forcedLiterals', MAX_2_SAT, { forcing: false }, { largestResolvent: 0 }],
  ['conflicts', MAX_ONE, { learning: false }, { branching: 'jeroslow' }],
  ['vsidsDecisions', MAX_ONE, { branching: 'none' }, {}],
  ['heavyClauses', NEARLY_HARD, { heavyClauses: false }, {}],
])('%s fires, and the optimum is the same', (counter, clauses, off, base) =>
  expectToFire(minimaxsat, clauses, counter, off, base),
);

test('the Jeroslow order gives another tree than the input order, and the same optimum', async () => {
  const run = (branching: string) => runEngine(minimaxsat, MAX_2_SAT, { options: { branching } });
  const [jeroslow, input] = [await run('jeroslow'), await run('none')];
  expect(jeroslow).toMatchObject({ proved: true, cost: input.cost });
  expect(jeroslow.counters.nodes).not.toBe(input.counters.nodes);
});

test('regression: the kernel does not leave the tree to simplify its clauses', async () => {
  const holes = Array.from({ length: 7 }, (_, hole) => hole + 1);
  const pigeons = [0, ...holes].map((pigeon) => holes.map((hole) => pigeon * holes.length + hole));
  const clauses = pigeons.flatMap((seats, pigeon): Clause[] => [
    [pigeon === 0 ? 1 : 'h', ...seats],
    ...pigeons
      .slice(0, pigeon)
      .flatMap((others) => seats.map((seat, hole): Clause => ['h', -seat, -others[hole]])),
  ]);
  const run = await runEngine(minimaxsat, clauses, { options: { simulation: false } });
  expect(run).toMatchObject({ proved: true, cost: 1n });
  expect(run.counters.conflicts).toBeGreaterThan(2 * CDCL_OPTIONS.inprocessInterval.default);
});
