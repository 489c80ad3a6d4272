/** Single runs, of mock solvers written in shell. */
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { localExecutor } from '../../src/campaign/executors/local.js';
import { readIfThere } from '../../src/campaign/files.js';
import { canMeterGroups } from '../../src/campaign/runs/group-meter.js';
import type { RunRequest } from '../../src/campaign/runs/run.js';
import { Runner } from '../../src/campaign/runs/runner.js';
import { Transcript } from '../../src/campaign/runs/transcript.js';
import { WCNF_NOTATION } from '../../src/formats/notation.js';
import { SIMPLIFY_OPTIONS } from '../../src/simplify/options.js';
import { scratchFiles } from '../cli/support.js';
import { LIMITS, SITE, SMALL_FORMULA, SOLVES_IT } from './support.js';

const file = scratchFiles();
const SMALL = file(`a 'b' "c" $(false) {seed}.wcnf`, SMALL_FORMULA);
const NEVER = new AbortController().signal;
const PATIENTLY = { timeout: 30_000 };

const requestFor = (command: string, changes: Partial<RunRequest> = {}): RunRequest => ({
  path: SMALL,
  solver: { command },
  seed: 7,
  limits: LIMITS,
  clock: 'wall',
  ...changes,
});
const run = (command: string, changes?: Partial<RunRequest>, signal = NEVER) =>
  new Runner(SITE).run(requestFor(command, changes), signal);
const within = (timeLimit: number) => ({ limits: { ...LIMITS, timeLimit } });

describe('verdicts', () => {
  const TOULBAR2 = 'c /usr/bin/toulbar2  version : 1\n';
  test.each([
    ['o 5\no 3\ns OPTIMUM FOUND\nv 10', 'optimal', '3', ''],
    ['v -1 2 0\r\no 5\r\nv 1\r\nv -2 0\r\no 3\r\ns OPTIMUM FOUND\r\n', 'optimal', '3', ''],
    ['s SATISFIABLE\nv 01\n', 'feasible', '5', ''],
    ['s UNSATISFIABLE\n', 'unsatisfiable', null, ''],
    ['o 3\ns UNKNOWN\n', 'unknown', null, ''],
    [`${TOULBAR2}New solution: 3 (0 nodes)\n 1 0\nOptimum: 3 in 0 s\n`, 'optimal', '3', ''],
    [`${TOULBAR2}No solution found by initial propagation!\n`, 'unsatisfiable', null, ''],
    ['o 2\ns OPTIMUM FOUND\nv 10\n', 'invalid', null, 'costs 3, not 2'],
    ['o 0\ns OPTIMUM FOUND\nv 00\n', 'invalid', null, 'falsifies clause 1'],
    ['o 3\ns OPTIMUM FOUND\n', 'invalid', null, 'prints no model'],
    ['s UNSATISFIABLE\nv 10\n', 'invalid', null, 'claims there is none'],
    ['s SATISFIABLE\nv yes\n', 'invalid', null, 'found "yes"'],
    ['s SUNNY\n', 'invalid', null, 'unknown status "SUNNY"'],
    ['Optimum: 3\n\0\xff\n', 'invalid', null, 'no "s" line'],
  ])('%j is %s', async (output, status, cost, note) => {
    const outcome = await run(`cat ${file('output', output)} #`);
    expect(outcome).toMatchObject({ status, cost, note: expect.stringContaining(note) });
  });

  test.each([
    ['echo broken >&2; exit 3 #', /^exit code 3: broken$/],
    ['kill -s USR1 $$ #', /^exit code 1\d\d/],
    ['no-such-solver', /^exit code 127: .*not found/],
  ])('%s has crashed', async (command, note) => {
    expect(await run(command)).toMatchObject({
      status: 'crashed',
      note: expect.stringMatching(note),
    });
  });

  test('a model may be cheaper than announced, unless it is called optimal', async () => {
    const answer = (status: string) => run(`printf 'v 1 -2 0\\no 8\\ns ${status}\\n' #`);
    expect(await answer('SATISFIABLE')).toMatchObject({ status: 'feasible', cost: '3' });
    expect(await answer('OPTIMUM FOUND')).toMatchObject({ status: 'invalid', cost: null });
  });

  test('an unreadable instance is named with its line', async () => {
    const { status, note } = await run(SOLVES_IT, { path: file('bad.wcnf', '1 1 0\nx\n') });
    expect([status, note]).toEqual(['unreadable', expect.stringContaining('bad.wcnf:2:')]);
  });
});

