import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Run } from '../../src/portfolio/run.js';
import { checkProof } from '../../src/proof/checker/check.js';
import { solveWithProof } from '../../src/proof/logging/certifier.js';
import { drawProof } from '../../src/proof/dot.js';
import { prove } from '../../src/proof/prove.js';
import { Random } from '../../src/shared/base/random.js';
import { maxfolio, scratchFiles } from '../cli/support.js';
import { randomClauses, toFormula, toWcnf } from '../support/instances.js';
import { build, pigeonhole, REUSED_UNIT } from './support.js';

const scratch = scratchFiles();
const small = scratch('small.wcnf', toWcnf(REUSED_UNIT));

test('prove writes and draws what verify accepts', async () => {
  const [out, dot] = [scratch('small.proof'), scratch('small.dot')];
  const proving = await maxfolio(['prove', small, '--out', out, '--shortest', '--dot', dot]);
  expect(proving.code).toBe(30);
  expect(proving.stdout).toMatch(/has length 3, .* none shorter.\nProved: the optimum is 1.\n$/);
  expect(readFileSync(dot, 'utf8')).toMatch(/^digraph proof \{[^]*: empty[^]*bound 1[^]*\}\n$/);
  expect(await maxfolio(['verify', small, '--proof', out, '--system', 'res'])).toEqual({
    code: 0,
    stdout: 'Proved: the optimum is 1.\n',
    stderr: '',
  });
});

test('verify names the first bad step', async () => {
  expect(
    await maxfolio(['verify', small, '--proof', '-'], 'p maxres 1\nr 1 1 2\nr 1 1 3\n'),
  ).toEqual({
    code: 1,
    stdout: '',
    stderr: 'maxfolio: <stdin>:3: clause 1 has no weight left\n',
  });
});

test('at the time limit, both commands say that it is only a bound', async () => {
  const file = scratch('dense.wcnf', toWcnf(randomClauses(new Random(1), 200, 4000, 3)));
  const out = scratch('dense.proof');
  const proving = await maxfolio(['prove', file, '--out', out, '--time-limit', '0', '--quiet']);
  expect(proving.stdout).toMatch(/^Only a bound/);
  expect(await maxfolio(['verify', file, '--proof', out])).toMatchObject({
    code: 0,
    stdout: proving.stdout,
  });
});

test('pigeons are counted before the portfolio can lose itself in them', async () => {
  const file = scratch('pigeons.wcnf', toWcnf(pigeonhole(16, 15, 1)));
  const args = ['prove', file, '--out', scratch('pigeons.proof'), '--json', '--threads', '1'];
  expect(JSON.parse((await maxfolio(args)).stdout)).toMatchObject({ status: 'optimal', cost: '1' });
});

test('prove does not write over its input', async () => {
  const { code, stderr } = await maxfolio(['prove', small, '--out', small]);
  expect([code, readFileSync(small, 'utf8')]).toEqual([1, toWcnf(REUSED_UNIT)]);
  expect(stderr).toContain('it is another file of this run');
});

test('convert --dual-rail', async () => {
  const { stdout } = await maxfolio(['convert', '-', '-', '--dual-rail'], 'p cnf 1 1\n1 0\n');
  expect(stdout).toMatch(/^c .*\nh -2 0\nh -1 -2 0\n1 1 0\n1 2 0\n$/);
});

test('the library proves and checks', async () => {
  const formula = toFormula(pigeonhole(3, 2, 'h'));
  const out = scratch('library.proof');
  const { status, steps, bytes } = await prove(formula, { out });
  expect([status, bytes]).toEqual(['unsatisfiable', readFileSync(out).length]);
  expect(await checkProof(formula, out)).toMatchObject({ status, steps, cost: null });
});

