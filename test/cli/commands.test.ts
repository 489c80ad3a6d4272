/** The built command, run as a user runs it. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/base/random.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { randomClauses, toWcnf } from '../support/instances.js';
import { maxfolio, outcomeOf, ROOT, scratchFiles, start, startNode } from './support.js';

const file = scratchFiles();
const SMALL = file('small.wcnf', 'h 1 2 0\n3 -1 0\n5 -2 0\n');
/** Far beyond any engine's proof. */
const ENDLESS = file('endless.wcnf', toWcnf(randomClauses(new Random(1), 400, 6000, 3)));

/** Sends `signal` once a first cost has been printed. */
function interrupt(signal: NodeJS.Signals, ...flags: string[]) {
  const child = start(ENDLESS, '--quiet', '--threads', '1', ...flags);
  child.stdout.once('data', () => child.kill(signal));
  return outcomeOf(child);
}

describe('solve', () => {
  test("prints the evaluation's lines, and saves them", async () => {
    const saved = file('small.sol');
    const { code, stdout, stderr } = await maxfolio([SMALL, '--quiet', '--solution', saved]);
    const answer = 'o 3\ns OPTIMUM FOUND\nv 10\n';
    expect({ code, stderr }).toEqual({ code: 30, stderr: '' });
    expect(stdout).toMatch(new RegExp(`^(o \\d+\n)*${answer}$`));
    expect(readFileSync(saved, 'utf8')).toBe(`c maxfolio solution format 1\n${answer}`);
  });

  test("prints one JSON object, with the reader's warnings", async () => {
    const { stdout } = await maxfolio(['-', '--json'], 'p wcnf 1 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n');
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      status: 'optimal',
      cost: '3',
      lowerBound: '3',
      model: '10',
      falsified: [2],
      warnings: ['<stdin>:1: 1 variables declared, 2 used'],
    });
  });

  test('exits with 20 if the hard clauses have no model', async () => {
    const outcome = await maxfolio(['-', '--quiet'], 'h 1 0\nh -1 0\n');
    expect(outcome).toMatchObject({ code: 20, stdout: 's UNSATISFIABLE\n' });
  });

  test('flushes a v line that is larger than a pipe', async () => {
    const { stdout } = await maxfolio(['-', '--threads', '1'], 'h 300000 0\n');
    expect(/^v ([01]*)\n/m.exec(stdout)?.[1].length).toBe(300_000);
  });

  test.each(['SIGTERM', 'SIGINT'] as const)('prints a true model at %s', async (signal) => {
    const { code, stdout } = await interrupt(signal);
    expect(code).toBe(10);
    expect((await maxfolio(['verify', ENDLESS, '-'], stdout)).code).toBe(0);
  });

  test('writes a trace that report draws, and says what each thread did', async () => {
    const trace = file('run.trace');
    const flags = ['--threads', '2', '--time-limit', '0.5', '--trace', trace, '--json'];
    const result = JSON.parse((await maxfolio([ENDLESS, ...flags])).stdout);
    const last = JSON.parse(readFileSync(trace, 'utf8').trimEnd().split('\n').at(-1)!);
    expect(last).toMatchObject({ version: 1, cost: result.cost, bound: result.lowerBound });
    expect(Object.keys(last.engines)).toEqual(result.engines.map(({ name }) => name));
    expect(result.threads).toHaveLength(result.engines.length > 0 ? 2 : 0);
    expect((await maxfolio(['report', trace])).code).toBe(0);
    expect(readFileSync(`${trace}.svg`, 'utf8')).toMatch(/^<svg/);
    expect((await maxfolio([SMALL, '--trace', SMALL])).stderr).toMatch(/it is an input/);
  });

  test.skipIf(process.platform !== 'linux')('regression: proves under ulimit -v', () => {
    const command = `ulimit -v 4000000; "$0" dist/cli.js examples/timetable.wcnf --threads 2`;
    const { status, stderr } = spawnSync('sh', ['-c', command, process.execPath], { cwd: ROOT });
    expect([status, String(stderr)]).toEqual([30, '']);
  });

  test('resumes from the solution file after SIGKILL', async () => {
    const saved = file('endless.sol');
    await interrupt('SIGKILL', '--solution', saved);
    const costLine = readFileSync(saved, 'utf8').split('\n')[1];
    const { stdout } = await interrupt('SIGTERM', '--start', saved, '--solution', saved);
    expect(stdout.split('\n')[0]).toBe(costLine);
  });

  test.each([
    ['the formula', ['-']],
    ['the start', [SMALL, '--start', '-']],
  ])('keeps the time limit, and an old solution, if %s never arrives', async (_, args) => {
    const old = file('old.sol', 'v 10\n');
    const child = start(...args, '--quiet', '--time-limit', '0.05', '--solution', old);
    expect(await outcomeOf(child)).toEqual({ code: 0, stdout: 's UNKNOWN\n', stderr: '' });
    expect(readFileSync(old, 'utf8')).toBe('v 10\n');
  });

  test('ends quietly when its reader has gone', async () => {
    const child = start(ENDLESS);
    child.stdout.destroy();
    expect(await outcomeOf(child)).toMatchObject({ code: 0, stderr: '' });
  });

  test.each([
    [['verfy', SMALL], 'Did you mean "verify"?'],
    [[SMALL, '--engines', 'local-serch'], 'Did you mean "local-search"?'],
    [[SMALL, '--time-limit', '5m'], 'Expected a plain number'],
    [[SMALL, '--solution', SMALL], 'it is an input of this run'],
    [[SMALL, '--solution', file('absent/x.sol')], 'no such file'],
    [[SMALL, '--start', file('bad.sol', 'v 00')], 'falsifies clause 1, which is hard'],
    [[file('bad.wcnf', '1 1 0\n1 x 0\n')], 'bad.wcnf:2: expected a literal'],
  ])('refuses bad input without a stack trace, case %#', async (args, message) => {
    const { code, stderr } = await maxfolio(args);
    expect(code).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test.each([
  ['o 5\nv -1 2 0', 0, 'costs 5, as claimed'],
  ['o 3\nv 01', 1, '<stdin>:1: the model costs 5, not 3'],
  ['v 01', 1, 'no "o" line'],
  ['o 5\ns UNSATISFIABLE\nv 01', 1, 'claims UNSATISFIABLE'],
])('verify judges %j', async (solution, expectedCode, message) => {
  const { code, stdout, stderr } = await maxfolio(['verify', SMALL, '-'], solution);
  expect(code).toBe(expectedCode);
  expect(stdout + stderr).toContain(message);
});

test('engines --json lists the engines and nothing else', async () => {
  const { stdout } = await maxfolio(['engines', '--json']);
  const expected = ENGINES.map(({ name, complete, options }) => ({ name, complete, options }));
  expect(JSON.parse(stdout)).toMatchObject(expected);
});

describe('the library', () => {
  test('runs its example, prints nothing itself and lets the process end', async () => {
    const outcome = await outcomeOf(startNode('examples/vertex-cover.mjs'));
    expect(outcome).toEqual({ code: 0, stdout: 'optimal: vertices 1, 2, 4 cost 9\n', stderr: '' });
  });

  test('loads with require', async () => {
    const script = `const { readFormula, solve } = require('maxfolio');
      solve(readFormula('examples/timetable.wcnf')).then(({ cost }) => console.log(String(cost)));`;
    expect((await outcomeOf(startNode('-e', script))).stdout).toBe('4\n');
  });
});
