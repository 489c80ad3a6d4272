import { checkProof } from '../../proof/checker/check.js';
import type { ProofSystem } from '../../proof/checker/format.js';
import { InputError } from '../../shared/base/errors.js';
import { checkOneStandardInput, labelOf, loadFormula, sourceOf } from '../inputs.js';
import { checkOutput, describeVerdict, saveDrawing } from '../proof-output.js';
import { print, warn } from '../terminal.js';

export interface ProofFlags {
  readonly proof?: string;
  readonly system?: ProofSystem;
  readonly dot?: string;
}

export async function run(file: string, proof: string, flags: ProofFlags): Promise<number> {
  const { system, dot } = flags;
  checkOneStandardInput(file, proof);
  if (dot !== undefined) {
    if (proof === '-') throw new InputError('--dot needs the proof in a file');
    checkOutput(dot, [file, proof]);
  }
  const formula = await loadFormula(file, warn);
  const verdict = await checkProof(formula, sourceOf(proof), { system, name: labelOf(proof) });
  print(`${describeVerdict(verdict)}\n`);
  if (dot !== undefined) await saveDrawing(formula, proof, dot);
  return 0;
}