describe('other formats', () => {
  const PATHS = {
    min: file('min.opb', 'min: -2 x1 -3 x2;\n1 x1 1 x2 <= 1;'),
    max: file('max.opb', 'max: 2 x1 3 x2;\n1 x1 1 x2 <= 1;'),
    none: file('none.opb', '1 x1 1 x2 = 1;'),
    text: file('model.txt', 'hard: a | b\n0.5: !a\n1.25: !b'),
    ranked: file('ranked.txt', 'int x in 0..3\n5@1: x >= 2\nminimize: x'),
    plus: file('plus.wcnfp', 'p wcnf+ 2 2 9\n9 1 2 <= 1\n4 1 0\n'),
  };
  const invalid = (note: string) => ({ status: 'invalid', note: expect.stringContaining(note) });

  test.each([
    ['min', 'o -3\ns OPTIMUM FOUND\nv -x1 x2', { status: 'optimal', cost: '-3' }],
    ['min', 'o -5\ns OPTIMUM FOUND\nv x1 x2', invalid('falsifies line 2')],
    ['max', 'o 1\ns SATISFIABLE\nv x1 -x2', { status: 'feasible', cost: '-2', objective: '2' }],
    ['max', 'o 3\ns SATISFIABLE\nv x1 -x2', invalid('is worth 2, not 3')],
    ['none', 's SATISFIABLE\nv x1 -x2', { status: 'optimal', cost: '0' }],
    ['text', 'o 0.50\ns OPTIMUM FOUND\nv a -b', { cost: '50', objective: '0.5' }],
    ['text', 'o 0.5\ns SATISFIABLE\nv -a b', invalid('costs 1.25, not 0.5')],
    ['ranked', 'o 0 2\ns OPTIMUM FOUND\nv x=2', { status: 'optimal', objective: '0 2' }],
    ['ranked', 'o 0 9\ns SATISFIABLE\nv x=1', invalid('costs 5 1, not 0 9')],
    ['ranked', 'o 0\ns SATISFIABLE\nv x=2', invalid('lacks a rank')],
    ['plus', 'o 0\ns OPTIMUM FOUND\nv 11', invalid('falsifies line 2')],
  ] as const)('%s: %j', async (kind, output, expected) => {
    const outcome = await run(`cat ${file('output', output)} #`, { path: PATHS[kind] });
    expect(outcome).toMatchObject(expected);
  });

  test('a command that asks for WCNF declines them', async () => {
    expect((await run('cat {wcnf}', { path: PATHS.min })).status).toBe('declined');
  });

  test('maxfolio answers them as stated', async () => {
    const outcome = await run('', { path: PATHS.text, solver: {} });
    expect(outcome).toMatchObject({ status: 'optimal', cost: '50', objective: '0.5' });
    expect(outcome.bounds.at(-1)?.slice(1)).toEqual(['50', '50']);
  });
});

describe('commands', () => {
  test('placeholders arrive as single words, quoted or not', async () => {
    await run(`printf '%s\\n' {file} '{file}' "{seed}" {time-limit} {threads} >${file('words')}`);
    expect(readFileSync(file('words'), 'utf8')).toBe(`${SMALL}\n${SMALL}\n7\n30\n1\n`);
  });

  test('the instance comes last if the command does not name it', async () => {
    await run(`>${file('copy')} cat`);
    expect(readFileSync(file('copy'), 'utf8')).toBe(SMALL_FORMULA);
  });

  test('converted copies last only for the run', async () => {
    await run(`cat {old-wcnf} {wcnf} >${file('both')}; printf %s {wcnf} >${file('place')}`);
    const old = 'p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n';
    expect(readFileSync(file('both'), 'utf8')).toBe(old + SMALL_FORMULA);
    expect(existsSync(readFileSync(file('place'), 'utf8'))).toBe(false);
  });

  test('maxfolio says when its engines decline an instance', async () => {
    const path = file(
      'heavy.wcnf',
      `h 1 2 0\n${2n ** 60n} -1 0\n${2n ** 60n - 1n} -2 0\n1 1 3 0\n`,
    );
    const simplify = Object.fromEntries(
      Object.entries(SIMPLIFY_OPTIONS).flatMap(([name, { type }]) =>
        type === 'flag' ? [[name, false]] : [],
      ),
    );
    const outcome = await run('', {
      path,
      solver: { engines: ['maxcdcl'], options: { simplify } },
    });
    expect(outcome).toMatchObject({ status: 'declined', note: expect.stringContaining('2^53') });
  });
});

