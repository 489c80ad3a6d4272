/** An instance as WCNF for other solvers, with the way back in its comments. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { instanceSubject } from '../formats/instance-subject.js';
import type { Formula } from '../shared/problem/formula.js';
import type { Instance } from '../shared/problem/instance.js';
import { inTurns } from '../shared/base/turns.js';
import { compile, maxTotalWeight } from './compile.js';
import { firstStage, objectiveOf } from './objective.js';

export interface Conversion {
  readonly formula: Formula;
  readonly comments: readonly string[];
}

/** Rejects with an `InputError` if the weights are past what WCNF can hold. */
export async function convertInstance(
  instance: Instance,
  form: ClausalForm,
  onWarning: (message: string) => void,
): Promise<Conversion> {
  const objective = objectiveOf(instance);
  const stage = firstStage(objective, maxTotalWeight(form));
  const { theory, divisor } = stage.isExact ? stage : { theory: objective, divisor: 1n };
  const formula = (await inTurns(compile(theory, form)))!;

  const subject = instanceSubject(instance);
  const [offset, factor] = [objective.offset, divisor].map((cost) => subject.formatCost(cost));
  const term = factor.startsWith('-') ? `- ${factor.slice(1)}` : `+ ${factor}`;
  const meaning = `a cost of C here means ${offset} ${term} * C in the source`;
  if (offset !== '0' || factor !== '1') onWarning(meaning);
  const names = instance.names?.map((name, variable) => `variable ${variable + 1} is ${name}`);
  return { formula, comments: [meaning, ...(names ?? [])] };
}
