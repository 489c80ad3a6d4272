/** Plans, claims and quotas, from gauges that are set by hand. */
import { describe, expect, test } from 'vitest';
import { assessClaims } from '../../src/portfolio/schedule/claims.js';
import * as gauge from '../../src/portfolio/schedule/gauges.js';
import { Pace } from '../../src/portfolio/schedule/pace.js';
import { makePlan } from '../../src/portfolio/schedule/plan.js';
import { shareOut } from '../../src/portfolio/schedule/quotas.js';
import { claimsHere } from '../../src/portfolio/schedule/roles.js';
import { sum } from '../../src/shared/base/arrays.js';
import { measureFeatures } from '../../src/shared/problem/features.js';
import { Random } from '../../src/shared/base/random.js';
import { type Clause, normalFormOf, randomClauses } from '../support/instances.js';

const random = new Random(1);
const MAX_3_SAT = randomClauses(random, 70, 700, 3);
const MAX_2_SAT = randomClauses(random, 120, 1200, 2);
const underHardClauses = (count: number) => [
  ...randomClauses(random, 200, count, 3, () => 'h'),
  ...randomClauses(random, 200, 100, 1),
];
const SPARSELY_HARD = underHardClauses(600);
const MOSTLY_HARD = underHardClauses(850);

function schedule(clauses: Clause[], request = {}) {
  const warnings: string[] = [];
  const plan = makePlan({
    features: measureFeatures(normalFormOf(clauses).problem),
    hosts: 2,
    cores: 2,
    engines: undefined,
    overrides: {},
    memory: Infinity,
    warn: (message) => warnings.push(message),
    ...request,
  });
  const rows = plan.tasks.map(() => new Float64Array(gauge.gaugesPerTask(plan)));
  const tasksOf = (name: string) => plan.entrants.find((entrant) => entrant.name === name)!.tasks;
  const quotas = () => shareOut(plan, rows, assessClaims(plan, rows));
  const onHost = (host: number) => quotas().filter((_, i) => plan.tasks[i].host === host);
  return {
    plan,
    rows,
    warnings,
    onHost,
    /** Gives the engine's first copy a record. */
    record(
      name: string,
      { effort = 1, progress = 0, gainAt = 0, pace = 0, state = gauge.RUNNING } = {},
    ) {
      const row = rows[tasksOf(name)[0]];
      row[gauge.STATE] = state;
      row[gauge.EFFORT] = effort;
      row[gauge.EFFORT_AT_GAIN] = gainAt;
      row[gauge.PROGRESS] = progress;
      row[gauge.PACE] = pace;
    },
    /** How many threads' worth of time the engine gets. */
    threadsOf: (name: string) =>
      sum(tasksOf(name).map((task) => quotas()[task] / sum(onHost(plan.tasks[task].host)))),
  };
}

test.each([
  [MAX_3_SAT, ['maxsatz', 'ahmaxsat']],
  [MAX_2_SAT, ['sdp']],
  [MOSTLY_HARD, ['core-guided', 'maxcdcl']],
  [SPARSELY_HARD, ['ahmaxsat', 'core-guided', 'maxcdcl']],
])('most time goes to the engines that suit instance %#, and none starves', (clauses, suited) => {
  const { plan, record, threadsOf } = schedule(clauses);
  record('local-search');
  expect(sum(suited.map(threadsOf))).toBeGreaterThan(1.5);
  for (const { name } of plan.entrants) expect(threadsOf(name)).toBeGreaterThan(0);
});

