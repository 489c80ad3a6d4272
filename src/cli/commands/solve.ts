import type { SolveOptions, SolveResult, Status } from '../../portfolio/api.js';
import { checkSolveOptions, parseAssignments } from '../../portfolio/settings.js';
import { solve } from '../../portfolio/solve.js';
import { loadConfig, overridden } from '../config.js';
import { checkOneStandardInput, loadFormula } from '../inputs.js';
import { type OutputFlags, Reporter } from '../reporter.js';
import { Stopper } from '../stopper.js';

export interface SolveFlags
  extends
    OutputFlags,
    Pick<SolveOptions, 'threads' | 'timeLimit' | 'memoryLimit' | 'seed' | 'engines'> {
  readonly set?: readonly string[];
  readonly config?: string;
  readonly start?: string;
}

const EXIT_CODES: Readonly<Record<Status, number>> = {
  optimal: 30,
  unsatisfiable: 20,
  feasible: 10,
  unknown: 0,
};

export async function run(file: string, flags: SolveFlags): Promise<number> {
  checkOneStandardInput(file, flags.config, flags.start);
  const stopper = new Stopper(flags.timeLimit);
  const reporter = new Reporter(flags, flags.config ? [file, flags.config] : [file]);
  try {
    const result = await Promise.race([
      solveFile(file, flags, reporter, stopper.signal),
      stopper.overdue.then(() => reporter.interimResult(stopper.seconds)),
    ]);
    reporter.printResult(result);
    return EXIT_CODES[result.status];
  } finally {
    reporter.close();
  }
}

async function solveFile(
  file: string,
  flags: SolveFlags,
  { onFormula, onProgress, onWarning }: Reporter,
  signal: AbortSignal,
): Promise<SolveResult> {
  const options = { ...(await optionsOf(flags)), signal, onProgress, onWarning };
  const formula = loadFormula(file, onWarning).then(onFormula);
  if (flags.start === undefined) return solve(formula, options);
  const [{ loadSolution }, read] = await Promise.all([import('../load-solution.js'), formula]);
  const { model } = await loadSolution(flags.start, read, onWarning);
  return solve(read, { ...options, start: model });
}

/** Checked here, so that a mistake in a flag is reported before a large file is read. */
async function optionsOf(flags: SolveFlags): Promise<SolveOptions> {
  const { threads, timeLimit, memoryLimit, seed, engines, set = [] } = flags;
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const choices = overridden(config, { engines, options: parseAssignments(set) });
  const options = { threads, timeLimit, memoryLimit, seed, ...choices };
  checkSolveOptions(options);
  return options;
}
