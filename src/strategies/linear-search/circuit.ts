/** The circuits that bound a weighted sum of literals, and the choice among them. */
import { addUp, encodeComparison, estimateAdders } from '../../encodings/adder.js';
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { type Limit, Watchdog } from '../../encodings/watchdog.js';
import { encodeSum, planSum } from '../../encodings/weighted-totalizer.js';
import { findAtMostOnes } from '../../kernels/cdcl/at-most-one.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import type { Slices } from '../../kernels/cores/setup.js';
import { least, sumOf } from '../../shared/base/bigints.js';
import type { Fact } from '../../shared/engine/proof-log.js';
import type { Inequality } from '../../shared/problem/inequality.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';

export interface Circuit {
  /** Takes any bound up to the ceiling that the circuit was built for. */
  atMost(bound: bigint): Slices<Limit>;
  /** Only a circuit that can be certified has it. */
  justifyExcess?(bound: bigint, heavy: readonly Lit[]): Fact;
}

const MAX_CLAUSES = 3_000_000;

/** `weights` is by input, and an input counts when it is true. They add up to more than `ceiling`. */
export function* buildCircuit(
  solver: Solver,
  weights: ReadonlyMap<Lit, bigint>,
  ceiling: bigint,
  { options, counters, random }: Context,
): Slices<Circuit> {
  const { encoding } = options;
  if (encoding !== 'adders') {
    const groups = options.exclusiveCosts ? yield* findAtMostOnes(solver, weights, random) : [];
    const watchdog = new Watchdog(solver, weights, ceiling, groups);
    const size = watchdog.estimateClauses();
    // A totalizer propagates all that the bound implies. Without weights, so does the watchdog.
    const worth = new Set(weights.values()).size > 1 ? Math.min(size, MAX_CLAUSES) : -1;
    const allowed = { auto: worth, totalizer: MAX_CLAUSES, watchdog: -1 };
    const totalizer = totalizerFor(solver, weights, ceiling, allowed[encoding]);
    if (totalizer) {
      counters.totalizers++;
      return totalizer;
    }
    const fits = size <= Math.max(MAX_CLAUSES, estimateAdders(savingsOf(weights)));
    if (fits || encoding === 'watchdog') {
      counters.watchdogs++;
      counters.exclusiveGroups += groups.length;
      return watchdog;
    }
  }
  counters.adders++;
  return addersFor(solver, weights);
}

function totalizerFor(
  sink: ClauseSink,
  weights: ReadonlyMap<Lit, bigint>,
  ceiling: bigint,
  maxClauses: number,
): Circuit | undefined {
  if (ceiling >= 2n ** 52n || maxClauses < 0) return undefined;
  const cap = ceiling + 1n;
  const inputs = [...weights].sort(([a], [b]) => a - b);
  const terms = inputs.map(([lit, weight]) => ({ lit, weight: Number(least(weight, cap)) }));
  const plan = planSum(terms, Number(cap), maxClauses);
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
