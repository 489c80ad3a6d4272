/** The numbered examples are those of "Clausal Forms in MaxSAT and MinSAT". */
import { expect, test } from 'vitest';
import { CLAUSAL_FORMS, type ClausalForm } from '../../src/encodings/clausal-form-names.js';
import { compile } from '../../src/model/compile.js';
import { forMinSat } from '../../src/model/objective.js';
import { clausesOf } from '../formats/support.js';
import { parse } from '../model/support.js';
import { bruteForce, drain } from '../support/instances.js';

async function clausesFor(text: string, form: ClausalForm, minsat = false) {
  const instance = await parse(text);
  return clausesOf(drain(compile(minsat ? forMinSat(instance) : instance, form)));
}

async function expectClauses(clauses: ReturnType<typeof clausesFor>, expected: string) {
  const spelled = (await clauses).map(([weight, ...lits]) =>
    [weight, ...lits.sort((a, b) => Math.abs(a) - Math.abs(b))].join(' '),
  );
  expect(spelled.sort()).toEqual(expected.split(', ').sort());
}

test.each(CLAUSAL_FORMS)('%s keeps the cost that a plain CNF changes (example 1)', async (form) => {
  const text = '1: (!x <-> x) & (!y <-> y)\n1: x | y';
  expect(
    bruteForce([
      [1, 1],
      [1, -1],
      [1, 2],
      [1, -2],
      [1, 1, 2],
    ]),
  ).toBe(2n);
  expect(bruteForce(await clausesFor(text, form))).toBe(1n);
  expect(bruteForce(await clausesFor(text, form, true))).toBe(0n);
});

const WEIGHTED =
  '3: !x1 | !x2\n4: x1 & (!x1 | x2)\n7: x1 & (!x1 | x2)\n2: !(!x1 & !x2) & (x3 | x4)';

// Example 7 misprints the last clause without its x1; example 3 has it right.
test('uniform is T_u (examples 2, 3 and 7)', () =>
  expectClauses(
    clausesFor(WEIGHTED, 'uniform'),
    '3 -1 -2, 4 1, 4 -1 2, 7 1, 7 -1 2, 2 1 2, 2 -1 3 4, 2 1 -2 3 4',
  ));

test('selector is T_M (examples 5 and 8)', () =>
  expectClauses(
    clausesFor(WEIGHTED, 'selector'),
    '3 -1 -2, 4 5, 7 5, 2 6, h 1 -5, h -1 2 -5, h 1 2 -6, h 3 4 -6',
  ));

test('for MinSAT, selector is T_m with its new variable negated (example 5)', () =>
  expectClauses(
    clausesFor('2: !(!x1 & !x2) & (x3 | x4)', 'selector', true),
    '2 5, h -1 -3 -5, h -1 -4 -5, h -2 -3 -5, h -2 -4 -5',
  ));

test('tseitin is T_Ts (example 6)', () =>
  expectClauses(
    clausesFor('1: x1 & x2\n1: x1 & x2\n1: x3 & x4', 'tseitin'),
    '1 5, 1 5, 1 6, h 1 -5, h 2 -5, h -1 -2 5, h 3 -6, h 4 -6, h -3 -4 6',
  ));

test('a formula that multiplies out too far is refused by name', async () => {
  const text = `1: ${Array.from({ length: 40 }, (_, i) => `x${i}`).join(' ^ ')}`;
  await expect(clausesFor(text, 'selector')).rejects.toThrow(/^"line 1: .*past the limit.*tseitin/);
  expect((await clausesFor(text, 'tseitin')).length).toBe(4 * 39 + 1);
});