describe('evidence', () => {
  function afterTrial(overrides = {}) {
    const run = schedule(MAX_3_SAT, { overrides });
    run.record('local-search');
    run.record('maxsatz', { progress: 0.001 });
    run.record('ahmaxsat', { progress: 0.1 });
    return run;
  }

  test('moves the threads to the tree that will close first', () => {
    const { threadsOf } = afterTrial();
    expect(threadsOf('ahmaxsat')).toBeGreaterThan(1.5);
    expect(threadsOf('maxsatz')).toBeGreaterThan(0);
  });

  test('is ignored when the scheduler does not adapt', () => {
    const { threadsOf } = afterTrial({ portfolio: { adaptive: false } });
    expect(threadsOf('maxsatz')).toBeGreaterThan(threadsOf('ahmaxsat'));
  });

  test.each(['local-search', 'core-guided'])('favours %s while it moves a bound', (name) => {
    const { record, threadsOf } = schedule(MAX_3_SAT);
    record(name, { gainAt: 0.01 });
    const stalled = threadsOf(name);
    record(name, { gainAt: 0.99, pace: 0.5 });
    expect(threadsOf(name)).toBeGreaterThan(stalled);
  });
});

test('the pace is the share of its own gap that a search has closed lately', () => {
  const bounds = { upper: 100, ownLower: 50, ownSavings: 0 };
  const pace = new Pace(bounds as never, 1);
  pace.after(1);
  bounds.ownLower = 79;
  pace.after(2);
  bounds.ownLower = 80;
  expect(pace.after(3)).toBe(30 / 50);
  expect([4, 8, 16, 32].map((effort) => pace.after(effort)).at(-1)).toBe(1 / 21);
  Object.assign(bounds, { upper: 81, ownSavings: 19 });
  expect(pace.after(33)).toBe(19 / 20);
});

describe('teams', () => {
  const request = { hosts: 5, engines: ['core-guided', 'local-search'] };
  const seatsOf = (teamSize: number) =>
    schedule(MOSTLY_HARD, { ...request, overrides: { portfolio: { teamSize } } })
      .plan.tasks.slice(0, 5)
      .map(({ team }) => team && `${team.index}.${team.seat}`);

  test('are formed of consecutive copies, and never of one alone', () => {
    expect(seatsOf(2)).toEqual(['0.0', '0.1', '1.0', '1.1', undefined]);
    expect(seatsOf(1)).toEqual(Array(5).fill(undefined));
  });

  test('leave the waits of their followers to local search, once the run has lasted', () => {
    const { record, onHost } = schedule(MOSTLY_HARD, request);
    record('local-search');
    const fundedAfter = (effort: number) => {
      record('core-guided', { effort, pace: 1 });
      return onHost(3).filter((quota) => quota > 0).length;
    };
    expect([fundedAfter(1), fundedAfter(3)]).toEqual([1, 2]);
  });
});

describe('two machines of one thread', () => {
  function machines(clauses: Clause[]) {
    const { plan, rows, record } = schedule(clauses, { hosts: 1, firstThread: 0 });
    const sharesOf = (name: string) =>
      [0, 1].map((before) => {
        const claims = claimsHere(plan, rows, assessClaims(plan, rows), { before, all: 2 });
        return claims[plan.entrants.findIndex((entrant) => entrant.name === name)] / sum(claims);
      });
    return { sharesOf, record };
  }

  test('divide the engines that one thread can serve, and shut none out', () => {
    const { sharesOf } = machines(MOSTLY_HARD);
    const [cores, linear, tree] = ['core-guided', 'linear-search', 'maxcdcl'].map(sharesOf);
    expect(Math.min(cores[0], tree[1])).toBeGreaterThan(0.15);
    expect(linear[1]).toBeGreaterThan(0.1);
    expect(Math.max(cores[1], linear[0], tree[0])).toBeLessThan(0.02);
    expect(Math.min(cores[1], linear[0], tree[0])).toBeGreaterThan(0);
  });

  test('both work on a tree that needs more than one', () => {
    expect(Math.min(...machines(MAX_3_SAT).sharesOf('maxsatz'))).toBeGreaterThan(0.4);
  });

  test('both keep up with a tree that both have started', () => {
    const { sharesOf, record } = machines(MOSTLY_HARD);
    record('maxcdcl', { effort: 0.01 });
    expect(Math.min(...sharesOf('maxcdcl'))).toBeGreaterThan(0.15);
  });
});

