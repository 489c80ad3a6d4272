/** What `prove` and `verify --proof` both put out. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Verdict } from '../proof/checker/format.js';
import { drawProof } from '../proof/dot.js';
import { ProofFile } from '../proof/proof-file.js';
import { InputError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';
import { isSameFile } from './solution-file.js';
import { warn } from './terminal.js';

export function describeVerdict({ status, lowerBound, cost }: Verdict): string {
  if (status === 'optimal') return `Proved: the optimum is ${lowerBound}.`;
  if (status === 'unsatisfiable') return 'Proved: the hard clauses have no model.';
  const model = cost === null ? 'It has no model.' : `Its model costs ${cost}.`;
  return `Only a bound: the proof shows that no model costs less than ${lowerBound}. ${model}`;
}

/** Refuses at once an output that cannot be written, or that is one of the `others`. */
export function checkOutput(path: string, others: readonly (string | undefined)[]): void {
  new ProofFile(path).discard();
  const existing = statSync(path, { throwIfNoEntry: false });
  const isSame = (other: string | undefined): boolean =>
    other !== undefined &&
    (resolve(other) === resolve(path) || (existing !== undefined && isSameFile(other, existing)));
  if (others.some(isSame)) {
    throw new InputError(`${path}: cannot write there: it is another file of this run`);
  }
}

/** A failure is only a warning, since the proof is good all the same. */
export async function saveDrawing(formula: Formula, proof: string, path: string): Promise<void> {
  const file = new ProofFile(path);
  try {
    file.write(await drawProof(formula, proof, proof));
    file.commit();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the proof is not drawn: ${error.message}`);
  } finally {
    file.discard();
  }
}
