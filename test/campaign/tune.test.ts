/** The tuner against made-up running times. */
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findInstances } from '../../src/campaign/instances.js';
import type { Configuration, Outcome, RunRequest } from '../../src/campaign/runs/run.js';
import { formatPcs } from '../../src/campaign/tune/pcs.js';
import { type Attempt, race } from '../../src/campaign/tune/race.js';
import { casesOf } from '../../src/campaign/tune/search.js';
import { parametersOf, varied } from '../../src/campaign/tune/space.js';
import { criticalT, speedUp } from '../../src/campaign/tune/statistics.js';
import { scopeOf, tune, type Tuning } from '../../src/campaign/tune/tune.js';
import { OPTION_TABLES } from '../../src/portfolio/settings.js';
import { InternalError } from '../../src/shared/base/errors.js';
import { allows } from '../../src/shared/engine/options.js';
import { Random } from '../../src/shared/base/random.js';
import { scratchFiles } from '../cli/support.js';
import { LIMITS, mockExecutor, outcome, warningLog } from './support.js';

const file = scratchFiles();
const PATHS = Array.from({ length: 9 }, (_, at) => file(`${at}.wcnf`, `${at + 1} 1 0\n`));
const INSTANCES = await findInstances(PATHS, () => {});
const POOR = { engines: ['core-guided'], options: { 'core-guided': { stratify: false } } };
const ALL_PARAMETERS = parametersOf(Object.keys(OPTION_TABLES));
let folders = 0;

const stratifies = ({ options }: Configuration) => options?.['core-guided'].stratify !== false;
const needsStratifying = ({ solver, path }: RunRequest) =>
  (stratifies(solver as Configuration) ? 1 : 5) * (1 + PATHS.indexOf(path) / 10);

function setUp(secondsOf: (request: RunRequest) => number, answer: Partial<Outcome> = {}) {
  const folder = file(`state${folders++}`);
  mkdirSync(folder);
  const { warn, warnings } = warningLog();
  const runs: RunRequest[] = [];
  let clock = 0;
  function respond(request: RunRequest): Outcome {
    const cpuSeconds = Math.min(secondsOf(request), request.limits.timeLimit);
    runs.push(request);
    clock += Math.ceil(cpuSeconds);
    const status = cpuSeconds < request.limits.timeLimit ? 'optimal' : 'feasible';
    return outcome({
      status,
      cpuSeconds,
      wallSeconds: cpuSeconds,
      ...(stratifies(request.solver as Configuration) && answer),
    });
  }
  const start = (changes: Partial<Tuning> = {}, most = Infinity) =>
    tune({
      ...{ folder, instances: INSTANCES, target: 'core-guided', start: POOR, limits: LIMITS },
      ...{ budget: 600, seed: 0, maxfolio: '1', warn, onProgress: () => {}, now: () => clock },
      executor: mockExecutor(respond, most),
      ...changes,
    });
  return { start, runs, warnings, folder };
}

describe('tune', () => {
  test('mends a poor configuration, and tests it on files that it did not train on', async () => {
    const { start, runs } = setUp(needsStratifying);
    const { configuration, isImproved, comparison } = await start();
    expect([isImproved, stratifies(configuration)]).toEqual([true, true]);
    expect(comparison?.speedUp.value).toBeCloseTo(5);
    const testRuns = runs.splice(-2 * comparison!.runs);
    const heldOut = new Set(testRuns.map(({ path }) => path));
    expect(heldOut.size).toBe(3);
    expect(runs.filter(({ path }) => heldOut.has(path))).toEqual([]);
  });

  test('keeps the start when the gain is noise', async () => {
    const random = new Random(1);
    const result = await setUp(() => 1 + random.fraction()).start({ budget: 200 });
    expect(result.changes).not.toEqual([]);
    expect(result).toMatchObject({ isImproved: false, configuration: POOR });
  });

  test('resumes to the same result with the same runs, but not with other settings', async () => {
    const [whole, pieces] = [setUp(needsStratifying), setUp(needsStratifying)];
    const budget = 200;
    await expect(pieces.start({ budget }, 17)).rejects.toThrow('cut off');
    expect(await pieces.start({ budget })).toEqual(await whole.start({ budget }));
    expect(pieces.runs).toEqual(whole.runs);
    await expect(pieces.start({ seed: 1 })).rejects.toThrow('seed was 0 and is now 1');
  });

  test('keeps the runs of another build, and neither compares nor refuses them', async () => {
    const [fresh, { start, runs, warnings, folder }] = [1, 2].map(() => setUp(needsStratifying));
    const journal = () => readFileSync(join(folder, 'runs.jsonl'), 'utf8');
    // The older build could read one file fewer.
    await start({ budget: 50, instances: INSTANCES.slice(1) });
    const [before, oldRuns] = [journal(), runs.splice(0)];
    const later = { budget: 50, maxfolio: '2' };
    expect(await start(later)).toEqual(await fresh.start(later));
    expect(runs).toEqual(fresh.runs);
    expect(journal().startsWith(before)).toBe(true);
    expect(warnings).toEqual([
      expect.stringContaining(`${oldRuns.length} runs by maxfolio 1 are kept`),
    ]);
  });

  test.each([{ cost: '4' }, { status: 'invalid' }] as const)('stops at %j', async (answer) => {
    await expect(setUp(needsStratifying, answer).start()).rejects.toThrow(InternalError);
  });

  test('warns of a configuration that crashes, and does not choose it', async () => {
    const { start, warnings } = setUp(needsStratifying, { status: 'crashed', cost: null });
    expect(stratifies((await start()).configuration)).toBe(false);
    expect(warnings[0]).toContain('crashed');
  });

  test('leaves out unreadable files, and needs six others', async () => {
    const { start, warnings } = setUp(needsStratifying);
    const instances = await findInstances([...PATHS.slice(0, 5), file('bad', 'x')], () => {});
    await expect(start({ instances })).rejects.toThrow(/at least 6 .* has 5/);
    expect(warnings).toEqual([expect.stringContaining('bad:1:')]);
  });

  test('goes by wall time when runs have several threads', async () => {
    const { start, runs } = setUp(needsStratifying);
    await start({ budget: 1, limits: { ...LIMITS, threads: 2 } });
    expect(runs.map(({ clock }) => clock)).toEqual(Array(7).fill('wall'));
  });
});

