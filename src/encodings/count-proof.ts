/**
 * Certifies counters in unary, after Vandesande, De Wulf and Bogaerts. Each output is defined by
 * the inputs below it, so a clause between three outputs is the sum of their three definitions.
 */
import { assert } from '../shared/base/assert.js';
import type { Definition, Fact, ProofLog, Terms } from '../shared/engine/proof-log.js';
import type { Lit } from '../shared/problem/literals.js';

/** What one node of a counter counts: how many whole units there are in `terms`. */
export class CountProof {
  private isNonNegative: Fact | undefined;

  private constructor(
    private readonly proof: ProofLog,
    private readonly terms: Terms,
    private readonly unit: bigint,
    private readonly sides: readonly CountProof[] = [],
    /** By the sum that an output stands for. An input is its own output, and needs none. */
    private readonly definitions = new Map<bigint, Definition>(),
  ) {}

  static ofInput(proof: ProofLog, input: Lit): CountProof {
    return new CountProof(proof, new Map([[input, 1n]]), 1n);
  }

  plus(right: CountProof): CountProof {
    assert(this.unit === 1n, 'only the right side of a sum has fractions');
    const terms = new Map(right.terms);
    for (const [lit, weight] of this.terms) {
      terms.set(lit, right.unit * weight + (terms.get(lit) ?? 0n));
    }
    return new CountProof(this.proof, terms, right.unit, [this, right]);
  }

  /** Every second output of this count. */
  halved(): CountProof {
    return new CountProof(this.proof, this.terms, 2n * this.unit, [], this.definitions);
  }

  define(count: number, output: Lit): void {
    const degree = BigInt(count) * this.unit;
    this.definitions.set(degree, this.proof.define(output, this.terms, degree));
  }

  definitionOf(count: number): Definition {
    const definition = this.definitions.get(BigInt(count) * this.unit);
    assert(definition, 'an output is defined before it is used');
    return definition;
  }

  /** Derives that so many on the two sides force the output for their sum. */
  addClause(fromLeft: number, fromRight: number): void {
    const [left, right] = this.sides;
    this.proof.combine([
      [this.definitionOf(fromLeft + fromRight).ifFalse, 1n],
      ...left.reaches(fromLeft, this.unit),
      ...right.reaches(fromRight, 1n),
    ]);
  }

  /** Derives that the output for `count` forces the one before it. */
  addOrder(count: number): void {
    this.proof.combine([
      [this.definitionOf(count).ifTrue, 1n],
      [this.definitionOf(count - 1).ifFalse, 1n],
    ]);
  }

  private reaches(count: number, factor: bigint): [Fact, bigint][] {
    if (count === 0)
      return [[(this.isNonNegative ??= this.proof.addInequality(this.terms, 0n)), factor]];
    return this.terms.size === 1 && this.definitions.size === 0
      ? []
      : [[this.definitionOf(count).ifTrue, factor]];
  }
}
