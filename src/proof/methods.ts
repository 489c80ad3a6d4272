/** Which builders run for each method, and in what order. */
import { greatest } from '../shared/base/bigints.js';
import { InputError } from '../shared/base/errors.js';
import type { Steps } from '../shared/base/turns.js';
import { proveByRefutations } from './adapt/refuting.js';
import type { ProofMethod } from './api.js';
import { BranchingProver } from './branching/search.js';
import type { Verdict } from './checker/format.js';
import { Derivation } from './derivation.js';
import { countPigeons } from './pigeonhole.js';
import { proveBySaturation } from './saturation.js';
import { refuteInFewestSteps } from './shortest/search.js';

/** `auto` turns to branching once refutations have cost this much, plus so much for each literal. */
const REFUTATION_BUDGET = 10_000_000;
const BUDGET_PER_LITERAL = 100;
/**
 * It also does so once compensation has made the soft clauses this long, for each literal of the
 * input. Hard clauses allow more, since they are where learning beats branching.
 */
const GROWTH_PER_SOFT_LITERAL = 4;
const GROWTH_PER_HARD_LITERAL = 30;

export interface Output {
  write(text: string): void;
  /** Drops what has been written. */
  restart(): void;
}

export class Prover {
  /** The refutations that `auto` gave up on, whose bound may still be the best at a time limit. */
  private fallback: Derivation | undefined;
  /** Their text, for the output to go back to. */
  private readonly held: string[] = [];
  private branching: BranchingProver | undefined;

  constructor(
    public proof: Derivation,
    private readonly method: ProofMethod,
    private readonly output: Output,
  ) {
    proof.output = (text) => {
      output.write(text);
      if (method === 'auto') this.held.push(text);
    };
  }

  /** What stopping now would prove at least. */
  get lowerBound(): bigint {
    return greatest(this.fallback?.bound ?? 0n, this.branching?.rootBound ?? this.proof.bound);
  }

  /** The part that needs no model. It comes first, as the portfolio cannot count pigeons. */
  *prepare(): Steps {
    const { method, proof } = this;
    if (method !== 'auto' && method !== 'pigeonhole') return;
    if ((yield* proof.attempt(countPigeons(proof))) || method === 'auto') return;
    throw new InputError('the formula is not one of more pigeons than holes');
  }

  *run(): Steps {
    const { method, proof } = this;
    switch (method) {
      case 'auto':
        return yield* this.proveByAnyMeans();
      case 'branch':
        return yield* this.branch();
      case 'saturation':
        return yield* proveBySaturation(proof);
      case 'shortest':
        return yield* refuteInFewestSteps(proof);
      case 'pigeonhole':
        return void (yield* proveByRefutations(proof));
      default:
        return void (yield* proveByRefutations(proof, method));
    }
  }

  /** Says whether going on with `run` for a moment would give a better bound than stopping here. */
  windUp(): boolean {
    if (this.branching) this.branching.isWindingUp = true;
    return this.branching !== undefined;
  }

  /** Ends the proof, whether or not `run` has come to its end. */
  finish(): Verdict & { counters: Record<string, number> } {
    const { proof, fallback, output } = this;
    const verdict = proof.finish();
    if (!fallback || fallback.bound <= verdict.lowerBound) {
      return { ...verdict, counters: proof.counters };
    }
    output.restart();
    for (const text of this.held) output.write(text);
    fallback.output = proof.output;
    if (proof.model) fallback.offerModel(proof.model);
    return { ...fallback.finish(), counters: fallback.counters };
  }

  private *proveByAnyMeans(): Steps {
    const { proof, output } = this;
    if (yield* refuteWhileCheap(proof)) return;
    this.fallback = proof;
    output.restart();
    this.proof = new Derivation(proof.formula);
    this.proof.output = (text) => output.write(text);
    if (proof.model) this.proof.offerModel(proof.model);
    yield* this.branch();
  }

  private branch(): Steps {
    this.branching = new BranchingProver(this.proof);
    return this.branching.run();
  }
}

/** Returns whether refutations closed the proof within their budget. */
function* refuteWhileCheap(proof: Derivation): Steps<boolean> {
  const softLiterals = softSize(proof);
  const sizeLimit =
    GROWTH_PER_SOFT_LITERAL * softLiterals +
    GROWTH_PER_HARD_LITERAL * (proof.literalCount - softLiterals);
  const budget = REFUTATION_BUDGET + BUDGET_PER_LITERAL * proof.literalCount;
  const refuting = proveByRefutations(proof, undefined, () => softSize(proof) > sizeLimit);
  // Without a model, the work is to refute hard clauses, at which nothing here beats learning.
  while (!refuting.next().done && (!proof.model || proof.effort <= budget)) yield;
  proof.abandonAttempts();
  return proof.isClosed;
}

const softSize = ({ clauses, weights }: Derivation): number =>
  clauses.reduce(
    (size, { length }, id) => (weights[id] === 'hard' || weights[id] === 0n ? size : size + length),
    0,
  );
