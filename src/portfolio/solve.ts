import type { Formula } from '../shared/problem/formula.js';
import type { Answer, SolveOptions } from './api.js';
import { Run } from './run.js';
import { checkedStart, stateFormula } from './statement.js';

/**
 * Finds a cheapest model of `formula` and proves that none is cheaper. Given a promise, its limits
 * cover the reading too.
 * Rejects with `InputError` for bad options, and with `InternalError` if a soundness check fails.
 */
export async function solve(
  formula: Formula | Promise<Formula>,
  options: SolveOptions = {},
): Promise<Answer> {
  const { start, onProgress } = options;
  const statement = Promise.resolve(formula).then((read) =>
    stateFormula(read, start && checkedStart(read, start)),
  );
  // If the run ends first, a later failure to read must not surface as an unhandled rejection.
  statement.catch(() => undefined);
  return Run.within(options, (run) => run.solve(statement, { onProgress }));
}
