import { expect, test } from 'vitest';
import { parseSolution } from '../../src/formats/solution-reader.js';
import { formatSolutionFile } from '../../src/formats/solution-writer.js';
import { toFormula } from '../support/instances.js';

function parse(text: string, formula = toFormula([[1, 1, 2, 3]])) {
  const warnings: string[] = [];
  const solution = parseSolution(text, 'out', formula, (message) => warnings.push(message));
  return { ...solution, bits: solution.model.join(''), warnings };
}

test.each([
  'v 101',
  'v 1 0 1',
  'v 10\nv 1',
  'v 1 -2 3',
  'v 3 1\r\nc between\r\nv -2 0\r\n',
  'v x1 -x2 x3',
  'Solver 1.0\nversion 2\n  v\t101  ',
  'o 9\nv 000\no 0\nv 101\ns OPTIMUM FOUND',
  'v -1 -2 -3 0\nv 1 -2 3 0',
])('reads the last model of %j', (text) => {
  expect(parse(text)).toMatchObject({ bits: '101', warnings: [] });
});

test('tells a closing 0 from a value', () => {
  const one = toFormula([[1, 1]]);
  expect(['v 1 0', 'v -1 0', 'v 0', 'v 1'].map((text) => parse(text, one).bits)).toEqual([
    ...'1001',
  ]);
  for (const text of ['v', 'v 0']) expect(parse(text, toFormula([])).bits).toBe('');
});

test('fills in unused variables, and warns of extra ones', () => {
  expect(parse('v 2 0', toFormula([[1, 2]], 3)).bits).toBe('010');
  for (const text of ['v 1011', 'v 1 -2 3 4']) {
    expect(parse(text)).toMatchObject({ bits: '101', warnings: [expect.stringMatching(/past/)] });
  }
});

test.each([
  ['s UNSATISFIABLE', /^out: there is no "v" line.*UNSATISFIABLE/],
  ['o 1\nv 10', /^out:2: the model has no value for variable 3/],
  ['v 1 2\nv -1 3', /^out:2: variable 1 is both true and false/],
  ['v 1 two 3', /^out:1: .*found "two"/],
  ['o 1.5\nv 101', /^out:1: expected a whole cost/],
  ['c maxfolio solution format 2\nv 101', /^out:1: .*Update maxfolio/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('reads back a solution file, with its exact cost', () => {
  const cost = 2n ** 63n + 1n;
  const text = formatSolutionFile({ status: 'feasible', cost, model: Uint8Array.of(0, 1, 1) });
  expect(text).toBe(`c maxfolio solution format 1\no ${cost}\ns SATISFIABLE\nv 011\n`);
  expect(parse(text)).toMatchObject({ bits: '011', claim: { cost }, status: 'SATISFIABLE' });
});
