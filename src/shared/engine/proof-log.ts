/** What a search tells a pseudo-Boolean proof, in the literals and the weights of its problem. */
import type { Lit } from '../problem/literals.js';

/** A constraint that the proof has derived. */
export type Fact = number;

/** A sum: the weight of each literal that is true. No variable repeats. */
export type Terms = ReadonlyMap<Lit, bigint>;

export interface Definition {
  /** The output implies that the sum reaches the degree. */
  readonly ifTrue: Fact;
  /** Its negation implies that the sum does not. */
  readonly ifFalse: Fact;
}

export interface ProofLog {
  /** A clause that follows by unit propagation. */
  addClause(lits: ArrayLike<Lit>): Fact;
  /** The same for a clause that `forget` may name later. */
  learn(lits: ArrayLike<Lit>): void;
  forget(lits: ArrayLike<Lit>): void;
  /** That `terms` reach `degree` follows by unit propagation. */
  addInequality(terms: Terms, degree: bigint): Fact;
  /** A new variable's literal is true just when `terms` reach `degree`, which they can. */
  define(output: Lit, terms: Terms, degree: bigint): Definition;
  /** The clause of a soft clause's `selector` and the negation of its `lit`, before any learning. */
  tieSelector(selector: Lit, lit: Lit): void;
  /** A new variable's literal has had one value all along, which the result may still choose. */
  leaveOpen(lit: Lit): (value: boolean) => void;
  /** The sum of multiples of facts, divided and rounded up. Without a divisor it is saturated. */
  combine(multiples: Iterable<readonly [Fact, bigint]>, divisor?: bigint): Fact;
  discard(facts: readonly Fact[]): void;

  /**
   * The lower bound rests on `weight` times this fact, from now until it is withdrawn. All such
   * multiples must add up to: the cost is at least that bound, plus the false soft literals.
   */
  pay(fact: Fact, weight: bigint): void;
  withdraw(fact: Fact): void;
  /** Derives that the false soft literals weigh less than the gap up to the best model. */
  deriveGap(): void;
  /** That, plus these facts by their weights. */
  addToGap(weights: ReadonlyMap<Fact, bigint>): Fact;
  /** `lit` follows from the gap by unit propagation. */
  harden(lit: Lit): void;
  /** Makes the payments that only the final bound may rest on. */
  beforeConclusion: (() => void) | undefined;
}
