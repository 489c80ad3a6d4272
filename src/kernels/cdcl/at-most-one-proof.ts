/** Justifies the merging of soft literals that exclude each other by unit propagation. */
import type { Fact, ProofLog } from '../../shared/engine/proof-log.js';
import type { Lit } from '../../shared/problem/literals.js';

export class AtMostOneProof {
  /** At most one of the first `size` members holds. */
  private atMostOne: Fact | undefined;
  private size = 1;

  constructor(
    private readonly proof: ProofLog,
    private readonly group: readonly Lit[],
  ) {}

  /**
   * Pays with the fact that the first `size` members have a false one less than their number, and
   * one more unless `selector` holds. That stands for `lits`, and through them for those members.
   */
  pay(size: number, selector: Lit, lits: readonly Lit[], weight: bigint): void {
    const { proof, group } = this;
    proof.define(selector, new Map(lits.map((lit) => [lit, 1n])), 1n);
    while (this.size < size) this.addMember();
    const count = BigInt(size);
    const terms = new Map(group.slice(0, size).map((lit) => [lit ^ 1, 1n]));
    const allFalseWithout = proof.addInequality(terms.set(selector, count), count);
    const multiples = new Map([[allFalseWithout, 1n]]).set(this.atMostOne!, count - 1n);
    proof.pay(proof.combine(multiples, count), weight);
    proof.discard([allFalseWithout]);
  }

  private addMember(): void {
    const { proof, group, atMostOne, size } = this;
    const pairs = group.slice(0, size).map((lit) => proof.addClause([lit ^ 1, group[size] ^ 1]));
    const multiples = new Map(pairs.map((pair) => [pair, 1n]));
    if (atMostOne !== undefined) multiples.set(atMostOne, BigInt(size - 1));
    this.atMostOne = proof.combine(multiples, BigInt(size));
    proof.discard([...multiples.keys()]);
    this.size++;
  }
}
