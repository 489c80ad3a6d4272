import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { survey } from '../../../src/kernels/local/landscape.js';
import { Random } from '../../../src/shared/base/random.js';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { costOf } from '../../../src/shared/problem/problem.js';
import { localSearch } from '../../../src/strategies/local-search/engine.js';
import {
  findFirstModel,
  repairToFirstModel,
} from '../../../src/strategies/local-search/first-model.js';
import { Region } from '../../../src/strategies/local-search/region.js';
import { Solution } from '../../../src/strategies/local-search/solution.js';
import { Subproblem } from '../../../src/strategies/local-search/subproblem.js';
import { type Method, shareTime } from '../../../src/strategies/local-search/time-sharing.js';
import {
  bruteForce,
  type Clause,
  drain,
  fuzz,
  instances,
  normalFormOf,
  optimumOf,
  randomClauses,
} from '../../support/instances.js';
import { contextsFor, runEngine } from '../../support/run-engine.js';

const METHODS = ['tabu', 'weighting', 'swapping', 'neighbourhoods', 'regions', 'firstModel'];
const only = (...names: string[]) => Object.fromEntries(METHODS.map((m) => [m, names.includes(m)]));
const range = (count: number) => Array.from({ length: count }, (_, i) => i + 1);
const hardOf = (clauses: Clause[]) => clauses.filter(([weight]) => weight === 'h');
const inDoubles = (clauses: Clause[]) =>
  clauses.every(([weight]) => typeof weight !== 'bigint' && weight !== 0);

function setCover(sets: number, elements: number, elementWeight: Clause[0] = 'h'): Clause[] {
  const rows = randomClauses(new Random(1), sets, elements, 3);
  return [
    ...rows.map(([, ...lits]): Clause => [elementWeight, ...lits.map(Math.abs)]),
    ...range(sets).map((set): Clause => [1, -set]),
  ];
}

/** Hard 3-SAT that setting the odd variables satisfies, and a wish for each to be false. */
function planted(varCount: number, density: number): Clause[] {
  const hard = randomClauses(new Random(2), varCount, density * varCount, 3, () => 'h');
  return [
    ...hard.filter(([, ...lits]) => lits.some((lit) => lit > 0 === (lit % 2 !== 0))),
    ...range(varCount).map((v): Clause => [1, -v]),
  ];
}

describe.each(['tabu', 'weighting', 'neighbourhoods', 'swapping'])('%s alone', (method) => {
  const shapeNames = method === 'swapping' ? (['packing', 'covering'] as const) : undefined;
  test('finds the optimum of small instances', () =>
    fc.assert(
      fc.asyncProperty(
        instances({ maxVars: 7, shapeNames: shapeNames && [...shapeNames] }).filter(inDoubles),
        async (clauses) => {
          const options = { ...only(method), patience: 1 };
          const { cost } = await runEngine(localSearch, clauses, { maxSlices: 4, options });
          expect(cost).toBe(bruteForce(clauses));
        },
      ),
      fuzz(20),
    ));
});

test.each([
  ['tabu', 'tabuFlips', planted(12, 3), only('swapping')],
  ['weighting', 'localMinima', planted(12, 3), only('tabu')],
  ['costPressure', 'pressureRises', planted(12, 3), only('weighting')],
  ['swapping', 'swapFlips', setCover(12, 30), only('weighting')],
  ['hardening', 'hardened', setCover(12, 30, 1000), only('weighting', 'swapping')],
  ['hurry', 'hurriedFlips', planted(14, 6), { ...only('weighting'), samples: 1 }],
  ['repair', 'repairFlips', planted(14, 8), { ...only('weighting'), repairLiterals: 0 }],
  ['adoption', 'adoptions', planted(12, 3), only('swapping')],
  ['neighbourhoods', 'moves', planted(12, 3), only('weighting')],
  ['guidedPhases', 'guidedMoves', planted(12, 3), only('neighbourhoods')],
  ['regions', 'solvedRegions', planted(12, 3), only('swapping')],
])(
  '%s fires, and the optimum is found with it and without',
  async (flag, counter, clauses, rest) => {
    for (const isOn of [true, false]) {
      const options = { ...rest, patience: 1, reward: 0, [flag]: isOn };
      const { cost, counters } = await runEngine(localSearch, clauses, { maxSlices: 16, options });
      expect(counters[counter] > 0).toBe(isOn);
      expect(cost).toBe(bruteForce(clauses));
    }
  },
);

test('further copies also work on the other models of their pool', async () => {
  const clauses = planted(14, 3);
  const start = Uint8Array.from(range(14), (v) => v % 2);
  for (const poolSize of [3, 1]) {
    const setup = { maxSlices: 40, copies: 2, start, options: { ...only('regions'), poolSize } };
    const { cost, counters } = await runEngine(localSearch, clauses, setup);
    expect(counters.poolRegions > 0).toBe(poolSize > 1);
    expect(cost).toBe(bruteForce(clauses));
  }
});

