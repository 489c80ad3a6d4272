import { statusIn } from '../../formats/solution-writer.js';
import type { SolveOptions, Status } from '../../portfolio/api.js';
import { Run } from '../../portfolio/run.js';
import { parseAssignments } from '../../portfolio/settings.js';
import { InputError } from '../../shared/base/errors.js';
import type { ClusterFlags } from '../cluster-flags.js';
import { loadConfig, overridden } from '../config.js';
import { checkOneStandardInput } from '../inputs.js';
import { printList } from '../listing.js';
import { type OutputFlags, Reporter } from '../reporter.js';
import { stopSignal } from '../stop-signal.js';
import { asksForList, readTask, type TaskFlags } from '../task.js';

export interface SolveFlags
  extends
    OutputFlags,
    ClusterFlags,
    TaskFlags,
    Pick<SolveOptions, 'threads' | 'timeLimit' | 'memoryLimit' | 'seed' | 'exact' | 'engines'> {
  readonly set?: readonly string[];
  readonly config?: string;
}

const EXIT_CODES: Readonly<Record<Status, number>> = {
  optimal: 30,
  unsatisfiable: 20,
  feasible: 10,
  unknown: 0,
};

export async function run(file: string, flags: SolveFlags): Promise<number> {
  checkOneStandardInput(file, flags.config, flags.start);
  if (flags.distinct && !asksForList(flags)) {
    throw new InputError('--distinct goes with --top or --all-optimal');
  }
  if (flags.runId !== undefined && flags.cluster === undefined) {
    throw new InputError('--run-id goes with --cluster');
  }
  const reporter = new Reporter(flags, flags.config ? [file, flags.config] : [file]);
  try {
    const options = {
      ...(await optionsOf(flags)),
      signal: stopSignal(),
      onWarning: reporter.onWarning,
    };
    const status = await Run.within(options, (run) => solveFile(run, file, flags, reporter), {
      ownsThread: true,
    });
    return EXIT_CODES[statusIn(reporter.notation, status)];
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
): Promise<Status> {
  if (flags.proof !== undefined) {
    const { checkOutput } = await import('../proof-output.js');
    checkOutput(flags.proof, [file, flags.config, flags.start, flags.solution, flags.trace]);
  }
  if (flags.cluster !== undefined) {
    const { enterCluster } = await import('../enter-cluster.js');
    await run.receive(enterCluster(run, file, flags));
  }
  const task = await run.receive(readTask(file, flags, reporter.onWarning));
  if (task) reporter.introduce(task.subject, task.contents);
  else if (flags.proof !== undefined) run.warn('no proof is written, since the file was not read');
  if (task?.list) return printList(task.list(run, reporter.onListProgress), flags, reporter);
  const result = task ? await task.solve(run, reporter.onProgress) : run.noAnswer;
  reporter.printResult(result);
  return result.status;
}

async function optionsOf(flags: SolveFlags): Promise<SolveOptions> {
  const { threads, timeLimit, memoryLimit, seed, exact, engines, set = [] } = flags;
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const choices = overridden(config, { engines, options: parseAssignments(set) });
  return { threads, timeLimit, memoryLimit, seed, exact, ...choices };
}
