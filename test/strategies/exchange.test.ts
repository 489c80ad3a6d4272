/** Engines and teams trade clauses on one board, while the kernel simplifies and tasks restart. */
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Solver } from '../../src/kernels/cdcl/solver.js';
import { Random } from '../../src/shared/base/random.js';
import { isStopped, UNBOUNDED } from '../../src/shared/board/board.js';
import { ClauseExchange } from '../../src/shared/board/clause-exchange.js';
import { type Engine, zeroCounters } from '../../src/shared/engine/engine.js';
import { withDefaults } from '../../src/shared/engine/options.js';
import { ENGINES } from '../../src/strategies/registry.js';
import { HURRIED } from '../kernels/cdcl/support.js';
import { type Clause, fuzz, normalFormOf, randomClauses } from '../support/instances.js';
import { accepts, contextsFor } from '../support/run-engine.js';

const INPUTS = 10;
const GATES = 40;
const RESTART_CHANCE = 0.02;
/** Without an end to them, a long search would never finish. */
const MOST_RESTARTS = 20;
const LOSS_CHANCE = 0.008;

/** With a clock this much faster, a small instance takes many slices, and the engines overlap. */
const CLOCK_SPEED = 100;
const { charge } = Solver.prototype;
beforeAll(() => {
  Solver.prototype.charge = function (work) {
    charge.call(this, CLOCK_SPEED * work);
  };
});
afterAll(() => void (Solver.prototype.charge = charge));

/** Clauses over a circuit of AND and XOR gates. Its inputs are few enough for brute force. */
function circuit(random: Random) {
  const gates = Array.from({ length: GATES }, (_, index) => {
    const [[, a, b]] = randomClauses(random, INPUTS + index, 1, 2);
    return { output: INPUTS + index + 1, a, b, isAnd: random.chance(0.4) };
  });
  const definitions = gates.flatMap(({ output, a, b, isAnd }) =>
    isAnd
      ? [
          [output, -a, -b],
          [-output, a],
          [-output, b],
        ]
      : [1, -1].flatMap((sign) =>
          [1, -1].map((other) => [-sign * other * output, sign * a, other * b]),
        ),
  );
  const heaviest = [1, 5, 100_000][random.below(3)];
  const weight = () => 1 + random.below(heaviest);
  const demands = [
    ...randomClauses(random, INPUTS + GATES, 5, 3, () => 'h'),
    ...[1, 2].flatMap((length) => randomClauses(random, INPUTS + GATES, 15, length, weight)),
  ];

  let best: { cost: number; model?: Uint8Array } = { cost: Infinity };
  for (let bits = 0; bits < 2 ** INPUTS; bits++) {
    const model = new Uint8Array(INPUTS + GATES).map((_, v) => (bits >> v) & 1);
    const holds = (lit: number) => model[Math.abs(lit) - 1] === Number(lit > 0);
    for (const { output, a, b, isAnd } of gates) {
      model[output - 1] = Number(isAnd ? holds(a) && holds(b) : holds(a) !== holds(b));
    }
    let cost = 0;
    for (const [weight, ...lits] of demands) {
      if (!lits.some(holds)) cost += weight === 'h' ? Infinity : Number(weight);
    }
    if (cost < best.cost) best = { cost, model };
  }
  return { clauses: [...definitions.map((lits): Clause => ['h', ...lits]), ...demands], ...best };
}

/** Runs one copy of each of `engines` in a random order, with faults, and checks the optimum. */
async function proveTogether(seed: number, all: Engine[], teamsUp: boolean, options = {}) {
  const random = new Random(seed);
  const { clauses, cost, model: witness } = circuit(random);
  const { problem, offset, scale } = normalFormOf(clauses);
  const engines = all.filter((engine) => accepts(engine, clauses));
  const setup = { copies: engines.length, seed, witness, teamsUp };
  const { board, outsider, contexts } = contextsFor(engines[0], problem, setup);
  const tasks = [];
  for (const [ring, engine] of engines.entries()) {
    const code = await engine.load();
    const context = {
      ...contexts[ring],
      options: withDefaults(engine.options, { ...HURRIED, ...options }),
      counters: zeroCounters(engine.counters),
      replica: random.below(3),
    };
    const start = () =>
      code.search({ ...context, exchange: new ClauseExchange(board, ring, outsider.witness) });
    tasks.push({ ...context, start, search: start() });
  }

  const totals: Record<string, number> = { restarts: 0, lostLeaders: 0 };
  for (const live = [...tasks]; !isStopped(board);) {
    const task = live[random.below(live.length)];
    if (task.team?.seat === 0 && random.chance(LOSS_CHANCE)) {
      task.team.leave();
      live.shift();
      totals.lostLeaders++;
      continue;
    }
    if (totals.restarts < MOST_RESTARTS && random.chance(RESTART_CHANCE)) {
      task.subtrees.abandon();
      task.search = task.start();
      totals.restarts++;
    }
    task.bounds.poll();
    const { done, value } = task.search.next();
    if (!done) continue;
    expect(value).toBe('exhausted');
    task.bounds.raiseLower(Infinity);
  }

  outsider.poll();
  const { exactUpper } = outsider;
  expect(exactUpper === UNBOUNDED ? Infinity : Number(offset + scale * exactUpper)).toBe(cost);
  return [totals, ...tasks.map(({ counters }) => counters)];
}

/** What all the runs have counted. */
async function countsOf(engines: Engine[], teamsUp: boolean, options = {}, runs = 15) {
  const totals: Record<string, number> = {};
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    for (const counters of await proveTogether(seed, engines, teamsUp, options)) {
      for (const name in counters) totals[name] = (totals[name] ?? 0) + counters[name];
    }
  });
  await fc.assert(property, fuzz(runs));
  return totals;
}

const SHARERS = ENGINES.filter((engine) => engine.sharesClauses);
const unfired = (totals: Record<string, number>, names: string[]) =>
  names.filter((name) => !(totals[name] > 0));

test('engines that share clauses prove the optimum together', async () => {
  const totals = await countsOf(SHARERS, false, { shareVolume: 10 });
  const sharing = ['importedClauses', 'importedCores', 'cappedClauses', 'duplicateClauses'];
  expect(unfired(totals, ['restarts', 'eliminatedVariables', ...sharing])).toEqual([]);
  expect(totals.teamClauses).toBe(0);
});

test('without the filters and the import of cores, none of them fires', async () => {
  const options = { shareVolume: 1_000_000, filterDuplicates: false, importCores: false };
  const totals = await countsOf(SHARERS, false, options, 4);
  expect(totals).toMatchObject({ cappedClauses: 0, duplicateClauses: 0, importedCores: 0 });
  expect(totals.importedClauses).toBeGreaterThan(0);
});

test.each(ENGINES.filter((engine) => engine.teamsUp))(
  'a team of $name proves the optimum, also if its leader starts afresh or is lost',
  async (engine) => {
    const totals = await countsOf([engine, engine, engine], true, { coreSlices: 5 });
    const expected = ['restarts', 'lostLeaders', 'teamClauses', 'answeredCalls'];
    expect(unfired(totals, expected)).toEqual([]);
    // A watchdog grows as bounds are asked for, and needs eliminated outputs again.
    if (engine.name === 'linear-search') expect(totals.restoredVariables).toBeGreaterThan(0);
  },
);
