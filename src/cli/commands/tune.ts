import { existsSync, realpathSync, statSync } from 'node:fs';
import { replaceFile } from '../../campaign/files.js';
import { findInstances } from '../../campaign/instances.js';
import { CONFIDENCE } from '../../campaign/tune/statistics.js';
import { clockFor } from '../../campaign/tune/trials.js';
import { type Comparison, scopeOf, tune, type TuningResult } from '../../campaign/tune/tune.js';
import { checkSolveOptions } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import { checkSeconds } from '../campaign/checks.js';
import { describeDuration, StatusLine } from '../campaign/status-line.js';
import { limitsOf, type RunFlags, workIn } from '../campaign/workplace.js';
import { CONFIG_VERSION, loadConfig } from '../config.js';
import { print } from '../terminal.js';

export interface TuneFlags extends RunFlags {
  readonly engine: string;
  readonly config?: string;
  readonly seed: number;
  readonly budget: number;
  readonly out: string;
}

export async function run(paths: readonly string[], flags: TuneFlags): Promise<number> {
  const { engine: target, config, seed, budget, out } = flags;
  const limits = limitsOf(flags);
  checkSeconds('--budget', budget);
  checkSolveOptions({ seed });
  const { start } = scopeOf(target, config === undefined ? {} : await loadConfig(config));
  const status = new StatusLine();
  const { warn } = status;
  const instances = await findInstances(paths, warn);
  checkOutput(out, [config ?? '', ...instances.map(({ path }) => path)]);
  const onProgress = (spent: number, runs: number): void =>
    status.show(`${runs} runs done, ${describeDuration(Math.max(0, budget - spent))} left`);
  const now = (): number => performance.now() / 1000;
  const settings = { instances, target, start, limits, budget, seed, warn, onProgress, now };
  return workIn(`${out}.tuning`, flags, status, async (workplace) => {
    const result = await tune({ ...settings, ...workplace });
    const document = { version: CONFIG_VERSION, ...result.configuration };
    replaceFile(out, `${JSON.stringify(document, null, 2)}\n`);
    status.clear();
    print(describeResult(result, clockFor(limits) === 'cpu' ? 'CPU' : 'wall', out));
  });
}

/** Checked first, so that a slip costs neither the budget nor an input. */
function checkOutput(out: string, inputs: readonly string[]): void {
  const refuse = (cause: string): InputError =>
    new InputError(`${out}: cannot write the configuration there: ${cause}`);
  const exists = existsSync(out);
  if (/^-?$|\/$/.test(out) || (exists && !statSync(out).isFile())) {
    throw refuse('it is not a regular file');
  }
  const isOutput = (path: string): boolean =>
    existsSync(path) && realpathSync(path) === realpathSync(out);
  if (exists && inputs.some(isOutput)) throw refuse('it is an input of this run');
}

export function describeResult(result: TuningResult, clock: string, out: string): string {
  const { tried, runs, trainingFiles, changes, comparison, isImproved } = result;
  const lines = [
    `Raced ${tried} configurations on ${trainingFiles} training files; ${runs} runs in all.`,
    comparison ? 'The winner changes:' : 'None beat the starting configuration.',
    ...changes.map(({ name, from, to }) => `  ${name}: ${from} -> ${to}`),
    ...(comparison ? describeComparison(comparison, clock) : []),
    ...(comparison && !isImproved ? ['That is no sure gain.'] : []),
    `Wrote the ${isImproved ? 'tuned' : 'starting'} configuration to ${out}`,
  ];
  return `${lines.join('\n')}\n`;
}

function describeComparison(comparison: Comparison, clock: string): string[] {
  const { files, runs, start, tuned, speedUp } = comparison;
  const [value, low, high] = [speedUp.value, speedUp.low, speedUp.high].map((x) => x.toFixed(2));
  return [
    `On ${files} held-out files:`,
    ...Object.entries({ start, tuned }).map(
      ([name, { solved, par2 }]) =>
        `  ${name}: solves ${solved} of ${runs} runs, PAR-2 ${par2.toFixed(2)} s of ${clock} time`,
    ),
    `  speed-up: ${value} (${100 * CONFIDENCE}% confidence interval ${low} to ${high})`,
  ];
}
