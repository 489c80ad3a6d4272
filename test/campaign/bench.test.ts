import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bench, type Campaign } from '../../src/campaign/bench/bench.js';
import { keyOf, resultsIn } from '../../src/campaign/bench/results.js';
import { withLock } from '../../src/campaign/files.js';
import { findInstances } from '../../src/campaign/instances.js';
import { analyse } from '../../src/campaign/report/analysis.js';
import { scratchFiles } from '../cli/support.js';
import { LIMITS, mockExecutor, outcome, warningLog } from './support.js';

const file = scratchFiles();
let folders = 0;

/** A campaign of eight runs. */
function setUp() {
  const folder = file(`out${folders++}`);
  mkdirSync(folder);
  const { warn, warnings } = warningLog();
  const campaign: Campaign = {
    folder,
    instances: ['a', 'b'].map((name) => ({ path: `/${name}`, sha256: name })),
    contestants: new Map([
      ['own', { engines: ['maxcdcl'] }],
      ['other', { command: 'solver' }],
    ]),
    seeds: 2,
    limits: LIMITS,
    maxfolio: '1',
  };
  /** Returns the number of runs made. */
  async function start(changes: Partial<Campaign> = {}, executor = mockExecutor(() => outcome())) {
    await bench({ ...campaign, ...changes }, executor, () => {}, warn);
    return executor.seen.length;
  }
  const journal = resultsIn(folder, warn);
  return { campaign, start, warnings, journal, path: journal.path };
}

describe('resuming', () => {
  test('makes each run once, also after a half-written line', async () => {
    const { start, journal, path, warnings } = setUp();
    await expect(
      start(
        {},
        mockExecutor(() => outcome(), 3),
      ),
    ).rejects.toThrow('cut off');
    appendFileSync(path, '{"version":1,"contes');
    expect(await start()).toBe(5);
    expect(await start()).toBe(0);
    const keys = (await journal.read()).map(keyOf);
    expect([keys.length, new Set(keys).size]).toEqual([8, 8]);
    expect(warnings).toEqual([`${path}:4: this line is skipped: it is half written`]);
  });

  test.each<[string, (text: string) => string | Buffer]>([
    ['no last line feed', (text) => text.trimEnd()],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('goes on in a file that an editor saved with %s', async (_, resave) => {
    const { start, journal, path, warnings } = setUp();
    await start();
    writeFileSync(path, resave(readFileSync(path, 'utf8')));
    expect(await start({ seeds: 3 })).toBe(4);
    expect([(await journal.read()).length, warnings]).toEqual([12, []]);
  });

  test('keeps a damaged line, and makes its run again', async () => {
    const { start, path, warnings } = setUp();
    await start();
    writeFileSync(path, readFileSync(path, 'utf8').replace('"optimal"', '"great"'));
    expect(await start()).toBe(1);
    expect(warnings).toEqual([expect.stringContaining(':1: this line is skipped: at "status"')]);
    expect(readFileSync(path, 'utf8')).toContain('"great"');
  });

  test('runs that a cluster lost are not taken for finished', async () => {
    const { start } = setUp();
    await start(
      {},
      mockExecutor(() => outcome({ status: 'lost' })),
    );
    expect(await start()).toBe(8);
  });

  test('files that another build could not read are tried again', async () => {
    const { start, journal } = setUp();
    await start(
      {},
      mockExecutor(() => outcome({ status: 'unreadable', cost: null })),
    );
    expect([await start(), await start({ maxfolio: '2' })]).toEqual([0, 8]);
    expect(analyse(await journal.read()).heats).toHaveLength(4);
  });

  test('knows a moved file, and warns of another build', async () => {
    const { start, warnings } = setUp();
    await start();
    expect(await start({ instances: [{ path: '/moved', sha256: 'a' }], maxfolio: '2' })).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('another build')]);
  });

  test.each<[Partial<Campaign>, string]>([
    [{ limits: { ...LIMITS, timeLimit: 5 } }, 'timeLimit was 30 and is now 5'],
    [{ limits: { ...LIMITS, memoryLimit: 9 } }, 'memoryLimit was not set and is now 9'],
    [{ contestants: new Map([['other', { command: 'x' }]]) }, 'for other, command was "solver"'],
    [{ instances: [{ path: '/a', sha256: 'edited' }] }, '/a has changed'],
    [{ seeds: 1e6 }, 'past the limit'],
  ])('refuses %j', async (changes, message) => {
    const { start } = setUp();
    await start();
    await expect(start(changes)).rejects.toThrow(message);
  });

  test('numbers saved as text are not blamed on the format', async () => {
    const { start, path, warnings } = setUp();
    await start();
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replace(/^.*/, (line) => line.replace(/:(\d+)/g, ':"$1"')),
    );
    expect(await start()).toBe(1);
    expect(warnings).toEqual([expect.stringContaining('at "seed"')]);
  });

  test('refuses a later format, and leaves it alone', async () => {
    const { start, path } = setUp();
    writeFileSync(path, '{"version":2}');
    await expect(start()).rejects.toThrow(`${path}:1: this is format 2`);
    expect(readFileSync(path, 'utf8')).toBe('{"version":2}');
  });
});

test('a file that cannot be opened gets marked rows, until it is mended', async () => {
  const { start, journal } = setUp();
  expect(await start({ instances: [{ path: '/a', sha256: null }] })).toBe(0);
  expect((await journal.read()).map(({ status }) => status)).toEqual(Array(4).fill('unreadable'));
  expect(await start()).toBe(8);
});

test('a folder is refused while the holder of its lock lives', async () => {
  const { folder } = setUp().campaign;
  const enterAfter = (holder: string) => {
    writeFileSync(join(folder, 'lock'), `${holder}\n`);
    return withLock(folder, async () => 'entered');
  };
  await expect(enterAfter(`${process.ppid} ${hostname()}`)).rejects.toThrow('is in use');
  await expect(enterAfter('99999999 elsewhere')).rejects.toThrow('is in use');
  expect(await enterAfter(`99999999 ${hostname()}`)).toBe('entered');
});

test('folders are searched for formulas, without copies or loops', async () => {
  mkdirSync(file('set/deep'), { recursive: true });
  symlinkSync(file('set'), file('set/deep/loop'));
  const contents = {
    'a.wcnf': '1',
    'copy.cnf': '1',
    'deep/b.WCNF.xz': '2',
    'notes.txt': '3',
    'p.opb': '5',
    'q.txt': 'hard: a',
  };
  for (const [name, text] of Object.entries(contents)) file(`set/${name}`, text);
  const { warn, warnings } = warningLog();
  const found = await findInstances([file('set'), file('named', '4'), file('missing')], warn);
  expect(found.map(({ path }) => basename(path))).toEqual([
    'a.wcnf',
    'b.WCNF.xz',
    'p.opb',
    'q.txt',
    'named',
    'missing',
  ]);
  expect(warnings.join('\n')).toMatch(/copy.cnf is left out.*\n.*missing: cannot read it/);
  await expect(findInstances([file('missing')], warn)).rejects.toThrow('found no readable');
});
