/** Rows and weights that nearly tie, at the edge of what HiGHS is trusted with and past it. */
import { expect, test } from 'vitest';
import { Random } from '../../../src/shared/base/random.js';
import { readModel } from '../../../src/index.js';
import { coefficientLimit, MAX_WEIGHT } from '../../../src/strategies/ilp/trust.js';
import { Readable } from 'node:stream';
import { ilp } from '../../../src/strategies/ilp/engine.js';
import { bruteForce, type Clause, fuzz } from '../../support/instances.js';
import { graphicalModel } from '../../support/programs.js';
import { runEngine } from '../../support/run-engine.js';

const VARIABLES = 7;
const terms = (sizes: number[]) => sizes.map((size, v) => `${size} x${v + 1}`).join(' ');
const valueOf = (sizes: number[], bits: number) =>
  sizes.reduce((sum, size, v) => sum + size * ((bits >> v) & 1), 0);

async function solve(text: string, engine: string) {
  const model = await readModel(Readable.from([text]));
  return model.solve({ engines: [engine], threads: 1, explain: false });
}

test.each([
  ['ilp', 2 ** 16, coefficientLimit(2 ** 16), true],
  ['ilp', MAX_WEIGHT, coefficientLimit(MAX_WEIGHT), true],
  ['ilp', MAX_WEIGHT, 2 ** 15, false],
  ['branch-and-cut', 2 ** 30, 2 ** 22, true],
  ['branch-and-cut', 900, 2 ** 38, true],
])(
  '%s is right on weights near %d and coefficients near %d',
  async (engine, weight, size, takesRows) => {
    const { seed, numRuns } = fuzz(takesRows ? 12 : 3);
    const random = new Random(seed);
    const near = (most: number) =>
      Array.from(
        { length: VARIABLES },
        () => (most - random.below(6)) * (random.chance(0.5) ? 1 : -1),
      );
    let largeRowsTaken = 0;
    for (let run = 0; run < numRuns; run++) {
      const objective = near(weight);
      const rows = [near(size), near(size)].map((sizes) => ({
        sizes,
        bound: valueOf(sizes, random.below(2 ** VARIABLES)) + random.below(5) - 2,
      }));
      const costs = Array.from({ length: 2 ** VARIABLES }, (_, bits) =>
        rows.every((row) => valueOf(row.sizes, bits) >= row.bound)
          ? valueOf(objective, bits)
          : Infinity,
      );
      const lines = rows.map((row) => `${terms(row.sizes)} >= ${row.bound};\n`);
      const result = await solve(`min: ${terms(objective)};\n${lines.join('')}`, engine);
      expect(['optimal', 'unsatisfiable']).toContain(result.status);
      expect(Number(result.cost ?? Infinity)).toBe(Math.min(...costs));
      largeRowsTaken += result.engines.at(0)?.counters.linearRows ?? 0;
    }
    expect(largeRowsTaken >= numRuns).toBe(takesRows);
  },
);

test.each(['ilp', 'branch-and-cut'])(
  '%s finds the model that close coefficients hid',
  async (engine) => {
    const text = `min: +2 x1 +4 x2 +5 x3 ;
    -2019427 x1 -2019426 x2 -2019426 x3 >= -2019429 ;
    -2862752 x1 +2862749 x2 +2862748 x3 >= 1 ;`;
    expect(await solve(text, engine)).toMatchObject({ status: 'optimal', cost: '4' });
  },
);

test('weights near 2^24 beside coefficients near 2^15 do not cost ilp the optimum', async () => {
  const text = `min: ${terms([16138788, 16138790, 16138789, -16138788, -16138789, 16138788, 16138789, 16138792, 16138787, 16138792])};
    ${terms([-18537, 18534, 18536, -18534, 18534, 0, 0, -18536, 18539, -18536])} >= -3;
    ${terms([28336, -28333, 28332, -28334, 28333, -28336, 28332, 28333, 28331, -28333])} >= -3;
    ${terms([18079, 18081, 18079, -18083, -18083, 18083, 18083, 0, 18079, 0])} >= 54239;`;
  expect(await solve(text, 'ilp')).toMatchObject({ status: 'optimal', cost: '48416363' });
});

test('ilp is right on cost tables whose entries nearly tie at the limit', async () => {
  const { seed, numRuns } = fuzz(10);
  for (let run = 0; run < numRuns; run++) {
    const clauses = graphicalModel(new Random(seed, run), 4).map(([weight, ...lits]): Clause => [
      weight === 'h' ? weight : MAX_WEIGHT - (Number(weight) % 4),
      ...lits,
    ]);
    const { proved, cost, counters } = await runEngine(ilp, clauses);
    expect([proved, cost, counters.tables > 0]).toEqual([true, bruteForce(clauses), true]);
  }
});

test('ilp takes no bound where equal clauses add up past the limit', async () => {
  const repeated = Array.from({ length: 20 }, (_, i): Clause[] => [
    [MAX_WEIGHT - i, -1],
    [MAX_WEIGHT - 2 * i, -2],
  ]);
  const clauses: Clause[] = [['h', 1, 2], ...repeated.flat()];
  expect(await runEngine(ilp, clauses)).toMatchObject({
    cost: bruteForce(clauses),
    lowerBound: 0n,
  });
});

test('regression: ilp finds models on rows past the limit, not only on their clauses', async () => {
  const sizes = [900207, 512033, 333331, 700001, 123457, 250007, 811111];
  const { status, engines } = await solve(
    `min: 1 x8;\n${terms(sizes)} = ${valueOf(sizes, 0b0101101)};`,
    'ilp',
  );
  expect([status, engines[0].counters.linearRows]).toEqual(['optimal', 2]);
});
