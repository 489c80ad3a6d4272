/** The part of `solve` that plain WCNF never loads. */
import type { Input } from '../formats/input.js';
import { instanceSubject } from '../formats/instance-subject.js';
import { explainConflict } from '../model/explain.js';
import { stateTheory } from '../model/state-theory.js';
import { loadInstance, type ModellingFlags } from './load-instance.js';
import type { Task } from './task.js';

export async function readInstanceTask(
  input: Input,
  flags: ModellingFlags,
  onWarning: (message: string) => void,
): Promise<Task> {
  const instance = await loadInstance(input, flags, onWarning);
  const isSum = instance.goal === 'min' || instance.goal === 'max';
  const { length } = instance.constraints.filter(({ weight }) => !isSum || weight === 'hard');
  return {
    subject: instanceSubject(instance),
    contents: `${length} constraints`,
    state: (start) =>
      stateTheory(instance, { start, clausalForm: flags.clausalForm, source: input.name }),
    // Other formats are written by programs, and their users should not have to wait for this.
    explain: input.format === 'model' ? (run) => explainConflict(run, instance) : undefined,
  };
}
