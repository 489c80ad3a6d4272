import { describe, expect, test } from 'vitest';
import { instanceSubject } from '../../src/formats/instance-subject.js';
import { parseNamedSolution } from '../../src/formats/named-solution.js';
import { parse } from '../model/support.js';

const numbered = (...names: string[]) => new Map(names.map((name, variable) => [name, variable]));

describe('a model in text', () => {
  test.each([
    ['!a & b ^ c | d -> e <-> f', '(((((!a) & b) ^ c) | d) -> e) <-> f'],
    ['a <-> b -> c | d ^ e & f', 'a <-> (b -> (c | (d ^ (e & f))))'],
    ['a -> b -> c', '!a | !b | c'],
    ['!a + 2*b - c*3 >= -1 & d', '((((!a) + (2*b)) - (3*c)) >= (-1)) & d'],
    ['a<->b<-1+2*c->d', 'a <-> ((b < (2*c - 1)) -> d)'],
    ['1 <= a + b + c < 3', '(1 <= a + b + c) & (a + b + c < 3)'],
    ['"a" & "b\\u0020#"', 'a & "b #"'],
  ])('groups %s', async (bare, grouped) => {
    const { constraints } = await parse(`1: ${bare}\n1: ${grouped}`);
    expect(constraints[0].root).toBe(constraints[1].root);
  });

  test('reads any script, line end, comment and spelling of a name', async () => {
    const text = '\ufeff# note\r\nhard: café | 夜勤 # why\r\r-0.25 :\t!cafe\u0301 & atmost\n';
    expect(await parse(text)).toMatchObject({
      names: numbered('café', '夜勤', 'atmost'),
      places: 2,
      constraints: [{ label: 'line 2: hard: café | 夜勤' }, { weight: -25n }],
    });
  });

  test('warns once of an integer that was never declared', async () => {
    const warnings: string[] = [];
    await parse('hard: a <= 1 & a + b <= 5\nhard: x >= 5\nhard: y <= 7', warnings);
    expect(warnings).toEqual([expect.stringMatching(/^in:2: .*"int" line missing/)]);
  });

  test('points at an error, allowing for wide characters', async () => {
    await expect(parse('hard: a\n2: 夜勤 & & b\n')).rejects.toThrow(
      'in:2: expected a name, a number, "!" or "(", found "&"\n  | 2: 夜勤 & & b\n  |           ^',
    );
  });

  test('takes the deepest nesting and long chains, and refuses deeper nesting', async () => {
    const nested = (depth: number) =>
      `1: ${'atmost(1, a, b ^ '.repeat(depth)}c${')'.repeat(depth)}`;
    expect((await parse(nested(1000))).varCount).toBe(3);
    expect((await parse(`1: ${'!'.repeat(20_000)}a${' ^ b -> a'.repeat(20_000)}`)).varCount).toBe(
      2,
    );
    await expect(parse(nested(1001))).rejects.toThrow(/^in:1: the nesting is past the limit/);
  });
});

test('OPB statements may span lines, and xN is variable N', async () => {
  const warnings: string[] = [];
  const text = '* #variable= 2 #constraint= 1\nmin: ;\n+ 1 x3\n* between\n-2 ~x1>=+1; * after';
  expect(await parse(text, warnings)).toMatchObject({
    names: numbered('x1', 'x2', 'x3'),
    goal: 'min',
  });
  expect(warnings).toEqual(['in:1: 2 variables declared, 3 used']);
});

