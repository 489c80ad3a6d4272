/** The built commands, run as a user runs them. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { readIfThere } from '../../src/campaign/files.js';
import { formatPcs } from '../../src/campaign/tune/pcs.js';
import { limitsOf } from '../../src/cli/campaign/workplace.js';
import { contestantsOf } from '../../src/cli/campaign/contestants.js';
import { describeProgress } from '../../src/cli/commands/bench.js';
import * as generate from '../../src/cli/commands/generate.js';
import * as tune from '../../src/cli/commands/tune.js';
import { loadConfig } from '../../src/cli/config.js';
import { maxfolio, outcomeOf, scratchFiles, start } from '../cli/support.js';
import { result, SMALL_FORMULA, SOLVES_IT } from './support.js';

const file = scratchFiles();
const SMALL = file('small.wcnf', SMALL_FORMULA);
const RUN_FLAGS = { timeLimit: 1, threads: 1, executor: 'local' } as const;
const PATIENTLY = { timeout: 30_000 };

const resultsIn = (folder: string) =>
  readIfThere(join(folder, 'results.jsonl'))
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

test('generate fills a folder, on which tune writes a configuration', async () => {
  const [folder, out] = [file('cuts'), file('best.json')];
  const kind = ['generate', 'max-cut', 'vertices=6', 'edges=9'];
  const listing = await maxfolio([...kind, '--seed=4', '--count=6', '--out', folder]);
  const paths = listing.stdout.trimEnd().split('\n');
  expect(readFileSync(paths[1], 'utf8')).toBe((await maxfolio([...kind, '--seed=5'])).stdout);

  const config = file('start.json', '{"version":1,"options":{"portfolio":{"adaptive":false}}}');
  const flags = ['--engine=maxcdcl', '--config', config, '--seed=3', '--time-limit=0.01'];
  const { code, stdout } = await maxfolio([
    'tune',
    folder,
    ...flags,
    '--budget=0.001',
    '--out',
    out,
  ]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('Wrote the starting configuration')]);
  const options = { portfolio: { adaptive: false } };
  expect(await loadConfig(out)).toEqual({ engines: ['maxcdcl'], options });
});

test('bench records its contestants, and ends with the report', async () => {
  const out = file('whole');
  const { code, stdout } = await maxfolio([
    ...['bench', SMALL, '--engines=maxcdcl', '--external', `mock=${SOLVES_IT}`, '--jobs=2'],
    ...['--time-limit=50', '--threads=2', '--out', out],
  ]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/virtual best +1 /)]);
  const own = resultsIn(out).find(({ contestant }) => contestant === 'maxcdcl');
  expect(own).toMatchObject({ version: 1, status: 'optimal', cost: '3', lowerBound: '3' });
  expect(own.limits).toEqual({ timeLimit: 50, memoryLimit: null, threads: 2 });
  expect(own.bounds.at(-1).slice(1)).toEqual(['3', '3']);
  expect(own.counters).not.toEqual({});
  const files = ['cactus.svg', 'report.html', 'results.csv', 'results.jsonl'];
  expect(readdirSync(out).sort()).toEqual(files);
});

test('bench takes its solver with it at kill -9 and Ctrl-C, and then goes on', async () => {
  const [out, log] = [file('resumed'), file('starts')];
  const solver = `mock=echo $$ >>${log}; test {seed} = 0 || sleep 600; ${SOLVES_IT}`;
  const starts = () => readIfThere(log).split('\n').filter(Boolean);
  for (const [signal, count, code] of [
    ['SIGKILL', 2, null],
    ['SIGINT', 3, 130],
  ] as const) {
    const child = start('bench', SMALL, '--external', solver, '--seeds=2', '--out', out);
    await vi.waitFor(() => expect(starts()).toHaveLength(count), PATIENTLY);
    child.kill(signal);
    expect((await outcomeOf(child)).code).toBe(code);
    const stat = `/proc/${starts().at(-1)}/stat`;
    await vi.waitFor(() => expect(readIfThere(stat)).toMatch(/^$|\) Z /), PATIENTLY);
    expect(resultsIn(out).map(({ seed }) => seed)).toEqual([0]);
  }
});

test('engines --pcs', async () => {
  expect((await maxfolio(['engines', '--pcs'])).stdout).toBe(formatPcs());
});

test('a bad configuration ends bench with its key and the allowed values', async () => {
  const config = file('bad.json', '{"version":1,"options":{"portfolio":{"adaptive":2}}}');
  const { code, stderr } = await maxfolio([
    'bench',
    SMALL,
    '--config',
    config,
    '--out',
    file('no'),
  ]);
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /^maxfolio: .*bad.json.*portfolio.adaptive must be true or false, not 2\n$/,
  );
});

describe('flags', () => {
  test('contestants', async () => {
    const config = [file('mine.json', '{"version":1,"engines":["ilp"]}'), 'portfolio'];
    const flags = { engines: ['ilp+maxcdcl'], config, external: ['x=a b=c'] };
    expect(Object.fromEntries(await contestantsOf(flags))).toEqual({
      'ilp+maxcdcl': { engines: ['ilp', 'maxcdcl'] },
      mine: { engines: ['ilp'] },
      portfolio: {},
      x: { command: 'a b=c' },
    });
    expect([...(await contestantsOf({})).keys()]).toEqual(['portfolio']);
    await expect(contestantsOf({ engines: ['ilp', 'ilp'] })).rejects.toThrow('is taken');
    await expect(contestantsOf({ engines: ['lip'] })).rejects.toThrow('Did you mean');
    await expect(contestantsOf({ external: ['clasp'] })).rejects.toThrow('name=command');
  });

  test.each([
    { timeLimit: 0 },
    { timeLimit: Infinity },
    { jobs: 1.5 },
    { threads: 0 },
    { memoryLimit: 0 },
  ])('%o is refused', (flags) =>
    expect(() => limitsOf({ ...RUN_FLAGS, ...flags })).toThrow(/must be/),
  );

  test.each([
    [{ out: SMALL }, 'it is an input'],
    [{ out: file('') }, 'not a regular file'],
    [{ budget: 0 }, '--budget must be above 0'],
    [{ seed: -1 }, 'the seed must be'],
  ])('tune refuses %j', async (changes, message) => {
    const flags = { ...RUN_FLAGS, engine: 'portfolio', seed: 0, budget: 1, out: file('x') };
    await expect(tune.run([SMALL], { ...flags, ...changes })).rejects.toThrow(message);
  });

  test.each([
    ['maxcut', [], {}, 'Did you mean "max-cut"'],
    ['max-cut', ['edge=3'], {}, 'Did you mean "edges"'],
    ['max-cut', ['edges'], {}, 'size=number'],
    ['max-cut', ['edges=many'], {}, 'edges must be a whole number'],
    ['max-cut', [], { count: 2 }, '--count needs'],
    ['max-cut', [], { out: SMALL }, 'cannot write there'],
  ])('generate refuses %s %j %j', async (kind, sizes, flags, message) => {
    await expect(generate.run(kind, sizes, { seed: 0, count: 1, ...flags })).rejects.toThrow(
      message,
    );
  });
});

test("the time left goes by this start's runs alone", () => {
  const progress = { total: 100, resumed: 50, done: 60, latest: result('a', '/1') };
  expect(describeProgress(progress, 60)).toBe(
    '60 of 100 runs done, about 4 min left. Last: a, optimal',
  );
});

test('a tuning without a sure gain says so', () => {
  const side = { solved: 9, par2: 1 };
  const speedUp = { value: 1.1, low: 0.9, high: 1.3 };
  const comparison = { files: 3, runs: 9, start: side, tuned: side, speedUp };
  const changes = [{ name: 'a.b', from: 1, to: 2 }];
  const counts = { trainingFiles: 3, tried: 7, runs: 40 };
  const outcome = { configuration: {}, isImproved: false, changes, comparison, ...counts };
  expect(tune.describeResult(outcome, 'CPU', 'x')).toMatch(
    /a\.b: 1 -> 2.*1\.10 \(95% confidence interval 0\.90 to 1\.30\).*no sure gain.*starting/s,
  );
});
