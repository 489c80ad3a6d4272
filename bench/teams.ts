// Copies of one engine, as if each had a core. They take turns on one thread, and the one that has
// used the least time goes next. A time is that of the copy that ends the search, without the start
// of the process, simplification, or contention for memory. A set-up is a number of copies, and then
// settings as for --set.
//
//   node $(node scripts/build-benchmark.js bench/teams.ts) [--engine NAME] [--limit S] [--seeds N]
//     --setup 1 --setup 4 --setup '4 portfolio.teamSize=1' FILE...
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { MessageChannel } from 'node:worker_threads';
import { PENALTY_FACTOR } from '../src/campaign/runs/run.js';
import { readFormula } from '../src/formats/read-formula.js';
import { boardShapeOf } from '../src/portfolio/race.js';
import { gaugeRows, SECONDS } from '../src/portfolio/schedule/gauges.js';
import { makePlan } from '../src/portfolio/schedule/plan.js';
import { parseAssignments } from '../src/portfolio/settings.js';
import { NAP_MILLISECONDS } from '../src/portfolio/threads/host.js';
import { TaskRunner } from '../src/portfolio/threads/task-runner.js';
import { sharedArray } from '../src/shared/base/arrays.js';
import { inTurns } from '../src/shared/base/turns.js';
import { createBoard, isStopped } from '../src/shared/board/board.js';
import { zeroCounters } from '../src/shared/engine/engine.js';
import { withDefaults } from '../src/shared/engine/options.js';
import { measureFeatures } from '../src/shared/problem/features.js';
import type { Problem } from '../src/shared/problem/problem.js';
import { SIMPLIFY_COUNTERS, SIMPLIFY_OPTIONS } from '../src/simplify/options.js';
import { simplify } from '../src/simplify/simplify.js';
import { geometricMean } from './lib/figures.js';
import { printHeader, printRow } from './lib/table.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    engine: { type: 'string', default: 'core-guided' },
    limit: { type: 'string', default: '3' },
    seeds: { type: 'string', default: '1' },
    setup: { type: 'string', multiple: true, default: ['1', '4'] },
  },
});
const limit = Number(values.limit);

async function secondsFor(problem: Problem, setUp: string, seed: number): Promise<number> {
  const [count, ...settings] = setUp.split(' ');
  const features = measureFeatures(problem);
  const plan = makePlan({
    features,
    hosts: Number(count),
    cores: Infinity,
    engines: [values.engine],
    overrides: parseAssignments(settings),
    memory: Infinity,
    warn: console.warn,
  });
  const race = { problem, features, plan, seed, exact: false };
  const board = createBoard(boardShapeOf(race));
  const job = {
    ...race,
    board,
    port: new MessageChannel().port1,
    dismissal: sharedArray(Int32Array, 1),
  };
  const copies = gaugeRows(board).map((row, task) => ({
    runner: new TaskRunner({ ...job, host: plan.tasks[task].host }, task, row),
    napped: 0,
  }));
  const clock = ({ runner, napped }: (typeof copies)[number]): number =>
    runner.gauges[SECONDS] + napped;

  for (const { runner } of copies) await runner.start();
  for (;;) {
    const next = copies.reduce((a, b) => (clock(b) < clock(a) ? b : a));
    if (clock(next) > limit) return PENALTY_FACTOR * limit;
    next.runner.runSlice();
    if (isStopped(board)) return clock(next);
    if (next.runner.isWaiting) next.napped += NAP_MILLISECONDS / 1000;
  }
}

async function main(): Promise<void> {
  const times = values.setup.map((): number[] => []);
  printHeader('File', ...values.setup);
  for (const file of positionals) {
    const options = withDefaults(SIMPLIFY_OPTIONS);
    const counters = zeroCounters(SIMPLIFY_COUNTERS);
    const { problem } = (await inTurns(simplify(await readFormula(file), { options, counters })))!;
    for (let seed = 0; seed < Number(values.seeds); seed++) {
      for (const [i, setUp] of values.setup.entries()) {
        times[i].push(await secondsFor(problem, setUp, seed));
      }
      printRow(basename(file), ...times.map((column) => column.at(-1)!.toFixed(2)));
    }
  }
  printRow('Geometric mean', ...times.map((column) => geometricMean(column).toFixed(2)));
}

// A lazily loaded engine imports this bundle, and would wait for a top-level await for ever.
void main();
