/** Raises the bound by one refutation after another, until the rest of the formula has a model. */
import { greatest } from '../../shared/base/bigints.js';
import type { Steps } from '../../shared/base/turns.js';
import type { Weight } from '../checker/weights.js';
import { ClauseIndex } from '../clause-index.js';
import type { Derivation } from '../derivation.js';
import { adaptCrossingFree } from './crossing-free.js';
import { refute } from './oracle.js';
import { adaptReadOnce } from './read-once.js';
import { deriveHardLines, Refutation } from './refutation.js';
import { adaptBySplits } from './split.js';
import { adaptBySubstitutes } from './substitute.js';

const ADAPTERS = {
  'read-once': { adapt: adaptReadOnce, counter: 'readOnceRefutations' },
  'crossing-free': { adapt: adaptCrossingFree, counter: 'crossingFreeRefutations' },
  substitute: { adapt: adaptBySubstitutes, counter: 'substitutedRefutations' },
  split: { adapt: adaptBySplits, counter: 'splitRefutations' },
};
export type Adaptation = keyof typeof ADAPTERS;

/** What each of the methods that can explode may spend on a refutation, the first time round. */
const FIRST_BUDGET = 50_000;

/** Returns whether it closed the proof, which it fails to do only if `isHopeless` says so. */
export function* proveByRefutations(
  proof: Derivation,
  forced?: Adaptation,
  isHopeless: () => boolean = () => false,
): Steps<boolean> {
  const index = new ClauseIndex(proof);
  proof.collectEmptyClauses();
  // Heavy clauses come first, so that a refutation is not worth only the lightest weight of all.
  let threshold: Weight = proof.model ? thresholdBelow(proof, 'hard') : 'hard';
  while (!proof.isClosed) {
    if (isHopeless()) return false;
    const found: Refutation | Uint8Array = yield* refute(proof, threshold);
    if (found instanceof Refutation) {
      yield* adaptRefutation(proof, found, forced);
      index.update();
    } else {
      proof.offerModel(found);
      threshold = thresholdBelow(proof, threshold);
    }
    yield;
  }
  return true;
}

/** Half of the heaviest soft weight under `limit`. */
function thresholdBelow({ weights }: Derivation, limit: Weight): bigint {
  let heaviest = 1n;
  for (const weight of weights) {
    if (weight === 'hard' || (limit !== 'hard' && weight >= limit)) continue;
    heaviest = greatest(heaviest, weight);
  }
  return (heaviest + 1n) / 2n;
}

/** Adds the refutation's lightest weight to the bound, by `forced` if that applies. */
export function* adaptRefutation(proof: Derivation, whole: Refutation, forced?: Adaptation): Steps {
  const refutation = yield* deriveHardLines(proof, whole);
  const weight = proof.lightest(refutation.leaves.map(({ id }) => id));

  function* apply(method: Adaptation): Steps<boolean> {
    const { adapt, counter } = ADAPTERS[method];
    const empty = yield* adapt(proof, refutation, weight);
    if (empty === undefined) return false;
    proof.collect(empty);
    proof.count(counter);
    return true;
  }

  function* lengthBy(method: Adaptation, budget: number): Steps<number> {
    let length = Infinity;
    function* measure(): Steps<boolean> {
      if (yield* apply(method)) length = proof.steps;
      return false;
    }
    yield* proof.attempt(measure(), budget);
    return length;
  }

  if (yield* proof.attempt(apply(forced ?? 'read-once'))) return;
  const carried = yield* lengthBy('crossing-free', Infinity);
  const method = carried < Infinity ? 'crossing-free' : 'substitute';
  for (let budget = FIRST_BUDGET; ; budget *= 4) {
    const length = carried < Infinity ? carried : yield* lengthBy(method, budget);
    const bySplits = yield* lengthBy('split', budget);
    if (Math.min(length, bySplits) === Infinity) continue;
    return void (yield* apply(bySplits < length ? 'split' : method));
  }
}
