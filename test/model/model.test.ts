import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as m from '../../src/index.js';
import { fuzz } from '../support/instances.js';
import { costOf, models, optimumOf, type Tree } from './support.js';

const QUICK = { threads: 1, engines: ['core-guided'] };

function toExpression(tree: Tree): m.Expression {
  if (typeof tree === 'string') return tree;
  const inner = tree.operands.map(toExpression);
  return {
    '!': m.not(inner[0]),
    '&': m.and(inner),
    '|': m.or(...inner),
    '^': m.xor(inner),
    '->': inner.reduceRight((conclusion, premise) => m.implies(premise, conclusion)),
    '<->': inner.reduce((a, b) => m.iff(a, b)),
    atmost: m.atMost(tree.count, inner),
    atleast: m.atLeast(tree.count, ...inner),
    exactly: m.exactly(tree.count, inner),
  }[tree.operator]!;
}

test('agrees with brute force, and names what it gives up', () =>
  fc.assert(
    fc.asyncProperty(models(), fc.boolean(), async (lines, minsat) => {
      const model = new m.Model();
      lines.forEach(({ weight, tree }, i) => {
        if (weight === 'hard') model.hard(toExpression(tree));
        else model.soft(weight, toExpression(tree), String(i));
      });
      const { cost, values, givenUp } = await model.solve({ ...QUICK, minsat });
      expect(cost).toBe(optimumOf(lines, minsat)?.toString() ?? null);
      if (!values) return;
      expect(String(costOf(lines, values, minsat))).toBe(cost);
      expect(String(givenUp.reduce((sum, i) => sum + Number(lines[+i].weight), 0))).toBe(cost);
    }),
    fuzz(12),
  ));

test('decimals are exact, and any text is a name', async () => {
  const model = new m.Model()
    .hard(
      m.linear(
        [
          [0.1, '__proto__'],
          ['0.2', '夜 勤'],
        ],
        '=',
        0.3,
      ),
    )
    .soft(0.1, m.not('__proto__'))
    .soft(0.2, m.not('夜 勤'))
    .soft('-1e-30', m.not('夜 勤'));
  const { cost, bound, values } = await model.solve(QUICK);
  expect([cost, bound]).toEqual(new Array(2).fill(`0.2${'9'.repeat(29)}`));
  expect(Object.entries(values!)).toEqual([
    ['__proto__', true],
    ['夜 勤', true],
  ]);
});

test('takes the deepest nesting and shared parts, and refuses more at once', async () => {
  let formula: m.Expression = 'a';
  for (let depth = 0; depth < 1000; depth++) formula = m.or(formula, formula, `b${depth % 3}`);
  expect(() => m.not(formula)).toThrow(/past the limit of 1000 levels/);
  expect((await new m.Model().soft(1, formula).solve(QUICK)).cost).toBe('0');
});

test('a model that was read can be added to', async () => {
  const model = await m.readModel(Readable.from('max: 2 x1 +3 x2;\n1 x1 +1 x2 <= 1;'));
  const result = await model.hard(m.not('x2')).solve(QUICK);
  expect(result).toMatchObject({ cost: '2', values: { x1: true, x2: false } });
});

test.each([
  [() => new m.Model().soft(NaN, 'a', 'wish'), /^"wish": expected a number, found NaN/],
  [() => new m.Model().soft(2 ** 60, 'a'), /may have been rounded/],
  [() => new m.Model().hard(3 as never), /expected the name of a variable or a formula, found 3/],
  [() => m.and('a', undefined as never), /found undefined/],
  [() => m.atMost(1.5, 'a'), /whole count/],
  [() => m.linear([[1, 'a']], '<' as never, 1), /expected "<=", "=" or ">="/],
  [() => new m.Model().solve({ clausalForm: 'tseytin' as never }), /Did you mean "tseitin"/],
  [() => m.readModel(Readable.from('h 1 0')), /call readFormula/],
  [() => m.readFormula(Readable.from('hard: a')), /call readModel/],
])('refuses misuse, case %#', async (misuse, message) => {
  await expect(async () => misuse()).rejects.toThrow(message);
});
