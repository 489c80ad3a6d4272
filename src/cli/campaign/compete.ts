/** maxfolio as a contestant: `solve`, with comments for its bounds and its counters. */
import {
  COUNTERS_MARK,
  DECLINED_MARK,
  LOWER_BOUND_MARK,
  UPPER_BOUND_MARK,
} from '../../campaign/runs/protocol.js';
import { WCNF_NOTATION } from '../../formats/notation.js';
import { formatCostLine, formatVerdict } from '../../formats/solution-writer.js';
import type { Progress, SolveOptions, SolveResult } from '../../portfolio/api.js';
import { Run } from '../../portfolio/run.js';
import { InputError } from '../../shared/base/errors.js';
import { stopSignal } from '../stop-signal.js';
import { readTask } from '../task.js';
import { print } from '../terminal.js';

export async function run(file: string, optionsJson: string): Promise<void> {
  const signal = stopSignal();
  let notation = WCNF_NOTATION;
  let latest: Progress | undefined;
  function onProgress(progress: Progress): void {
    const { cost, lowerBound } = progress;
    if (lowerBound !== latest?.lowerBound) print(`${LOWER_BOUND_MARK}${lowerBound}\n`);
    if (cost !== null && cost !== latest?.cost) {
      print(`${UPPER_BOUND_MARK}${cost}\n${formatCostLine(cost, notation)}`);
    }
    latest = progress;
  }

  const options = { ...(JSON.parse(optionsJson) as SolveOptions), signal };
  const reading = readTask(file, { explain: false }, () => {});
  async function solve(run: Run): Promise<SolveResult> {
    const task = await run.receive(reading);
    if (!task) return run.noAnswer;
    notation = task.subject;
    return task.solve(run, onProgress);
  }
  let result: SolveResult;
  try {
    result = await Run.within(options, solve, { ownsThread: true });
  } catch (error) {
    // The campaign has checked the options, so with a good file only the engines can object.
    await reading;
    if (!(error instanceof InputError)) throw error;
    return print(`${DECLINED_MARK}${error.message}\n`);
  }
  onProgress(result);
  const owners = [...result.engines, { name: 'simplify', ...result.simplification }];
  const counters = owners.flatMap(({ name, counters }) =>
    Object.entries(counters).map(([counter, count]) => [`${name}.${counter}`, count]),
  );
  print(`${COUNTERS_MARK}${JSON.stringify(Object.fromEntries(counters))}\n`);
  print(formatVerdict(result, notation));
}
