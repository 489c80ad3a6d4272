/** Checks a proof in either format, which its header tells. */
import { isSource, nameOf, peek, type Source } from '../../formats/byte-source.js';
import { textOf } from '../../formats/text-source.js';
import { InputError } from '../../shared/base/errors.js';
import { unknownName } from '../../shared/base/suggest.js';
import type { Formula } from '../../shared/problem/formula.js';
import { PROOF_SYSTEMS, type ProofSystem, type Verdict, VERIPB_NAME } from './format.js';
import { Ledger } from './ledger.js';
import { Checker } from './maxres.js';
import { VeriPbChecker } from './veripb/check.js';

export interface CheckOptions {
  /** Admits only max-resolution proofs with these rules. `res-sv` is all of them. */
  readonly system?: ProofSystem;
  /** What messages call the proof. The default is its path. */
  readonly name?: string;
  /** Ends the check. `checkProof` then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Resolves with what the proof proves, or rejects with an `InputError` at its first bad line. */
export async function checkProof(
  formula: Formula,
  proof: Source,
  options: CheckOptions = {},
): Promise<Verdict> {
  if (!isSource(proof)) throw new InputError('checkProof takes a path, a file: URL or a stream');
  const { system, name = nameOf(proof), signal } = options;
  if (system !== undefined && !PROOF_SYSTEMS.includes(system)) {
    throw unknownName('proof system', system, PROOF_SYSTEMS);
  }
  const [head, text] = await peek(textOf(proof, name, signal), VERIPB_NAME.length);
  const checker =
    system === undefined && head.toString('latin1', 0, VERIPB_NAME.length) === VERIPB_NAME
      ? new VeriPbChecker(formula, name)
      : new Checker(new Ledger(formula), name, system ?? 'res-sv');
  for await (const chunk of text) checker.write(chunk);
  return checker.end();
}