test.each([
  ['Hard: a', /^in:1: expected "hard:" or a weight/],
  ['hard: a\n1,5: b', /^in:2: expected ":", found ","/],
  ['hard: a b', /^in:1: expected an operator or the end of the line, found "b"/],
  ['hard: (a\n1: b', /^in:1: expected an operator or "\)", found the end of the line/],
  ['hard: atmost(a, b)', /^in:1: expected a count/],
  [Buffer.from('hard: café | b', 'latin1'), /^in:1: .*not UTF-8/],
  ['int x in 0..9\nhard: x*x > 1', /^in:2: a product of two variables is not linear/],
  ['int x in 0..9\nhard: a | x', /^in:2: a number is not a formula/],
  ['hard: 2a > 1', /^in:1: a "\*" is missing/],
  ['hard: x > 1\nint x in 0..9', /^in:2: "x" is in use already/],
  ['int x in 0..2.5', /^in:1: expected a whole number/],
  ['int x in 0..9007199254740992', /^in:1: the size of an integer is past the limit/],
  ['int x', /^in:1: expected "in"/],
  ['hard: "a', /^in:1: this quote is not closed/],
  ['hard: "C:\\x"', /^in:1: .* not a JSON string/],
  ['1@a: b', /^in:1: expected a whole number as the rank/],
  ['maximize: a', /^in:1: to maximise SUM, write/],
  [Array.from({ length: 257 }, (_, rank) => `1@${rank}: a`).join('\n'), /^in:257: .*ranks is past/],
  ['min: 1 x1;\n1 x1 1;', /^in:2: expected a variable/],
  ['min: 1 x1;\n1 x1 ? 1;', /^in:2: expected a coefficient, or a relation/],
  ['min: 1 x1;\nc note\n+1 x1 >= 1;', /^in:2: expected a coefficient.*found "c"/],
  ['min: 1e3 x1;', /^in:1: this is not a plain whole number/],
  ['min: 1 x1 * cheap\n+2 x2;', /^in:1: expected a coefficient or ";", found "\*"/],
  ['min: 1 x1\n1 x1 >= 1;', /^in:2: expected a coefficient or ";", found ">"/],
  ['1 x1 >= 1 1 x2 >= 1', /^in:1: expected the end of the line/],
  ['p wcnf+ 2 1 9\n3 1 2 <= 1', /^in:2: a line with "<=" must be hard/],
  ['p cnf+ 2 2\n1 2 <=\n1 0', /^in:2: expected a count after "<=", found the end of the line/],
  ['h 1 2 <= 1', /^in:1: .*Counts need a "p wcnf\+"/],
  ['1 1 0\n\x1a\n2 -1 0\n', /^in:2: .*found "<U\+001A>"/],
  ['min: 1.5 x1;', /^in:1: this is not a plain whole number/],
  ['min: 1 x1;\nmax: 1 x1;', /^in:2: a second objective/],
  ['min: 1 x1;\n[2] 1 x1 >= 1;', /^in:2: a soft constraint in a file with an objective/],
  ['min: 1 x1;\n1 x1 >= 1\n\n', /^in:2: expected ";", found the end of the file/],
  ['* #variable= 1 #constraint= 2\n1 x1 >= 1;', /^in:2: the file ends after 1 of the 2/],
  ['1 x99999999999 >= 1;', /^in:1: variable 99999999999 is past the limit/],
])('refuses bad input, case %#', (text, message) => expect(parse(text)).rejects.toThrow(message));

test('reads a solution by names, and refuses one that does not fit', async () => {
  const subject = instanceSubject(await parse('-1.5: a | b'));
  const read = (text: string) => parseNamedSolution(text, 'out', subject);
  expect(read('o -1.50\nv -b\nv a')).toMatchObject({
    model: Uint8Array.of(1, 0),
    claim: { cost: '-1.5' },
  });
  expect(() => read('v a')).toThrow('out:1: the model has no value for "b"');
  expect(() => read('v a b c')).toThrow('out:1: there is no variable "c"');
  expect(() => read('v a b -a')).toThrow('out:1: "a" is both true and false');
});

test('reads integers, quoted names and ranked costs in a solution', async () => {
  const subject = instanceSubject(await parse('int "x y" in -2..3\n1@1: "-a"\nminimize: "x y"'));
  const read = (text: string) => parseNamedSolution(text, 'out', subject);
  const { model, claim } = read('o 1 -1.0\nv -"-a" "x y"=-1');
  expect([subject.formatCost(subject.evaluate(model).cost), claim!.cost]).toEqual(['1 -1', '1 -1']);
  expect(() => read('v "-a" "x y"=4')).toThrow('out:1: 4 is outside the range of "x y"');
  expect(() => read('v "-a" "x y"')).toThrow('out:1: "x y" is an integer, so it cannot be true');
  expect(() => read('v "-a"')).toThrow('out:1: the model has no value for "x y"');
});
