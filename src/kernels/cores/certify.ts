/**
 * Justifies each rewriting of the objective by cutting planes, as Berg, Bogaerts, Nordström, Oertel
 * and Vandesande do. Each core, and each group of which at most one holds, pays with one fact.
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

/** Follows `mergeAtMostOne` through a group whose members exclude each other by propagation. */
export class AtMostOneProof {
  private readonly weights: bigint[];
  /** At most one of the first `size` members holds. */
  private atMostOne: Fact | undefined;
  private size = 1;

  constructor(
    private readonly proof: ProofLog,
    private readonly group: readonly Lit[],
    weightOf: (lit: Lit) => bigint,
  ) {
    this.weights = [...group.map(weightOf), 0n];
  }

  /** Pays for a drop in weight. `selector` stands for `lits`, which end at the member before it. */
  payForDrop(selector: Lit, lits: readonly Lit[]): void {
    const { proof, group, weights } = this;
    proof.define(selector, new Map(lits.map((lit) => [lit, 1n])), 1n);
    while (group[this.size - 1] !== lits.at(-1)) this.addMember();
    const size = BigInt(this.size);
    const terms = new Map(group.slice(0, this.size).map((lit) => [lit ^ 1, 1n]));
    const allFalseWithout = proof.addInequality(terms.set(selector, size), size);
    const fact = proof.combine(
      [
        [this.atMostOne!, size - 1n],
        [allFalseWithout, 1n],
      ],
      size,
    );
    proof.discard([allFalseWithout]);
    proof.pay(fact, weights[this.size - 1] - weights[this.size]);
  }

  private addMember(): void {
    const { proof, group, atMostOne, size } = this;
    const pairs = group.slice(0, size).map((lit) => proof.addClause([lit ^ 1, group[size] ^ 1]));
    const multiples = pairs.map((pair): [Fact, bigint] => [pair, 1n]);
    if (atMostOne !== undefined) multiples.push([atMostOne, BigInt(size - 1)]);
    this.atMostOne = proof.combine(multiples, BigInt(size));
    proof.discard(multiples.map(([fact]) => fact));
    this.size++;
  }
}
