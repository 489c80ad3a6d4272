import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { requestStop } from '../../../src/shared/board/board.js';
import { measureFeatures } from '../../../src/shared/problem/features.js';
import { Random } from '../../../src/shared/base/random.js';
import { BoardLink } from '../../../src/strategies/ilp/board-link.js';
import { coverByCliques } from '../../../src/kernels/lp/clique-cover.js';
import { type Context, ilp } from '../../../src/strategies/ilp/engine.js';
import { MAX_TOTAL_WEIGHT, MAX_WEIGHT } from '../../../src/strategies/ilp/trust.js';
import { Formulation } from '../../../src/kernels/lp/formulation.js';
import { LinearModel } from '../../../src/kernels/lp/linear-model.js';
import { loadHighs } from '../../../src/kernels/lp/runtime.js';
import {
  bruteForce,
  type Clause,
  fuzz,
  normalFormOf,
  randomClauses,
} from '../../support/instances.js';
import { graphicalModel, pairsOf, range, setCover } from '../../support/programs.js';
import { accepts, contextsFor, runEngine } from '../../support/run-engine.js';

const highs = await loadHighs();

function setUp(clauses: Clause[], options = {}, start?: Uint8Array) {
  const context = contextsFor(ilp, normalFormOf(clauses).problem, { options, start })
    .contexts[0] as Context;
  const formulation = new Formulation(context);
  return { ...context, formulation, link: new BoardLink(context, formulation) };
}

function optimumOf(model: LinearModel, isRelaxed: boolean): number {
  return highs.withModel((solver) => {
    solver.options.set({ output_flag: false });
    solver.passModel(model.toHighs());
    if (isRelaxed) solver.clearIntegrality();
    solver.run();
    return solver.getObjectiveValue();
  });
}

describe('the formulation', () => {
  test('a clique row closes the gap that its pairs leave', () => {
    const clauses = [
      ...pairsOf(range(6)).map(([a, b]): Clause => ['h', -a, -b]),
      ...range(6).map((v): Clause => [1, v]),
    ];
    const { formulation, counters } = setUp(clauses);
    expect(counters).toMatchObject({ rows: 1, cliqueRows: 1 });
    expect(optimumOf(formulation.model, true)).toBeCloseTo(5);
    expect(optimumOf(setUp(clauses, { cliques: false }).formulation.model, true)).toBeCloseTo(3);
  });

  test('the cliques say just what the pairs do', () =>
    fc.assert(
      fc.property(fc.subarray(pairsOf(range(8))), (pairs) => {
        const cliques = coverByCliques(pairs.map((pair) => Int32Array.from(pair)));
        const implied = cliques.flatMap((clique) => pairsOf(clique.sort()));
        expect(new Set(implied.map(String))).toEqual(new Set(pairs.map(String)));
      }),
      fuzz(100),
    ));

  test('tables make the relaxation of a chain exact', () => {
    const clauses = graphicalModel(new Random(1), 4);
    const { formulation, counters } = setUp(clauses);
    expect(counters.tables).toBe(3);
    expect(optimumOf(formulation.model, true)).toBeCloseTo(Number(bruteForce(clauses)));
    expect(optimumOf(setUp(clauses, { tables: false }).formulation.model, true)).toBeCloseTo(0);
  });

  test('a model with several values for one variable extends to a solution', () => {
    const { formulation } = setUp(graphicalModel(new Random(1), 3));
    const values = formulation.extend(new Uint8Array(9).fill(1));
    const { matrix, rowLower, rowUpper } = formulation.model.toHighs();
    rowLower.forEach((least, row) => {
      const terms = range(matrix.starts[row + 1] - matrix.starts[row], matrix.starts[row]);
      const sum = terms.reduce((s, at) => s + matrix.values[at] * values[matrix.indices[at]], 0);
      expect(sum).toBeGreaterThanOrEqual(least);
      expect(sum).toBeLessThanOrEqual(rowUpper[row]);
    });
  });

  test('a linear model takes coefficients on literals of either sign', () => {
    // 3x + 2(1 − y) >= 4 needs x and not y.
    const model = new LinearModel(2);
    model.addRow([0, 3], { least: 4, coefficients: [3, 2] });
    model.addCost(0, 5);
    model.addCost(3, 7);
    expect(optimumOf(model, false)).toBeCloseTo(12);
  });
});

