/** maxfolio as a contestant: `solve`, with comments for its lower bounds and its counters. */
import { COUNTERS_MARK, DECLINED_MARK, LOWER_BOUND_MARK } from '../../campaign/runs/protocol.js';
import { readFormula } from '../../formats/read-formula.js';
import { formatCostLine, formatVerdict } from '../../formats/solution-writer.js';
import type { Progress, SolveOptions, SolveResult } from '../../portfolio/api.js';
import { solve } from '../../portfolio/solve.js';
import { InputError } from '../../shared/base/errors.js';
import { stopSignal } from '../stop-signal.js';
import { print } from '../terminal.js';

export async function run(file: string, optionsJson: string): Promise<void> {
  const signal = stopSignal();
  let latest: Progress | undefined;
  function onProgress(progress: Progress): void {
    const { cost, lowerBound } = progress;
    if (lowerBound !== latest?.lowerBound) print(`${LOWER_BOUND_MARK}${lowerBound}\n`);
    if (cost !== null && cost !== latest?.cost) print(formatCostLine(cost));
    latest = progress;
  }

  const options = { ...(JSON.parse(optionsJson) as SolveOptions), signal, onProgress };
  const formula = readFormula(file);
  let result: SolveResult;
  try {
    result = await solve(formula, options);
  } catch (error) {
    // The campaign has checked the options, so with a good formula only the engines can object.
    await formula;
    if (!(error instanceof InputError)) throw error;
    return print(`${DECLINED_MARK}${error.message}\n`);
  }
  onProgress(result);
  const owners = [...result.engines, { name: 'simplify', ...result.simplification }];
  const counters = owners.flatMap(({ name, counters }) =>
    Object.entries(counters).map(([counter, count]) => [`${name}.${counter}`, count]),
  );
  print(`${COUNTERS_MARK}${JSON.stringify(Object.fromEntries(counters))}\n`);
  print(formatVerdict(result));
}
