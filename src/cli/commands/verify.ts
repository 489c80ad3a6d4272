import { instanceSubject } from '../../formats/instance-subject.js';
import { formulaSubject } from '../../formats/notation.js';
import { parseFormula } from '../../formats/read-formula.js';
import { STATUS_WORDS } from '../../formats/solution-writer.js';
import { InputError } from '../../shared/base/errors.js';
import { checkOneStandardInput, labelOf, openFile } from '../inputs.js';
import { loadInstance, type ModellingFlags } from '../load-instance.js';
import { loadSolution } from '../load-solution.js';
import { print, warn } from '../terminal.js';

export async function run(
  file: string,
  solutionFile: string,
  flags: ModellingFlags,
): Promise<number> {
  checkOneStandardInput(file, solutionFile);
  const input = await openFile(file);
  const subject =
    input.format === 'wcnf' && !flags.minsat
      ? formulaSubject(await parseFormula(input, warn))
      : instanceSubject(await loadInstance(input, flags, warn));
  const { cost, claim, status } = await loadSolution(solutionFile, subject, warn);
  const name = labelOf(solutionFile);
  const kept = `keeps every hard ${subject.names ? 'constraint' : 'clause'}`;
  if (status === STATUS_WORDS.unsatisfiable) {
    throw new InputError(`${name}: it claims ${status}, yet its model ${kept}`);
  }
  if (subject.goal === 'none') {
    print(`The model ${kept}.\n`);
    return 0;
  }
  const costs = `${subject.goal === 'max' ? 'is worth' : 'costs'} ${cost}`;
  if (!claim) throw new InputError(`${name}: no "o" line claims a cost. The model ${costs}`);
  if (String(claim.cost) !== cost) {
    throw new InputError(`${name}:${claim.line}: the model ${costs}, not ${claim.cost}`);
  }
  print(`The model ${kept} and ${costs}, as claimed.\n`);
  return 0;
}
