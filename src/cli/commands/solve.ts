import { formulaSubject, type Subject } from '../../formats/notation.js';
import { parseFormula } from '../../formats/read-formula.js';
import { statusIn } from '../../formats/solution-writer.js';
import type { SolveOptions, Status } from '../../portfolio/api.js';
import { checkSolveOptions, parseAssignments } from '../../portfolio/settings.js';
import { Portfolio } from '../../portfolio/solve.js';
import type { Assignment } from '../../shared/problem/literals.js';
import { loadConfig, overridden } from '../config.js';
import { checkOneStandardInput, openFile } from '../inputs.js';
import type { ModellingFlags } from '../load-instance.js';
import { type Outcome, type OutputFlags, Reporter } from '../reporter.js';
import { Stopper } from '../stopper.js';

export interface SolveFlags
  extends
    OutputFlags,
    ModellingFlags,
    Pick<SolveOptions, 'threads' | 'timeLimit' | 'memoryLimit' | 'seed' | 'exact' | 'engines'> {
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
    return EXIT_CODES[statusIn(reporter.notation, result.status)];
  } finally {
    reporter.close();
  }
}

async function solveFile(
  file: string,
  flags: SolveFlags,
  reporter: Reporter,
  signal: AbortSignal,
): Promise<Outcome> {
  const { onProgress, onWarning } = reporter;
  const options = { ...(await optionsOf(flags)), signal, onProgress, onWarning };
  const startFor = async (subject: Subject): Promise<Assignment | undefined> => {
    if (flags.start === undefined) return undefined;
    const { loadSolution } = await import('../load-solution.js');
    return (await loadSolution(flags.start, subject, onWarning)).model;
  };
  // The workers boot while the file is read. The process's exit ends them.
  const portfolio = new Portfolio(options);
  const input = await openFile(file);

  if (input.format !== 'wcnf' || flags.minsat) {
    const { solveInstance } = await import('../solve-instance.js');
    return solveInstance(input, flags, { portfolio, options, reporter, startFor });
  }

  const formula = parseFormula(input, onWarning).then((read) => {
    reporter.introduce(formulaSubject(read), `${read.clauseCount} clauses`);
    return read;
  });
  if (flags.start === undefined) return portfolio.solve(formula, options);
  const start = await startFor(formulaSubject(await formula));
  return portfolio.solve(formula, { ...options, start });
}

/** Checked here, so that a mistake in a flag is reported before a large file is read. */
async function optionsOf(flags: SolveFlags): Promise<SolveOptions> {
  const { threads, timeLimit, memoryLimit, seed, exact, engines, set = [] } = flags;
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const choices = overridden(config, { engines, options: parseAssignments(set) });
  const options = { threads, timeLimit, memoryLimit, seed, exact, ...choices };
  checkSolveOptions(options);
  return options;
}
