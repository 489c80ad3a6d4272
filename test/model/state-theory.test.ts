import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CLAUSAL_FORMS } from '../../src/encodings/clausal-form-names.js';
import { forMinSat } from '../../src/model/objective.js';
import { ask } from '../../src/model/question.js';
import { Run } from '../../src/portfolio/run.js';
import { fuzz } from '../support/instances.js';
import * as support from './support.js';

const { assignmentsOf, costOf, leastOf, models, optimumOf, parse, toText } = support;
const ONE_ENGINE = { engines: ['core-guided'] };

async function solveText(text: string, given: object = ONE_ENGINE, minsat = false) {
  const { clausalForm = 'tseitin', start, explain, ...options } = { threads: 1, ...given };
  const stated = await parse(text);
  const theory = minsat ? forMinSat(stated) : stated;
  const question = {
    clausalForm,
    explain,
    hint: start && new Map(start.entries()),
    assumptions: new Map(),
  };
  const result = await Run.within(options, (run) => ask(run, theory, question));
  const values = Object.fromEntries(
    [...stated.names!].map(([name, v]) => [name, result.model?.[v] === 1]),
  );
  expect(result.warnings).toEqual([]);
  return { ...result, values };
}

describe.each(CLAUSAL_FORMS)('with the clausal form %s', (clausalForm) => {
  const agreesOn = (arbitrary: fc.Arbitrary<support.Line[]>, runs: number, engines: string[]) =>
    fc.assert(
      fc.asyncProperty(arbitrary, fc.boolean(), async (lines, minsat) => {
        const options = { clausalForm, engines };
        const { status, cost, values } = await solveText(toText(lines), options, minsat);
        const optimum = optimumOf(lines, minsat);
        expect([status, cost]).toEqual([optimum === null ? 'unsatisfiable' : 'optimal', optimum]);
        if (optimum !== null) expect(costOf(lines, values, minsat)).toBe(optimum);
      }),
      fuzz(runs),
    );

  test('MaxSAT and MinSAT agree with brute force', () => agreesOn(models(), 50, ['core-guided']));
  test('so does the tableau', () => agreesOn(models(), 15, ['tableau']));
  test('so does ilp', () => agreesOn(models(), 8, ['ilp']));

  test('weights far past 2^64 are exact', () => {
    const weights = fc
      .tuple(fc.bigInt(-2n, 3n), fc.constantFrom(0n, 70n, 140n), fc.bigInt(-3n, 3n))
      .map(([high, shift, low]) => (high << shift) + low);
    return agreesOn(models(weights), 10, ['core-guided']);
  });
});

test('a conflict has no model, and each proper part of it has one', () =>
  fc.assert(
    fc.asyncProperty(models(), async (drawn) => {
      const lines = drawn.map((line, i) => (i === 1 ? line : { ...line, weight: 'hard' as const }));
      const { conflict } = await solveText(toText(lines), { ...ONE_ENGINE, explain: true });
      if (optimumOf(lines) !== null) return void expect(conflict).toBeNull();
      const members = conflict!.map((position) => lines[position - 1]);
      expect(optimumOf(members)).toBeNull();
      members.forEach((_, i) => expect(optimumOf(members.toSpliced(i, 1))).not.toBeNull());
    }),
    fuzz(50),
  ));

test('a conflict that needs counting is found too', async () => {
  const range = (length: number) => Array.from({ length }, (_, i) => i);
  const [shifts, people] = [range(12), range(11)];
  const lines = [
    ...shifts.map((s) => `hard: ${people.map((p) => `s${s}p${p}`).join(' | ')}`),
    ...people.map((p) => `hard: atmost(1, ${shifts.map((s) => `s${s}p${p}`).join(', ')})`),
    'hard: spare',
  ];
  const { conflict } = await solveText(lines.join('\n'), { engines: ['ilp'], explain: true });
  expect(conflict).toEqual(range(23).map((i) => i + 1));
});

test('a model to start from is the answer if nothing beats it', async () => {
  const text = 'hard: atmost(2, a, b, c, d)\n2: a & b\n2: c & d';
  const result = await solveText(text, { ...ONE_ENGINE, start: Uint8Array.of(0, 0, 1, 1) });
  expect(result).toMatchObject({ status: 'optimal', foundBy: 'start', falsified: [2] });
});