test('a region of any shape is solved to the best model that changes nothing outside it', () => {
  const shapes = fc.record({
    anchors: fc.constantFrom('variables', 'choices', 'softs'),
    path: fc.constantFrom('clauses', 'breaks', 'chance'),
  });
  const feasible = instances({ maxVars: 9 }).filter((it) => inDoubles(it) && !!optimumOf(it));
  let gains = 0;
  const property = fc.property(feasible, shapes, fc.nat(6), (clauses, shape, size) => {
    const { problem, offset, scale } = normalFormOf(clauses);
    const [context] = contextsFor(localSearch, problem).contexts;
    const landscape = drain(survey(context));
    const solution = new Solution(landscape);
    solution.moveTo(optimumOf(hardOf(clauses))!.model);
    fc.pre(solution.falsified.size > 0);
    const before = solution.cost;
    const region = new Region(landscape, context.random);
    region.choose(solution, shape, 1 + size);
    const held = range(problem.varCount).filter((v) => !region.free.has(v - 1));
    const fixings = held.map((v): Clause => ['h', solution.model[v - 1] ? v : -v]);

    expect(drain(new Subproblem(landscape, region, solution).solve(1e9, context.random))).toBe(
      true,
    );
    const cost = costOf(problem, solution.model)!;
    expect(Number(cost)).toBe(solution.cost);
    expect(solution.cost).toBeLessThanOrEqual(before);
    // With these anchors, distant false clauses do not count.
    if (shape.anchors !== 'softs') {
      expect(offset + scale * cost).toBe(bruteForce([...clauses, ...fixings]));
    }
    if (solution.cost < before) gains++;
  });
  fc.assert(property, fuzz(100));
  expect(gains).toBeGreaterThan(20);
});

describe('the search on the hard clauses alone', () => {
  test('finds a model, or proves that there is none', () => {
    const verdicts = new Set<boolean>();
    const property = fc.property(instances({ shapeNames: ['tight', 'mixed'] }), (clauses) => {
      const { outsider, contexts } = contextsFor(localSearch, normalFormOf(clauses).problem);
      drain(findFirstModel(contexts[0]));
      outsider.poll();
      const isFeasible = bruteForce(clauses) !== null;
      expect([outsider.upper < Infinity, outsider.lower < Infinity]).toEqual([
        isFeasible,
        isFeasible,
      ]);
      verdicts.add(isFeasible);
    });
    fc.assert(property, fuzz(60));
    expect(verdicts.size).toBe(2);
  });

  test('by repair finds a model if there is one, and else claims nothing', () => {
    const verdicts = new Set<boolean>();
    const property = fc.property(instances({ shapeNames: ['tight', 'mixed'] }), (clauses) => {
      const { outsider, contexts } = contextsFor(localSearch, normalFormOf(clauses).problem);
      const repair = repairToFirstModel(contexts[0]);
      for (let slice = 0; slice < 8; slice++) repair.next();
      outsider.poll();
      const isFeasible = bruteForce(clauses) !== null;
      expect([outsider.upper < Infinity, outsider.lower]).toEqual([isFeasible, 0]);
      verdicts.add(isFeasible);
    });
    fc.assert(property, fuzz(60));
    expect(verdicts.size).toBe(2);
  });

  test('by repair gives up early where flips break more than they mend', () => {
    const clauses = randomClauses(new Random(5), 300, 3000, 3, () => 'h');
    const [context] = contextsFor(localSearch, normalFormOf(clauses).problem).contexts;
    expect([...repairToFirstModel(context, 1e7)]).toEqual([false]);
  });

  test.each([
    ['a SAT solver', 1],
    ['the walks', 0],
  ])('goes on by repair where there is no room for %s', async (_, share) => {
    const clauses = planted(400, 3);
    const memoryBudget = share * localSearch.memory(measureFeatures(normalFormOf(clauses).problem));
    const setup = { maxSlices: 300, memoryBudget, options: only('firstModel') };
    const { cost, counters } = await runEngine(localSearch, clauses, setup);
    expect(cost).not.toBeNull();
    expect(counters).toMatchObject({ firstModels: 1, probSatFlips: 0 });
    expect(counters.repairFlips).toBeGreaterThan(0);
  });

  test('walks to a model of random clauses, unless it is turned off', async () => {
    for (const firstModel of [true, false]) {
      const setup = { maxSlices: 300, options: { ...only(), firstModel } };
      const { cost, counters } = await runEngine(localSearch, planted(400, 4), setup);
      expect([cost !== null, counters.probSatFlips > 0]).toEqual([firstModel, firstModel]);
    }
  });
});

test("Polosat's kernel proves that hard clauses have no model", async () => {
  const clauses = randomClauses(new Random(5), 20, 200, 3, () => 'h');
  const setup = { maxSlices: 20, options: only('neighbourhoods') };
  expect(await runEngine(localSearch, clauses, setup)).toMatchObject({ proved: true, cost: null });
});

test('time moves to the method that finds models, and starves no other', () => {
  const slices = { lucky: 0, unlucky: 0 };
  function* method(name: keyof typeof slices): Method {
    for (;;) yield ++slices[name] > 0 && name === 'lucky';
  }
  const contenders = (['lucky', 'unlucky'] as const).map((name) => ({
    method: method(name),
    share: 1,
    delay: 0,
    onModel() {},
  }));
  const turns = shareTime(contenders, 3);
  for (let turn = 0; turn < 100; turn++) turns.next();
  expect(slices).toEqual({ lucky: 80, unlucky: 20 });
});
