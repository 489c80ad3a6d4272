import { instanceSubject } from '../../formats/instance-subject.js';
import { objectiveOf } from '../../model/objective.js';
import { formatDecimal } from '../../shared/base/decimal.js';
import { InputError } from '../../shared/base/errors.js';
import { describeVariables } from '../../shared/problem/instance.js';
import { printTableau } from '../../strategies/tableau/print.js';
import { openFile } from '../inputs.js';
import { loadInstance, type ModellingFlags } from '../load-instance.js';
import { print, warn } from '../terminal.js';

export interface TableauFlags extends ModellingFlags {
  readonly bounding?: boolean;
  readonly lemmas?: boolean;
}

const MAX_PRINTED_LENGTH = 2 ** 22;

export async function run(file: string, flags: TableauFlags): Promise<number> {
  const input = await openFile(file);
  const instance = await loadInstance(input, flags, warn);
  const objective = objectiveOf(instance);
  const names = instance.names && describeVariables(instance.names);
  const lines = printTableau(objective, {
    bounding: flags.bounding ?? false,
    lemmas: flags.lemmas ?? false,
    nameOf: (variable) => names?.[variable] ?? `x${variable + 1}`,
    formatWeight: (weight) => formatDecimal(weight, instance.places),
  });

  let text = '';
  let step = lines.next();
  for (; !step.done; step = lines.next()) {
    text += `${step.value}\n`;
    if (text.length <= MAX_PRINTED_LENGTH) continue;
    throw new InputError(
      `${input.name}: its tableau is past the limit of ${MAX_PRINTED_LENGTH} characters. ` +
        '--bounding and --lemmas give a smaller one',
    );
  }
  const subject = instanceSubject(instance);
  const verdict =
    step.value === undefined
      ? 'Every branch is closed, so there is no model.'
      : `The optimum is ${subject.formatCost(objective.offset + step.value)}.`;
  print(`${text}${verdict}\n`);
  return 0;
}