test('a run that is stopped at once claims nothing', async () => {
  const result = await solveText('-3: a', { signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: 'unknown', cost: null, lowerBound: -3n });
});

describe('OPB and WBO', () => {
  const NAMES = ['x1', 'x2', 'x3', 'x4', 'x5', 'x6'];
  type Sum = [bigint, string[]][];
  const literals = fc.constantFrom(...NAMES, ...NAMES.map((name) => `~${name}`));
  const valueOf = (sum: Sum, values: support.Values) =>
    sum
      .filter(([, factors]) => factors.every((l) => values[l.replace('~', '')] !== (l[0] === '~')))
      .reduce((total, [coefficient]) => total + coefficient, 0n);
  const spell = (sum: Sum) => sum.map(([c, factors]) => `${c} ${factors.join(' ')}`).join(' ');

  function files(scales: bigint[]) {
    const numbers = fc
      .tuple(fc.bigInt(-6n, 6n), fc.constantFrom(...scales), fc.bigInt(0n, 1n))
      .map(([factor, scale, rest]) => factor * scale + rest);
    const products = fc.oneof(fc.tuple(literals), fc.tuple(literals), fc.tuple(literals, literals));
    const sums = fc.array(fc.tuple(numbers, products), { minLength: 1, maxLength: 7 });
    const row = fc.record({
      sum: sums,
      relation: fc.constantFrom('>=', '<=', '>=', '='),
      bound: numbers,
      weight: fc.option(fc.bigInt(1n, 9n), { freq: 4 }),
    });
    return fc.record({
      kind: fc.constantFrom('min', 'max', 'soft', 'none'),
      objective: sums,
      top: fc.bigInt(1n, 20n),
      rows: fc.array(row, { minLength: 1, maxLength: 3 }),
    });
  }

  test.each([
    ['core-guided', [1n, 1n, 10n ** 22n], 80],
    ['ilp', [1n, 1000n], 30],
    ['tableau', [1n], 20],
  ])('%s agrees with brute force', (engine, scales, runs) =>
    fc.assert(
      fc.asyncProperty(files(scales), async ({ kind, objective, top, rows }) => {
        const weightOf = (row: (typeof rows)[0]) => (kind === 'soft' ? row.weight : null);
        const costAt = (values: support.Values) => {
          let cost = valueOf(objective, values) * ({ min: 1n, max: -1n }[kind] ?? 0n);
          for (const row of rows) {
            const excess = valueOf(row.sum, values) - row.bound;
            if ({ '>=': excess >= 0n, '<=': excess <= 0n, '=': excess === 0n }[row.relation])
              continue;
            if (weightOf(row) === null) return null;
            cost += weightOf(row)!;
          }
          return kind === 'soft' && cost >= top ? null : cost;
        };
        const text = [
          kind === 'none' ? '* any model' : `${kind}: ${kind === 'soft' ? top : spell(objective)};`,
          ...rows.map((row) => {
            const mark = weightOf(row) ? `[${row.weight}]` : '';
            return `${mark} ${spell(row.sum)} ${row.relation} ${row.bound} ;`;
          }),
        ].join('\n');
        const { cost, values } = await solveText(text, { engines: [engine] });
        expect(cost).toBe(leastOf(assignmentsOf(NAMES).map(costAt)));
        if (cost !== null) expect(costAt({ ...assignmentsOf(NAMES)[0], ...values })).toBe(cost);
      }),
      fuzz(runs),
    ),
  );

  test('ilp takes a linear constraint as one row, unless told not to', async () => {
    const text = 'max: 10 x1 7 x2 5 x3 4 x4 6 x5;\n6 x1 4 x2 3 x3 2 x4 5 x5 <= 9;';
    const countersWith = async (linearRows: boolean) => {
      const options = { ilp: { linearRows }, simplify: { elimination: false } };
      const result = await solveText(text, { engines: ['ilp'], options });
      expect(result.cost).toBe(-16n);
      return result.engines[0].counters;
    };
    expect(await countersWith(true)).toMatchObject({ linearRows: 1, rows: 1 });
    expect((await countersWith(false)).rows).toBeGreaterThan(5);
  });
});
