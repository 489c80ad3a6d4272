/**
 * Soft clauses heavy enough to be hard. If a model, the witness, satisfies a soft clause and costs
 * no more than its weight, then no better model falsifies that clause. Weights alone prove nothing,
 * since the heavy clauses may contradict each other.
 */
import {
  type Assignment,
  type Lit,
  negative,
  NO_LIT,
  positive,
} from '../shared/problem/literals.js';
import type { ClauseStore } from './store.js';
import { Propagator } from './units.js';
import type { Sliced } from './work.js';

/** The binary logarithm of a weight, as a double, is at most 64. */
const MAGNITUDES = 65;

/** Hardens what it can, and returns the witness if it found one. */
export function* hardenHeavyClauses(store: ClauseStore): Sliced<Assignment | undefined> {
  const thresholds = yield* dominantWeights(store);
  const limit = store.work.budget();
  for (const threshold of thresholds) {
    const isTrue = yield* satisfyGreedily(store, threshold, limit);
    if (isTrue) return yield* hardenAgainst(store, isTrue);
  }
  return undefined;
}

/**
 * The weights, in rising order, that match or exceed all lighter soft clauses together: only there
 * is a greedy model likely to be cheap enough. Weights are grouped by magnitude to spare a sort.
 */
function* dominantWeights(store: ClauseStore): Sliced<number[]> {
  const sums = new Float64Array(MAGNITUDES);
  const lightest = new Float64Array(MAGNITUDES).fill(Infinity);
  yield* store.work.range(store.softStart, store.softEnd, (clause) => {
    const weight = Number(store.weights[clause]);
    const magnitude = Math.floor(Math.log2(weight));
    sums[magnitude] += weight;
    lightest[magnitude] = Math.min(lightest[magnitude], weight);
  });
  const thresholds: number[] = [];
  let lighter = 0;
  sums.forEach((sum, magnitude) => {
    if (sum > 0 && lighter > 0 && lightest[magnitude] >= lighter)
      thresholds.push(lightest[magnitude]);
    lighter += sum;
  });
  return thresholds;
}

/**
 * Looks for a model of the hard clauses and the soft ones from `threshold` up, and returns its
 * values by literal. It may flip its latest decision, and gives up where that is not enough.
 */
function* satisfyGreedily(
  store: ClauseStore,
  threshold: number,
  limit: number,
): Sliced<Uint8Array | undefined> {
  const { work, sizes, weights } = store;
  if (work.ticks >= limit) return undefined;
  const binds = store.isHard.slice();
  const propagator = new Propagator(store, binds);
  yield* work.each(store.units, (clause) => propagator.force(clause));
  yield* work.range(store.softStart, store.softEnd, (clause) => {
    if (Number(weights[clause]) < threshold) return;
    binds[clause] = 1;
    if (sizes[clause] === 1) propagator.force(clause);
  });

  // The suggestions: a literal for each light clause, then false for each variable.
  const { isTrue, trail } = propagator;
  const suggestionCount = store.softEnd + store.varCount;
  const suggest = (index: number): Lit => {
    if (index < store.softEnd) return binds[index] ? NO_LIT : freeLiteral(store, index, isTrue);
    const lit = negative(index - store.softEnd);
    return isTrue[lit] || isTrue[lit ^ 1] ? NO_LIT : lit;
  };

  let next = store.softStart;
  let decision = NO_LIT;
  let decidedAt = 0;
  let isComplete = false;
  const step = (): boolean => {
    if (propagator.inConflict) {
      if (decision === NO_LIT) return false;
      propagator.undo(decidedAt);
      propagator.assign(decision ^ 1);
      decision = NO_LIT;
    } else if (!propagator.step()) {
      isComplete = next === suggestionCount;
      if (isComplete) return false;
      decidedAt = trail.length;
      decision = suggest(next++);
      if (decision !== NO_LIT) propagator.assign(decision);
    }
    return true;
  };
  // One descent is linear, so it may always finish if it has little to undo.
  yield* work.repeat(step, limit + 2 * (store.lits.length + suggestionCount));
  return isComplete ? isTrue : undefined;
}

/** An unassigned literal of `clause`; none if the clause is already true or false. */
function freeLiteral(store: ClauseStore, clause: number, isTrue: Uint8Array): Lit {
  if (isSatisfied(store, clause, isTrue)) return NO_LIT;
  const { lits, starts, sizes } = store;
  for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
    if (!isTrue[lits[at] ^ 1]) return lits[at];
  }
  return NO_LIT;
}

function isSatisfied(
  { lits, starts, sizes }: ClauseStore,
  clause: number,
  isTrue: Uint8Array,
): boolean {
  for (let at = starts[clause], end = at + sizes[clause]; at < end; at++) {
    if (isTrue[lits[at]]) return true;
  }
  return false;
}

function* hardenAgainst(store: ClauseStore, isTrue: Uint8Array): Sliced<Assignment> {
  const { work, weights, softStart, softEnd } = store;
  let cost = 0n;
  yield* work.range(softStart, softEnd, (clause) => {
    if (!isSatisfied(store, clause, isTrue)) cost += weights[clause];
  });
  yield* work.range(softStart, softEnd, (clause) => {
    if (weights[clause] < cost || !isSatisfied(store, clause, isTrue)) return;
    store.harden(clause);
    store.counters.hardened++;
  });
  const witness = new Uint8Array(store.varCount);
  yield* work.range(0, store.varCount, (variable) => {
    witness[variable] = isTrue[positive(variable)];
  });
  return witness;
}
