/**
 * Turns a bound that was refuted under a watchdog into a bound on its sum. That takes the tares to
 * be what the bound needs, and they can have one value only. So the proof leaves them open, and
 * fixes them for the highest refuted bound when it ends.
 */
import type { Fact, ProofLog } from '../shared/engine/proof-log.js';
import type { Lit } from '../shared/problem/literals.js';
import type { CountProof } from './count-proof.js';

export class TareProof {
  private readonly choosers: ((value: boolean) => void)[];

  constructor(
    private readonly proof: ProofLog,
    private readonly tares: readonly Lit[],
  ) {
    this.choosers = tares.map((tare) => proof.leaveOpen(tare));
  }

  /**
   * The fact that the sum is above `bound`. With the tares set for that bound, propagation must
   * show that `top` overflows into `output`, or that one of the `heavy` inputs is true.
   */
  exceeds(bound: bigint, top: CountProof, output: Lit, heavy: readonly Lit[]): Fact {
    const { proof, tares } = this;
    const place = 1n << BigInt(tares.length);
    const overflow = bound / place + 1n;
    const tare = overflow * place - 1n - bound;
    this.choosers.forEach((choose, column) => choose(((tare >> BigInt(column)) & 1n) === 1n));
    const unset = new Map(tares.map((lit, column) => [lit ^ 1, 1n << BigInt(column)]));
    return proof.combine([
      [top.definitionOf(Number(overflow)).ifTrue, 1n],
      [proof.addInequality(unset, place - 1n - tare), 1n],
      [proof.addClause([output, ...heavy]), overflow * place],
    ]);
  }
}