test('an engine runs as given on the machine that it is dealt to, with a seed of its own', () => {
  const copiesOf = (name: string) =>
    [0, 1, 40].map((firstThread) => {
      const { entrants, tasks } = schedule(MOSTLY_HARD, { hosts: 1, firstThread }).plan;
      const { replica, stream } = tasks[entrants.find((each) => each.name === name)!.tasks[0]];
      expect(stream).toBe(firstThread);
      return replica;
    });
  expect(copiesOf('core-guided')).toEqual([0, 1, 40]);
  expect(copiesOf('linear-search')).toEqual([0, 0, 40]);
});

test('every one of many hosts has work', () => {
  const { onHost } = schedule(MOSTLY_HARD, { hosts: 16 });
  for (let host = 0; host < 16; host++) expect(sum(onHost(host))).toBeGreaterThan(0);
});

test('another copy takes over from one that failed, but not from one that gave up', () => {
  const { record, threadsOf } = schedule(MOSTLY_HARD);
  record('core-guided', { state: gauge.FAILED });
  expect(threadsOf('core-guided')).toBeGreaterThan(0);
  record('core-guided', { state: gauge.GAVE_UP });
  expect(threadsOf('core-guided')).toBe(0);
});

test('searches get clause rings unless sharing is off', () => {
  expect(schedule(MOSTLY_HARD).plan.rings).toBeGreaterThan(1);
  const overrides = { portfolio: { shareClauses: false } };
  expect(schedule(MOSTLY_HARD, { overrides }).plan.rings).toBe(0);
});

test('an engine that does not fit in memory sits out, and says so', () => {
  const { plan, warnings } = schedule(MAX_3_SAT, { engines: ['ilp', 'maxsatz'], memory: 50e6 });
  expect(plan.entrants.map((entrant) => entrant.name)).toEqual(['maxsatz']);
  expect(warnings).toEqual([expect.stringMatching(/^ilp sits out: .* memory limit/)]);
});

describe('a huge problem', () => {
  const small = measureFeatures(normalFormOf(MOSTLY_HARD).problem);
  const features = { ...small, varCount: 3e6, hardCount: 15e6, literalCount: 45e6 };

  test('keeps every thread busy, local search among them', () => {
    const { plan, warnings } = schedule(MOSTLY_HARD, { features, hosts: 8 });
    expect(new Set(plan.tasks.map(({ host }) => host)).size).toBe(8);
    expect(plan.entrants.map(({ name }) => name)).toContain('local-search');
    expect(warnings).toEqual([]);
  });

  test.each([1e8, 2e9, 3e9, 4e9])('keeps its local search in %i bytes', (memory) => {
    const { plan, warnings } = schedule(MOSTLY_HARD, { features, hosts: 8, memory });
    expect(plan.entrants.map(({ name }) => name)).toContain('local-search');
    expect(plan.tasks.reduce((sum, task) => sum + task.memoryBudget, 0)).toBeLessThan(memory + 1);
    expect(warnings).toContainEqual(expect.stringMatching(/threads stay idle.*--memory-limit/));
  });

  test('says so if memory leaves threads idle', () => {
    const { warnings } = schedule(MOSTLY_HARD, { features, hosts: 8, memory: 5e9 });
    expect(warnings).toContainEqual(
      expect.stringMatching(/^\d of 8 threads stay idle.*--memory-limit/),
    );
  });
});

test.each([
  [1, 1, undefined],
  [2, 2, 1],
  [2, 8, undefined],
  [16, 2, 15],
])('of %i hosts on %i cores, the one to start late is %s', (hosts, cores, latecomer) => {
  expect(schedule(MAX_3_SAT, { hosts, cores }).plan.latecomer).toBe(latecomer);
});

test('a stalled local search gets time back while there is no model, or no proof in sight', () => {
  const claimAfter = (effort: number, hasModel: boolean) => {
    const { plan, rows, record } = schedule(MOSTLY_HARD);
    record('local-search');
    record('core-guided', { effort });
    const entrant = plan.entrants.findIndex(({ name }) => name === 'local-search');
    return assessClaims(plan, rows, hasModel)[entrant];
  };
  expect([claimAfter(1, true), claimAfter(20, true), claimAfter(1, false)]).toEqual([0.05, 0.3, 2]);
});
