/** The circuits that bound a weighted sum of literals, and the choice among them. */
import { addUp, encodeComparison, estimateAdders } from '../../encodings/adder.js';
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { type Limit, Watchdog } from '../../encodings/watchdog.js';
import { encodeSum, planSum } from '../../encodings/weighted-totalizer.js';
import { least, sumOf } from '../../shared/base/bigints.js';
import type { Fact } from '../../shared/engine/proof-log.js';
import type { Inequality } from '../../shared/problem/inequality.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

export interface Circuit {
  /** Takes any bound up to the ceiling that the circuit was built for. */
  atMost(bound: bigint): Generator<void, Limit, void>;
  /** Only a circuit that can be certified has it. */
  justifyExcess?(bound: bigint, heavy: readonly Lit[]): Fact;
}

const MAX_TOTALIZER_CLAUSES = 3_000_000;
const MAX_WATCHDOG_CLAUSES = 3_000_000;

/** `weights` is by input, and an input counts when it is true. They add up to more than `ceiling`. */
export function buildCircuit(
  sink: ClauseSink,
  weights: ReadonlyMap<Lit, bigint>,
  ceiling: bigint,
  { options: { encoding }, counters }: Context,
): Circuit {
  const totalizer = encoding === 'totalizer' && totalizerFor(sink, weights, ceiling);
  if (totalizer) {
    counters.totalizers++;
    return totalizer;
  }
  if (encoding !== 'adders') {
    const watchdog = new Watchdog(sink, weights);
    const allowed = Math.max(MAX_WATCHDOG_CLAUSES, estimateAdders(savingsOf(weights)));
    if (encoding === 'watchdog' || watchdog.estimateClauses(ceiling) <= allowed) {
      counters.watchdogs++;
      return watchdog;
    }
  }
  counters.adders++;
  return addersFor(sink, weights);
}

function totalizerFor(
  sink: ClauseSink,
  weights: ReadonlyMap<Lit, bigint>,
  ceiling: bigint,
): Circuit | undefined {
  if (ceiling >= 2n ** 52n) return undefined;
  const cap = ceiling + 1n;
  const terms = Array.from(weights, ([lit, weight]) => ({
    lit,
    weight: Number(least(weight, cap)),
  }));
  const plan = planSum(terms, Number(cap), MAX_TOTALIZER_CLAUSES);
  if (!plan) return undefined;
  const sums = encodeSum(sink, plan);
  return {
    *atMost(bound) {
      yield;
      const lasting = sums.filter(({ weight }) => weight > bound).map(({ lit }) => lit ^ 1);
      return { lasting, passing: [] };
    },
  };
}

/** The adders compare from below, so they add up the weight of the false inputs. */
const savingsOf = (weights: ReadonlyMap<Lit, bigint>): Inequality => ({
  inputs: Array.from(weights.keys(), (lit) => lit ^ 1),
  coefficients: [...weights.values()],
  bound: sumOf([...weights.values()]),
});

function addersFor(sink: ClauseSink, weights: ReadonlyMap<Lit, bigint>): Circuit {
  const savings = savingsOf(weights);
  const sum = addUp(sink, savings);
  const comparisons = new Map<bigint, Lit>();
  return {
    *atMost(bound) {
      yield;
      const lit = comparisons.get(bound) ?? encodeComparison(sink, sum, savings.bound - bound);
      comparisons.set(bound, lit);
      return { lasting: [lit], passing: [] };
    },
  };
}
