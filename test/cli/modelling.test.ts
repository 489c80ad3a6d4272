import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { maxfolio, scratchFiles } from './support.js';

const file = scratchFiles();
const QUICK = ['--threads', '1', '--quiet'];
const RANKED = 'int x in -2..5\nhard: "a b" -> x <= 1\n3@1: "a b"\nminimize: -0.5*x';

test.each([
  ['hard: é | b\n-1.5: é\n0.25: !b', [], 30, 'o -1.25\ns OPTIMUM FOUND\nv -é b\n'],
  [RANKED, [], 30, 'o 0 -0.5\ns OPTIMUM FOUND\nv x=1 "a b"\n'],
  ['h 1 2 0\n3 1 0\n5 2 0\n', ['--minsat'], 30, 'o 3\ns OPTIMUM FOUND\nv 10\n'],
  ['+1 x1 +1 x2 >= 1;\n-1 x1 >= 0;', [], 10, 's SATISFIABLE\nv -x1 x2\n'],
])('solves %j, and verifies what it saved', async (text, flags, exitCode, answer) => {
  const [input, saved] = [file('input', text), file('saved')];
  const { code, stdout } = await maxfolio([input, '--solution', saved, ...QUICK, ...flags]);
  expect([code, stdout.slice(-answer.length)]).toEqual([exitCode, answer]);
  expect(await maxfolio(['verify', input, saved, ...flags])).toMatchObject({ code: 0, stderr: '' });
});

test('verify names the line that a model breaks', async () => {
  const { code, stderr } = await maxfolio(['verify', file('one', 'hard: a'), '-'], 'o 0\nv -a');
  expect([code, stderr]).toEqual([1, expect.stringContaining('falsifies line 1: hard: a')]);
});

test('the JSON of a maximum has an upper bound', async () => {
  const { stdout } = await maxfolio(['-', '--json', ...QUICK], 'max: 2 x1 -1 x2;');
  expect(JSON.parse(stdout)).toMatchObject({ cost: '2', upperBound: '2', model: 'x1 -x2' });
});

test('convert says how to turn costs back, and spares its input', async () => {
  const [input, output] = [file('signed', 'hard: a | b\n-2: a\n0.5: b'), file('out.wcnf')];
  expect((await maxfolio(['convert', input, output, '--format', 'old'])).code).toBe(0);
  expect(readFileSync(output, 'utf8')).toMatch(
    /^c .* -2 \+ 0\.1 \* C .*\nc variable 1 is a\n.*\np wcnf 2 3 26\n26 1 2 0\n20 -1 0\n5 2 0\n$/,
  );
  expect((await maxfolio(['convert', input, input])).stderr).toMatch(/it is the input/);
});

test.each([
  [RANKED, '--top 2', 'o 0 -0.5\nv x=1 "a b"\no 0 0\nv x=0 "a b"\ns OPTIMUM FOUND\n'],
  [
    'h 1 2 0\n2 -1 0\n2 -2 0\n1 3 0',
    '--all-optimal --distinct 3',
    expect.stringMatching(/^o 2\nv ..1\ns OPT.*\n$/),
  ],
  [RANKED, '--top 9 --assume x=2', 'o 3 -1\nv x=2 -"a b"\ns OPTIMUM FOUND\n'],
])('lists the models of %j under %s', async (text, flags, stdout) => {
  expect(await maxfolio(['-', ...QUICK, ...flags.split(' ')], text)).toEqual({
    code: 30,
    stdout,
    stderr: '',
  });
});

test('JSON has the cost of each rank, and the assumptions that failed', async () => {
  const run = async (...flags: string[]) =>
    JSON.parse((await maxfolio(['-', '--json', ...QUICK, ...flags], RANKED)).stdout);
  expect(await run('--start', file('hint', 'v x=4'))).toMatchObject({
    cost: '0',
    costs: ['0', '-0.5'],
    givenUp: [],
    falsified: [],
  });
  expect(await run('--assume', '"a b",x=2')).toMatchObject({
    failedAssumptions: ['a b', 'x'],
    conflict: ['line 2: hard: "a b" -> x <= 1'],
  });
});
