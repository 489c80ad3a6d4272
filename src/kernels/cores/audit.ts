/**
 * Holds each step of a reformulation against the witness, in the checked build. The witness is
 * extended as variables are added: each takes the value of what it stands for.
 */
import { assert } from '../../shared/base/assert.js';
import type { Witness } from '../../shared/board/witness.js';
import type { Lit } from '../../shared/problem/literals.js';

export class Audit {
  /** By variable; undefined for one that no clause has defined yet. */
  private readonly values: (number | undefined)[];
  /** What the witness costs beyond the soft literals: cores not relaxed, and counts not built. */
  private deferred = 0n;

  constructor(private readonly witness: Witness) {
    this.values = [...witness.values];
  }

  /** A clause defines its newest variable, whose literal is true only if some clause needs that. */
  define(clause: readonly Lit[]): void {
    const defined = clause.reduce((a, b) => Math.max(a, b));
    this.values[defined >> 1] ??= defined & 1;
    if (this.falseCount(clause) === clause.length) this.values[defined >> 1] = 1 - (defined & 1);
  }

  checkCore(lits: readonly Lit[], weight: bigint): void {
    const falseCount = this.falseCount(lits);
    this.expect(falseCount > 0, 'the witness breaks a literal of each core');
    this.deferred += weight * BigInt(falseCount - 1);
  }

  /** A new soft literal takes over part of what a core deferred. */
  checkRelaxation(lit: Lit, weight: bigint): void {
    this.deferred -= weight * BigInt(this.falseCount([lit]));
    this.expect(this.deferred >= 0n, 'a relaxation charges no more than its core deferred');
  }

  checkAtMostOne(group: readonly Lit[]): void {
    this.expect(this.falseCount(group) >= group.length - 1, 'at most one of a group holds');
  }

  checkHardened(lit: Lit): void {
    this.expect(this.falseCount([lit]) === 0, 'the witness keeps each hardened literal');
  }

  checkCost(lower: bigint, weights: ReadonlyMap<Lit, bigint>): void {
    let cost = lower + this.deferred;
    for (const [lit, weight] of weights) cost += weight * BigInt(this.falseCount([lit]));
    this.expect(cost === this.witness.cost, 'a reformulation keeps the cost of the witness');
  }

  checkComplete(): void {
    this.expect(this.deferred === 0n, 'a finished reformulation defers no cost');
  }

  private falseCount(lits: readonly Lit[]): number {
    return lits.filter((lit) => this.values[lit >> 1] === (lit & 1)).length;
  }

  private expect(condition: boolean, invariant: string): void {
    assert(condition || !this.witness.isBinding, invariant);
  }
}
