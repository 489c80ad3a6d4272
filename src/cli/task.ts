/** A file of any format, read and ready for a run. */
import { formulaSubject, type Subject } from '../formats/notation.js';
import { parseFormula } from '../formats/read-formula.js';
import type { Run } from '../portfolio/run.js';
import { stateFormula, type Statement } from '../portfolio/statement.js';
import type { Assignment } from '../shared/problem/literals.js';
import { openFile } from './inputs.js';
import type { ModellingFlags } from './load-instance.js';

export interface Task {
  readonly subject: Subject;
  /** Counts the clauses or constraints. */
  readonly contents: string;
  state(start?: Assignment): Statement;
  /** Names hard constraints that conflict, if the format's users want that. */
  explain?(run: Run): Promise<number[]>;
}

export async function readTask(
  file: string,
  flags: ModellingFlags,
  onWarning: (message: string) => void,
): Promise<Task> {
  const input = await openFile(file);
  if (input.format !== 'wcnf' || flags.minsat) {
    const { readInstanceTask } = await import('./instance-task.js');
    return readInstanceTask(input, flags, onWarning);
  }
  const formula = await parseFormula(input, onWarning);
  return {
    subject: formulaSubject(formula),
    contents: `${formula.clauseCount} clauses`,
    state: (start) => stateFormula(formula, { start }),
  };
}
