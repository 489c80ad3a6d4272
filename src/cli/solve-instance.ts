/** The part of `solve` that plain WCNF never loads. */
import type { Input } from '../formats/input.js';
import { instanceSubject } from '../formats/instance-subject.js';
import type { Subject } from '../formats/notation.js';
import { located } from '../formats/words.js';
import { InstanceRun } from '../model/instance-run.js';
import type { SolveOptions } from '../portfolio/api.js';
import type { Portfolio } from '../portfolio/solve.js';
import type { Assignment } from '../shared/problem/literals.js';
import { loadInstance, type ModellingFlags } from './load-instance.js';
import type { Outcome, Reporter } from './reporter.js';

interface Setup {
  readonly portfolio: Portfolio;
  readonly options: SolveOptions;
  readonly reporter: Reporter;
  readonly startFor: (subject: Subject) => Promise<Assignment | undefined>;
}

export async function solveInstance(
  input: Input,
  flags: ModellingFlags,
  { portfolio, options, reporter, startFor }: Setup,
): Promise<Outcome> {
  const instance = await loadInstance(input, flags, reporter.onWarning);
  const subject = instanceSubject(instance);
  const isSum = instance.goal === 'min' || instance.goal === 'max';
  const { length } = instance.constraints.filter(({ weight }) => !isSum || weight === 'hard');
  reporter.introduce(subject, `${length} constraints`);
  const run = new InstanceRun(portfolio, instance, {
    ...options,
    start: await startFor(subject),
    clausalForm: flags.clausalForm,
    // Other formats are written by programs, and their users should not have to wait for this.
    explain: input.format === 'model',
  });
  try {
    return await run.solve();
  } catch (error) {
    throw located(input.name, error);
  }
}