describe('agrees with brute force', () => {
  const expectOptimum = (make: (random: Random) => Clause[], runs: number) =>
    fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
        const clauses = make(new Random(seed));
        const { proved, cost } = await runEngine(ilp, clauses, { seed });
        expect({ proved, cost }).toEqual({ proved: true, cost: bruteForce(clauses) });
      }),
      fuzz(runs),
    );

  test('on graphical models with forbidden tuples and stray clauses', () =>
    expectOptimum(
      (random) => [
        ...graphicalModel(random, 4, 0.3),
        ...randomClauses(random, 12, random.below(4), 2, () => (random.chance(0.5) ? 'h' : 9)),
      ],
      25,
    ));

  test('on the largest weights that it trusts, one unit apart', () =>
    expectOptimum((random) => setCover(random, 12, 25, () => MAX_WEIGHT - random.below(3)), 20));
});

describe('trust in floating point', () => {
  const either: Clause[] = [
    ['h', 1, 2],
    [2, -1],
    [3, -2],
  ];

  test('it declines weights past its rule', () => {
    expect(
      accepts(ilp, [
        [MAX_WEIGHT, 1],
        [1, 2],
      ]),
    ).toBe(true);
    expect(
      accepts(ilp, [
        [MAX_WEIGHT + 1, 1],
        [1, 2],
      ]),
    ).toBe(false);
    const many = range(MAX_TOTAL_WEIGHT / MAX_WEIGHT).map((v): Clause => [MAX_WEIGHT, v]);
    expect(accepts(ilp, [...many, [1, -1]])).toBe(false);
  });

  test('a bound just above a whole number is not rounded past it', () => {
    const { link, bounds } = setUp(either);
    link.claimBound(1.0001);
    expect(bounds.lower).toBe(1);
    link.claimBound(1.9999);
    expect(bounds.lower).toBe(2);
  });

  test('a solution that breaks a hard clause once rounded is dropped', () => {
    const { link, bounds, counters } = setUp(either);
    link.offerSolution([0.4, 0.4]);
    expect([counters.rejected, bounds.upper]).toEqual([1, Infinity]);
  });

  test.each([4, Infinity])('a bound of %d above a known model ends all claims', (bound) => {
    const { link, bounds } = setUp(either, {}, Uint8Array.of(0, 1));
    link.claimBound(bound);
    link.claimBound(2);
    expect([link.isDiscredited, bounds.lower]).toEqual([true, 0]);
  });
});

describe('calls', () => {
  const random = new Random(3);
  const cover = setCover(random, 22, 60, () => 5 + random.below(3));

  test('without a clock, a call ends on its budget and a longer one follows', async () => {
    const options = { firstBudget: 0.001 };
    const first = await runEngine(ilp, cover, { options, maxSlices: 1 });
    expect(first).toMatchObject({ proved: false, counters: { calls: 1 } });
    const whole = await runEngine(ilp, cover, { options });
    expect(whole.proved).toBe(true);
    expect(whole.counters.calls).toBeGreaterThan(1);
  });

  test('a call ends at its next check once the run is stopped', async () => {
    const { board, contexts } = contextsFor(ilp, normalFormOf(cover).problem);
    const search = (await ilp.load()).search(contexts[0]);
    requestStop(board);
    expect(search.next()).toEqual({ done: true, value: 'gave-up' });
    expect(contexts[0].counters).toMatchObject({ calls: 1, iterations: 0 });
  });

  test('in an exact run it offers models and claims nothing', async () => {
    const small = setCover(new Random(1), 10, 20, () => 3);
    const result = await runEngine(ilp, small, { exact: true });
    expect(result).toMatchObject({ proved: false, lowerBound: 0n, cost: bruteForce(small) });
  });

  test("it takes another engine's model, and the optimum is the same", async () => {
    const { model: start } = await runEngine(ilp, cover);
    const on = await runEngine(ilp, cover, { start });
    const off = await runEngine(ilp, cover, { start, options: { importModels: false } });
    expect([on.counters.imports, off.counters.imports]).toEqual([1, 0]);
    expect([on.proved, off.proved, on.cost]).toEqual([true, true, off.cost]);
  });

  test('a lean call reaches the same proof', async () => {
    const on = await runEngine(ilp, cover);
    const off = await runEngine(ilp, cover, { options: { leanCalls: false } });
    expect([on.counters.leanCalls, off.counters.leanCalls, on.cost]).toEqual([1, 0, off.cost]);
    expect([on.proved, off.proved]).toEqual([true, true]);
  });
});

test('it asks for time on covering, and for none on random clauses', () => {
  const random = new Random(1);
  const claim = (clauses: Clause[]) =>
    ilp.suitability(measureFeatures(normalFormOf(clauses).problem));
  expect(claim(setCover(random, 50, 50, () => 1 + random.below(9)))).toBeGreaterThan(0);
  expect(claim(randomClauses(random, 50, 500, 2))).toBe(0);
  expect(
    claim([
      ...randomClauses(random, 50, 150, 3, () => 'h'),
      ...range(50).map((v): Clause => [1, v]),
    ]),
  ).toBe(0);
});
