/**
 * The generalised totalizer of Joshi, Martins and Manquinho: a balanced tree whose nodes have one
 * output for each sum that their inputs can reach. Sums from a cap upwards share one output, and
 * inputs are sorted so that equal weights meet early and keep the sums few.
 */
import { assert } from '../shared/base/assert.js';
import { type Lit, positive } from '../shared/problem/literals.js';
import type { ClauseSink } from './clause-sink.js';

export interface Term {
  readonly lit: Lit;
  readonly weight: number;
}

/** The tree before it has variables, so that its size is known before anything is added. */
export interface SumPlan {
  /** The positive sums that the inputs below can reach, with `cap` for all from `cap` upwards. */
  readonly sums: readonly number[];
  readonly cap: number;
  readonly clauseCount: number;
  readonly source: Lit | readonly [SumPlan, SumPlan];
}

/** Undefined if the encoding would take more than `maxClauses` clauses. */
export function planSum(
  terms: readonly Term[],
  cap: number,
  maxClauses: number,
): SumPlan | undefined {
  const sorted = terms.toSorted((a, b) => a.weight - b.weight);
  assert(sorted.length > 0 && sorted[0].weight > 0 && cap > 0, 'the weights and cap are positive');

  const plan = (start: number, end: number, allowance: number): SumPlan | undefined => {
    if (end - start === 1) {
      const { lit, weight } = sorted[start];
      return { sums: [Math.min(weight, cap)], cap, clauseCount: 0, source: lit };
    }
    const middle = (start + end) >> 1;
    const left = plan(start, middle, allowance);
    const right = left && plan(middle, end, allowance - left.clauseCount);
    if (!right) return undefined;

    const pairs = (left.sums.length + 1) * (right.sums.length + 1) - 1;
    const clauseCount = left.clauseCount + right.clauseCount + pairs;
    if (clauseCount > allowance) return undefined;
    const sums = new Set([...left.sums, ...right.sums]);
    for (const a of left.sums) for (const b of right.sums) sums.add(Math.min(a + b, cap));
    return { sums: [...sums], cap, clauseCount, source: [left, right] };
  };
  return plan(0, sorted.length, maxClauses);
}

/**
 * Returns an output for each of the plan's sums. Unit propagation sets the one for the weight of
 * the true inputs, so falsifying all from b upwards keeps that weight below b, for any b up to the
 * cap. The clauses themselves rule out no assignment of the inputs.
 */
export function encodeSum(sink: ClauseSink, { sums, cap, source }: SumPlan): Term[] {
  if (typeof source === 'number') return [{ lit: source, weight: sums[0] }];
  const [left, right] = source.map((child) => encodeSum(sink, child));
  const outputs = new Map(sums.map((sum) => [sum, positive(sink.newVar())]));
  const outputFor = (sum: number): Lit => outputs.get(Math.min(sum, cap))!;

  for (const { lit, weight } of [...left, ...right]) sink.addClause([lit ^ 1, outputFor(weight)]);
  for (const a of left) {
    for (const b of right) sink.addClause([a.lit ^ 1, b.lit ^ 1, outputFor(a.weight + b.weight)]);
  }
  return Array.from(outputs, ([weight, lit]) => ({ lit, weight }));
}
