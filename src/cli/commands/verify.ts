import { STATUS_WORDS } from '../../formats/solution-writer.js';
import { InputError } from '../../shared/errors.js';
import { checkOneStandardInput, labelOf, loadFormula } from '../inputs.js';
import { loadSolution } from '../load-solution.js';
import { print, warn } from '../terminal.js';

export async function run(file: string, solutionFile: string): Promise<number> {
  checkOneStandardInput(file, solutionFile);
  const formula = await loadFormula(file, warn);
  const { cost, claim, status } = await loadSolution(solutionFile, formula, warn);
  const name = labelOf(solutionFile);
  if (status === STATUS_WORDS.unsatisfiable) {
    throw new InputError(`${name}: it claims ${status}, yet its model keeps the hard clauses`);
  }
  if (!claim) throw new InputError(`${name}: no "o" line claims a cost. The model costs ${cost}`);
  if (claim.cost !== cost) {
    throw new InputError(`${name}:${claim.line}: the model costs ${cost}, not ${claim.cost}`);
  }
  print(`The model keeps every hard clause and costs ${cost}, as claimed.\n`);
  return 0;
}