describe('limits', () => {
  test('after SIGTERM a model counts, and a proof does not', async () => {
    const command = `answer() { ${SOLVES_IT}\n}; sleep 600; answer #`;
    expect(await run(command, within(0.5))).toMatchObject({ status: 'feasible', cost: '3' });
  });

  test('a solver that ignores SIGTERM is killed, and its cut-off model is no fault', async () => {
    const outcome = await run(
      `trap '' TERM; printf 's SATISFIABLE\\nv 1'; sleep 600 #`,
      within(0.2),
    );
    expect(outcome).toMatchObject({ status: 'unknown', cost: null });
  });

  test.runIf(canMeterGroups())('what a solver leaves running is ended with it', async () => {
    await run(`sleep 600 & printf $! >${file('pid')}; ${SOLVES_IT}`);
    const stat = `/proc/${readFileSync(file('pid'), 'utf8')}/stat`;
    await vi.waitFor(() => expect(readIfThere(stat)).toMatch(/^$|\) Z /), PATIENTLY);
  });

  test.runIf(canMeterGroups())('the CPU clock does not count sleep', async () => {
    const limits = { ...within(0.3), clock: 'cpu' as const };
    expect((await run(`sleep 0.4; ${SOLVES_IT}`, limits)).status).toBe('optimal');
    const busy = await run(`sh -c 'while :; do :; done' #`, { ...limits, ...within(0.05) });
    expect(busy.status).toBe('unknown');
    expect(busy.cpuSeconds).toBeGreaterThan(0);
  });

  test.runIf(canMeterGroups())('the memory limit covers the children', async () => {
    const hog = `"${process.execPath}" -e 'Buffer.alloc(99e6, 1); setInterval(Date, 999)'; true #`;
    const outcome = await run(hog, { limits: { ...LIMITS, memoryLimit: 80 } });
    expect(outcome.status).toBe('out-of-memory');
    expect(outcome.peakMegabytes).toBeGreaterThan(80);
  });
});

describe('the local executor', () => {
  test('runs `jobs` at a time', async () => {
    const [a, b] = [file('a'), file('b')];
    const meet = (mine: string, other: string) =>
      requestFor(`touch ${mine}; until test -e ${other}; do sleep 0.02; done; ${SOLVES_IT}`);
    const statuses: string[] = [];
    const executor = localExecutor(SITE, 2, NEVER);
    await executor.execute([meet(a, b), meet(b, a)], (at, { status }) => (statuses[at] = status));
    expect(statuses).toEqual(['optimal', 'optimal']);
  });

  test('starts nothing more once a result cannot be saved', async () => {
    const requests = [requestFor(SOLVES_IT), requestFor(`touch ${file('late')} #`)];
    const done = localExecutor(SITE, 1, NEVER).execute(requests, () => {
      throw new Error('disk full');
    });
    await expect(done).rejects.toThrow('disk full');
    expect(existsSync(file('late'))).toBe(false);
  });
});

test('a long trace is thinned, and keeps both ends', () => {
  const transcript = new Transcript(WCNF_NOTATION);
  for (let step = 1; step <= 5000; step++) transcript.write(`o ${9000 - step}\n`, step);
  expect(transcript.bounds.length).toBeLessThanOrEqual(200);
  expect(transcript.bounds[0]).toEqual([1, null, '8999']);
  expect(transcript.bounds.at(-1)).toEqual([5000, null, '4000']);
});
