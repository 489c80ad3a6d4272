/**
 * Justifies each rewriting of the objective by cutting planes, as Berg, Bogaerts, Nordström, Oertel
 * and Vandesande do. Each core pays with one fact, which grows with its totalizer.
 */
import type { CountProof } from '../../encodings/count-proof.js';
import type { Fact, ProofLog } from '../../shared/engine/proof-log.js';
import type { Lit } from '../../shared/problem/literals.js';

/** The fact says that one of `lits` is false. */
export function payForCore(proof: ProofLog, lits: readonly Lit[], weight: bigint): Fact {
  const fact = proof.addClause(lits.map((lit) => lit ^ 1));
  proof.pay(fact, weight);
  return fact;
}

/**
 * The fact says that a core has a false literal, and one more for each true output from 2 up to
 * `count`. It replaces `earlier`, which said so up to the output before.
 */
export function payForCount(
  proof: ProofLog,
  counted: CountProof,
  count: number,
  earlier: Fact,
  weight: bigint,
): Fact {
  const { ifTrue } = counted.definitionOf(count);
  const fact = proof.combine(
    [
      [earlier, BigInt(count - 1)],
      [ifTrue, 1n],
    ],
    BigInt(count),
  );
  proof.withdraw(earlier);
  proof.pay(fact, weight);
  if (count > 2) counted.addOrder(count);
  return fact;
}
