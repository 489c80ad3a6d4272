/**
 * Circular refutations (Atserias and Lauria) as proofs with virtual steps (Rollon and Larrosa).
 * An inference's flow becomes its weight, and a premise that is not yet derived is borrowed. The
 * loans can all be repaid exactly if no clause's balance is negative.
 */
import type { Source } from '../formats/byte-source.js';
import { InputError } from '../shared/base/errors.js';
import { negate, toDimacs } from '../shared/problem/literals.js';
import { expected, LineReader, WEIGHT_LIMIT } from './checker/lines.js';
import { ClauseIndex } from './clause-index.js';
import type { Derivation } from './derivation.js';

export const translateCircular = (proof: Derivation, source: Source, name: string): Promise<void> =>
  new Translator(proof, name).read(source);

class Translator extends LineReader<void> {
  private readonly index: ClauseIndex;
  /** If a hard formula is refuted, this makes the gain pass the weight of any soft clauses. */
  private readonly scale: bigint;

  constructor(
    private readonly proof: Derivation,
    name: string,
  ) {
    super(name, proof.formula.varCount);
    this.index = new ClauseIndex(proof);
    this.scale = proof.weights.includes('hard') ? proof.ceiling : 1n;
  }

  protected onLine(rule: number | string): void {
    if (rule !== 'r' && rule !== 's') throw expected('a line that starts with r or s', rule);
    const { proof, index } = this;
    const weight = this.amount('a flow', 1n) * this.scale;
    if (weight >= WEIGHT_LIMIT) throw new InputError('the flow is too large for a weight');
    const lit = this.literal();
    const rest = this.literals();
    if (rule === 's') {
      proof.split(weight, index.obtain(rest, weight), lit);
    } else {
      const left = index.obtain([...rest, lit], weight);
      proof.resolve(weight, left, index.obtain([...rest, negate(lit)], weight));
    }
  }

  protected onEnd(): void {
    const unpaid = this.index.repay();
    if (unpaid) {
      const clause = unpaid.map(toDimacs).join(' ');
      throw new InputError(`more flow leaves the clause (${clause}) than enters it`);
    }
    this.proof.collectEmptyClauses();
  }
}