test.each([
  [{ method: 'spilt' }, 'split'],
  [{ timelimit: 1 }, 'timeLimit'],
  [{ timeLimit: -1 }, 'the time limit must be'],
  [{ method: 'pigeonhole' }, 'not one of more pigeons than holes'],
  [{ method: 'shortest' }, 'only for soft clauses of equal weight'],
  [{ circular: Readable.from('x') }, 'input:1: expected a line that starts with r or s'],
])('prove refuses %o and leaves no file', async (options, message) => {
  const out = scratch('refused.proof');
  const proving = prove(toFormula([['h', 1]]), { out, ...(options as object) });
  await expect(proving).rejects.toThrow(message);
  expect(existsSync(out)).toBe(false);
  expect(readdirSync(dirname(out)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a drawing shows cases, and refuses a long proof', async () => {
  const draw = (clauses: Parameters<typeof toFormula>[0], text: string) =>
    drawProof(toFormula(clauses), Readable.from(text), 'proof');
  const cases = await draw(
    [
      [1, 1],
      [1, -1],
    ],
    'p maxres 1\nb 1\ne 2\nn\ne 1\nend bound 1\n',
  );
  expect(cases).toMatch(/case 1[^]*2: empty[^]*case -1[^]*1: empty/);
  const pigeons = pigeonhole(9, 8, 'h');
  await expect(draw(pigeons, build(pigeons, 'auto').text)).rejects.toThrow('500 steps at most');
});

test('solve --proof logs what verify accepts', async () => {
  const random = new Random(1);
  const file = scratch('search.wcnf', toWcnf(randomClauses(random, 36, 270, 2)));
  const out = scratch('search.pbp');
  const solving = await maxfolio([file, '--proof', out, '--threads', '2', '--json']);
  const { cost } = JSON.parse(solving.stdout);
  expect([solving.code, solving.stderr]).toEqual([30, '']);
  expect(await maxfolio(['verify', file, '--proof', out])).toMatchObject({
    code: 0,
    stdout: `Proved: the optimum is ${cost}.\n`,
  });
  expect(readdirSync(dirname(out)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a proof takes in the models of the other threads', async () => {
  const formula = toFormula(randomClauses(new Random(1), 200, 4000, 2));
  const out = scratch('helped.pbp');
  const stop = new AbortController();
  const options = { threads: 2, engines: ['core-guided', 'local-search'], signal: stop.signal };
  const { cost, foundBy } = await Run.within(options, (run) =>
    solveWithProof(run, formula, out, {
      onProgress: ({ foundBy }) => foundBy === 'local-search' && stop.abort(),
    }),
  );
  expect(foundBy).toBe('local-search');
  expect(await checkProof(formula, out)).toMatchObject({ status: 'bound', cost });
});

test('solve --proof, when stopped, proves the bounds that it reports', async () => {
  const formula = toFormula(randomClauses(new Random(1), 200, 4000, 2));
  const out = scratch('stopped.pbp');
  const stop = new AbortController();
  const { cost, lowerBound } = await Run.within({ threads: 1, signal: stop.signal }, (run) =>
    solveWithProof(run, formula, out, {
      start: new Uint8Array(200),
      onProgress: ({ lowerBound }) => lowerBound > 0n && stop.abort(),
    }),
  );
  expect(lowerBound).toBeGreaterThan(0n);
  expect(await checkProof(formula, out)).toMatchObject({ status: 'bound', cost, lowerBound });
});

test.each([
  [[small, '--engines', 'maxsatz'], 'a proof needs one of these engines: core-guided'],
  [[scratch('linear.opb', 'min: 1 x1 ;\n1 x1 >= 1 ;\n')], 'linear.opb: --proof takes WCNF or CNF'],
  [
    [
      scratch(
        'huge.wcnf',
        toWcnf([
          [2n ** 60n, 1],
          [1, -1],
        ]),
      ),
      '--engines',
      'maxcdcl',
    ],
    'maxcdcl cannot write the proof, since the soft weights add up to more than 2^53',
  ],
])('solve --proof refuses case %# and leaves no file', async (args, message) => {
  const out = scratch('refused.pbp');
  const { code, stderr } = await maxfolio([...args, '--proof', out]);
  expect([code, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toContain(message);
});
