/** A file of any format, read and ready for a run. */
import { formulaSubject, type Subject } from '../formats/notation.js';
import { parseFormula } from '../formats/read-formula.js';
import type { SolveOptions } from '../portfolio/api.js';
import type { Run } from '../portfolio/run.js';
import { stateFormula } from '../portfolio/statement.js';
import { InputError } from '../shared/base/errors.js';
import { openFile } from './inputs.js';
import type { ModellingFlags } from './load-instance.js';
import type { Outcome } from './reporter.js';

export interface TaskFlags extends ModellingFlags {
  /** No flag: a campaign turns the search for a conflict off. */
  readonly explain?: false;
  readonly start?: string;
  readonly proof?: string;
  readonly assume?: readonly string[];
  readonly top?: number;
  readonly allOptimal?: boolean;
  readonly distinct?: readonly string[];
}

export interface Task {
  readonly subject: Subject;
  /** Counts the clauses or constraints. */
  readonly contents: string;
  solve(run: Run, onProgress: SolveOptions['onProgress']): Promise<Outcome>;
  /** The models in order of cost. It is there if the flags ask for a list. */
  list?(run: Run, onProgress: SolveOptions['onProgress']): AsyncIterable<Outcome>;
}

export const asksForList = ({ top, allOptimal }: TaskFlags): boolean =>
  top !== undefined || allOptimal === true;

export async function readTask(
  file: string,
  flags: TaskFlags,
  onWarning: (message: string) => void,
): Promise<Task> {
  const { proof } = flags;
  const input = await openFile(file);
  if (proof !== undefined && input.format !== 'wcnf') {
    const advice = 'Solve what "maxfolio convert" writes';
    throw new InputError(`${input.name}: --proof takes WCNF or CNF. ${advice}`);
  }
  if (input.format !== 'wcnf' || flags.minsat || flags.assume || asksForList(flags)) {
    const { readInstanceTask } = await import('./instance-task.js');
    return readInstanceTask(input, flags, onWarning);
  }
  const formula = await parseFormula(input, onWarning);
  const subject = formulaSubject(formula);
  const start =
    flags.start === undefined
      ? undefined
      : await (await import('./load-solution.js')).loadSolution(flags.start, subject, onWarning);
  return {
    subject,
    contents: `${formula.clauseCount} clauses`,
    async solve(run, onProgress) {
      const extras = { start: start?.model };
      if (proof === undefined) return run.solve(stateFormula(formula, extras), { onProgress });
      const { solveWithProof } = await import('../proof/logging/certifier.js');
      return solveWithProof(run, formula, proof, { ...extras, onProgress });
    },
  };
}