test('a race caps the hopeless, drops the steadily slower, and ranks the rest', async () => {
  const attempts: Attempt[] = [];
  const measure = async (some: readonly Attempt[]) => {
    attempts.push(...some);
    return some.map(({ point: [seconds], cap }) =>
      Number(seconds) < cap ? Number(seconds) : Infinity,
    );
  };
  const track = { timeLimit: 100, measure, isOutOfTime: () => false };
  const cases = casesOf(INSTANCES).slice(0, 6);
  expect(await race([[10]], [[50], [11], [8]], cases, track)).toEqual([[8], [10]]);
  const capsOf = (seconds: number) =>
    attempts.filter(({ point }) => point[0] === seconds).map(({ cap }) => cap);
  expect([capsOf(50), capsOf(11)]).toEqual([[13], [13, 15, 17]]);
});

test('the scope of a tuning', () => {
  const ownersOf = (target: string, start: Configuration) => [
    ...new Set(scopeOf(target, start).parameters.map(({ owner }) => owner)),
  ];
  expect(ownersOf('local-search', { engines: ['maxcdcl', 'local-search'] })).toEqual([
    'local-search',
  ]);
  expect(ownersOf('portfolio', { engines: ['maxcdcl'] })).toEqual([
    'maxcdcl',
    'simplify',
    'portfolio',
  ]);
  expect(() => scopeOf('local-search', {})).toThrow('Add a complete engine');
  expect(() => scopeOf('maxcdcl', POOR)).toThrow('must include maxcdcl');
  expect(() => scopeOf('maxcdl', {})).toThrow('Did you mean "maxcdcl"');
});

test('varied values are allowed, and do vary', () => {
  const random = new Random(1);
  for (const { option } of ALL_PARAMETERS) {
    const values = Array.from({ length: 50 }, () => varied(option, option.default, 0.5, random));
    expect(values.filter((value) => !allows(option, value))).toEqual([]);
    expect(values.some((value) => value !== option.default)).toBe(true);
  }
});

test('the PCS text has a line of the right form for each tunable option', () => {
  const lines = formatPcs().trimEnd().split('\n');
  const form = /^[\w-]+\.\w+ (categorical \{.+\}|(integer|real) \[\S+, \S+\]) \[\S+\]( log)?$/;
  expect(lines.filter((line) => form.test(line))).toHaveLength(ALL_PARAMETERS.length);
  expect(lines).toContain('portfolio.adaptive categorical {true, false} [true]');
});

test("Student's t agrees with the printed tables", () => {
  const table = [1, 2, 5, 10, 100].map((freedom) => criticalT(freedom).toFixed(3));
  expect(table).toEqual(['12.706', '4.303', '2.571', '2.228', '1.984']);
  const { value, high } = speedUp([2, 4, 8], [1, 1, 1]);
  expect(value).toBeCloseTo(4);
  expect(high).toBeCloseTo(4 * 2 ** (4.3027 / Math.sqrt(3)), 1);
});
