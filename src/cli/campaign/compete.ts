/** maxfolio as a contestant: `solve`, with comments for its lower bounds and its counters. */
import { COUNTERS_MARK, DECLINED_MARK, LOWER_BOUND_MARK } from '../../campaign/runs/protocol.js';
import { readFormula } from '../../formats/read-formula.js';
import { formatCostLine, formatVerdict } from '../../formats/solution-writer.js';
import type { Progress, SolveOptions, SolveResult } from '../../portfolio/api.js';
import { solve } from '../../portfolio/solve.js';
import { InputError } from '../../shared/base/errors.js';
import { Stopper } from '../stopper.js';
import { print } from '../terminal.js';

export async function run(file: string, optionsJson: string): Promise<void> {
  const { signal, overdue } = new Stopper();
  let latest: Progress | undefined;
  let isOver = false;
  function onProgress(progress: Progress): void {
    const { cost, lowerBound } = progress;
    if (isOver) return;
    if (lowerBound !== latest?.lowerBound) print(`${LOWER_BOUND_MARK}${lowerBound}\n`);
    if (cost !== null && cost !== latest?.cost) print(formatCostLine(cost));
    latest = progress;
  }

  const options = { ...(JSON.parse(optionsJson) as SolveOptions), signal, onProgress };
  const formula = readFormula(file);
  let result: SolveResult | void;
  try {
    result = await Promise.race([solve(formula, options), overdue]);
  } catch (error) {
    // The campaign has checked the options, so with a good formula only the engines can object.
    await formula;
    if (!(error instanceof InputError)) throw error;
    return print(`${DECLINED_MARK}${error.message}\n`);
  }
  if (result) onProgress(result);
  isOver = true;
  const { cost = null, model = null, engines = [] } = latest ?? {};
  const owners = [...engines, { name: 'simplify', counters: result?.simplification.counters }];
  const counters = owners.flatMap(({ name, counters = {} }) =>
    Object.entries(counters).map(([counter, count]) => [`${name}.${counter}`, count]),
  );
  print(`${COUNTERS_MARK}${JSON.stringify(Object.fromEntries(counters))}\n`);
  print(formatVerdict({ status: result?.status ?? (model ? 'feasible' : 'unknown'), cost, model }));
}
