/** Integers and ranks, from text and from the library, and through each format of export. */
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../src/index.js';
import { Random } from '../../src/shared/base/random.js';
import { fuzz } from '../support/instances.js';
import {
  build,
  costsAt,
  modelsOf,
  pointOf,
  type Program,
  programs,
  read,
  toText,
} from './programs.js';

const ONE_ENGINE = { threads: 1, engines: ['core-guided'] };
const QUICK = { ...ONE_ENGINE, explain: false };

/** Says whether there was a model to compare. */
function agrees(program: Program, answer: m.ModelAnswer): boolean {
  const best = modelsOf(program).at(0);
  expect(answer.status).toBe(best ? 'optimal' : 'unsatisfiable');
  expect(answer.costs?.map(Number)).toEqual(best?.costs);
  if (best) expect(costsAt(program, pointOf(answer))).toEqual(best.costs);
  return best !== undefined;
}

async function countingModels(
  runs: number,
  check: (program: Program) => Promise<boolean>,
  drawn = programs(),
) {
  let compared = 0;
  const property = fc.asyncProperty(
    drawn,
    async (program) => void (compared += Number(await check(program))),
  );
  await fc.assert(property, fuzz(runs));
  expect(compared).toBeGreaterThan(runs / 3);
}

test('the library agrees with brute force', () =>
  countingModels(60, async (program) => agrees(program, await build(program).solve(QUICK))));

test.each([
  [QUICK, 40],
  [{ ...QUICK, clausalForm: 'selector' as const }, 20],
  [{ ...QUICK, engines: ['linear-search'] }, 30],
  [{ ...QUICK, engines: ['ilp'] }, 8],
])('text agrees with brute force under %j', (options, runs) =>
  countingModels(runs, async (program) =>
    agrees(program, await (await read(toText(program))).solve(options)),
  ),
);

test('ranks that each take many cores are kept at their optima', () =>
  fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const random = new Random(seed);
      const wishes = Array.from({ length: 54 }, (_, index) => ({
        rank: index % 3,
        weight: 1 + random.below(3),
        lits: Array.from({ length: 1 + random.below(2) }, () => random.below(18)),
      }));
      const model = new m.Model();
      for (const { rank, weight, lits } of wishes) {
        const operands = lits.map((lit) => (lit & 1 ? m.not(`v${lit >> 1}`) : `v${lit >> 1}`));
        model.soft(weight, m.or(operands), { rank });
      }
      const totals = Array.from({ length: 512 }, (_, bits) =>
        wishes
          .filter(({ lits }) => lits.every((lit) => ((bits >> (lit >> 1)) & 1) === (lit & 1)))
          .reduce((total, { rank, weight }) => total + weight * 100 ** rank, 0),
      );
      const { status, costs, provedBy } = await model.solve(QUICK);
      const total = costs!.reduce((higher, cost) => 100 * higher + Number(cost), 0);
      expect([status, provedBy, total]).toEqual(['optimal', 'incremental', Math.min(...totals)]);
    }),
    fuzz(30),
  ));

test('exported text has the same names, costs and ranks', () =>
  countingModels(30, async (program) => {
    const copy = await read(await build(program).export('text'));
    return agrees(program, await copy.solve(QUICK));
  }));

test.each(['wcnf', 'opb'] as const)('exported %s has the optimum that its comments say', (format) =>
  countingModels(25, async (program) => {
    const text = await build(program).export(format);
    const { cost } = await (format === 'opb'
      ? (await read(text)).solve(QUICK)
      : m.solve(m.readFormula(Readable.from(text)), ONE_ENGINE));
    const best = modelsOf(program).at(0);
    expect(cost === null).toBe(best === undefined);
    if (!best) return false;
    const [, offset, factor] = /here means (\S+) \+ (\S+) \* C/.exec(text)!.map(Number);
    const units = [...text.matchAll(/(\d+) \* rank/g)].map(([, unit]) => Number(unit));
    const joined = best.costs.reduce((total, own, i) => total + own * (units[i] ?? 1), 0);
    expect(offset + factor * Number(cost)).toBeCloseTo(joined, 3);
    return true;
  }),
);

