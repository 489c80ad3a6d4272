import { statusIn } from '../../formats/solution-writer.js';
import type { SolveOptions, Status } from '../../portfolio/api.js';
import { Run } from '../../portfolio/run.js';
import { parseAssignments } from '../../portfolio/settings.js';
import type { Statement } from '../../portfolio/statement.js';
import { loadConfig, overridden } from '../config.js';
import { checkOneStandardInput } from '../inputs.js';
import type { ModellingFlags } from '../load-instance.js';
import { type Outcome, type OutputFlags, Reporter } from '../reporter.js';
import { stopSignal } from '../stop-signal.js';
import { readTask, type Task } from '../task.js';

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
  const reporter = new Reporter(flags, flags.config ? [file, flags.config] : [file]);
  try {
    const options = {
      ...(await optionsOf(flags)),
      signal: stopSignal(),
      onWarning: reporter.onWarning,
    };
    const result = await Run.within(options, (run) => solveFile(run, file, flags, reporter), {
      ownsThread: true,
    });
    reporter.printResult(result);
    return EXIT_CODES[statusIn(reporter.notation, result.status)];
  } finally {
    reporter.close();
  }
}

/** The run's limits cover the reading too. */
async function solveFile(
  run: Run,
  file: string,
  flags: SolveFlags,
  reporter: Reporter,
): Promise<Outcome> {
  const { onProgress, onWarning } = reporter;
  let task: Task | undefined;
  async function read(): Promise<Statement> {
    task = await readTask(file, flags, onWarning);
    reporter.introduce(task.subject, task.contents);
    if (flags.start === undefined) return task.state();
    const { loadSolution } = await import('../load-solution.js');
    return task.state((await loadSolution(flags.start, task.subject, onWarning)).model);
  }
  const result = await run.solve(read(), { onProgress });
  if (result.status !== 'unsatisfiable') return result;
  return { ...result, conflict: await task?.explain?.(run) };
}

async function optionsOf(flags: SolveFlags): Promise<SolveOptions> {
  const { threads, timeLimit, memoryLimit, seed, exact, engines, set = [] } = flags;
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const choices = overridden(config, { engines, options: parseAssignments(set) });
  return { threads, timeLimit, memoryLimit, seed, exact, ...choices };
}