test('whole costs from 0 need no translation in any format', async () => {
  const model = await read('int x in 3..9\nhard: a -> x > 5\n4: a\nminimize: x');
  expect(
    (await m.solve(m.readFormula(Readable.from(await model.export('wcnf'))), ONE_ENGINE)).cost,
  ).toBe(6n);
  expect((await (await read(await model.export('opb'))).solve(QUICK)).cost).toBe('6');
});

test('exported text stays small and readable for shared and deep formulas', async () => {
  let shared: m.Expression = '_part1';
  for (let depth = 0; depth < 300; depth++) shared = m.xor(m.or(shared, 'b'), m.and(shared, 'c'));
  const parity = m.xor(Array.from({ length: 1500 }, (_, i) => `v${i % 7}`));
  const model = new m.Model().soft(1, shared, 'two\nlines').soft(2, m.not(shared)).hard(parity);
  const text = await model.export('text');
  expect(text.length).toBeLessThan(50_000);
  expect((await (await read(text)).solve(QUICK)).cost).toBe('1');
});

test('ranges too wide for the order encoding are exact', async () => {
  const most = Number.MAX_SAFE_INTEGER;
  const model = await read(
    `int x, y in -${most}..${most}\nhard: 3*x - y >= 1e16 + 1\nhard: alldifferent(x, y)\n` +
      'hard: 0 <= y < 10\nminimize@1: x\nminimize: -y',
  );
  const { costs, integers } = await model.solve(QUICK);
  expect(integers).toEqual({ x: 3333333333333334, y: 1 });
  expect(costs).toEqual(['3333333333333334', '-1']);
});

test('a rank whose weights are too large for clauses is still settled first', async () => {
  const model = await read(
    'hard: atmost(1, a, b, c)\n1e30@1: a | b\n1@1: b | c\n3@1: !a\n5: !b\n2@-1: c',
  );
  expect((await model.solve(QUICK)).costs).toEqual(['0', '5', '2']);
});

test('a sum to minimise is no wish that could be given up', async () => {
  const model = new m.Model<'a', 'x'>().int('x', 0, 3).hard(m.implies('a', m.compare('x', '>', 1)));
  const answer = await model
    .minimize(m.sum('x', m.times(-5, 'a')))
    .solve({ ...QUICK, start: { x: 1 } });
  if (answer.status !== 'optimal') throw new Error('no optimum');
  const [x, a]: [number, boolean] = [answer.integers.x, answer.values.a];
  expect([x, a, answer.cost, answer.givenUp]).toEqual([2, true, '-3', []]);
});

test.each([
  [() => new m.Model().int('x', 5, 2), /^"x": the range 5..2 is empty/],
  [() => new m.Model().int('x', 0, 1.5), /^"x": expected a whole number/],
  [() => new m.Model().int('x', 0, 2n ** 53n), /past the limit/],
  [() => new m.Model().hard('x').int('x', 0, 1), /in use already/],
  [() => new m.Model().int('x', 0, 1).hard(m.not('x')), /"x" is an integer, not a formula/],
  [() => new m.Model().hard(m.sum('a') as never), /a sum is not a formula/],
  [() => m.times('x', 'y'), /product of two variables/],
  [() => m.sum(NaN), /found NaN/],
  [() => m.compare('x', '=<' as never, 1), /expected "<", "<="/],
  [() => new m.Model().soft(1, 'a', { rank: 0.5 }), /a whole number as the rank/],
  [() => new m.Model().soft(1, 'a', { rnak: 1 } as never), /rnak/],
  [() => new m.Model().minimize('a').solve({ minsat: true }), /MinSAT is about soft constraints/],
  [() => new m.Model().export('lp' as never), /format/],
  [() => new m.Model().hard(m.or('é', 'e\u0301')).export('text'), /in text they would be one/],
])('refuses misuse, case %#', async (misuse, message) => {
  await expect(async () => misuse()).rejects.toThrow(message);
});
