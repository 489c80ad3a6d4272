/**
 * The order encoding of Tamura, Taga, Kitagawa and Banbara: a literal for each "x >= k". Unit
 * propagation then keeps the bounds of a short sum of integers tight, which it cannot do on their
 * bits. Its size is the product of all ranges but the widest, so long or wide sums stay in binary.
 */
import { assert } from '../shared/base/assert.js';
import type { Integer } from '../shared/problem/integer.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';
import { type Comparison, rangeOf, reachOf, type Term } from '../shared/problem/sum.js';
import type { ClauseSink } from './clause-sink.js';

export const MOST_ORDERED_VALUES = 2048;
export const MOST_ORDER_CLAUSES = 2048;

/** A term, less its least value: `step` for each of `rungs` that is true. Each implies the last. */
interface Ladder {
  readonly step: number;
  readonly rungs: readonly Lit[];
}

const valueCountOf = ({ operand }: Term): number => {
  const { min, max } = rangeOf(operand);
  return Number(max - min) + 1;
};

export function suitsOrder({ terms }: Comparison): boolean {
  const counts = terms.map(valueCountOf).sort((a, b) => a - b);
  const widest = counts.pop()!;
  const { least, most } = reachOf(terms);
  return (
    widest <= MOST_ORDERED_VALUES &&
    counts.reduce((product, count) => product * count, 1) <= MOST_ORDER_CLAUSES &&
    most - least <= Number.MAX_SAFE_INTEGER
  );
}

/** Gives each integer its literals once, at its first use. */
export class OrderEncoder {
  private readonly rungs = new Map<Integer, { rising: Lit[]; falling: Lit[] }>();

  constructor(private readonly sink: ClauseSink) {}

  /** Adds clauses that can be satisfied exactly when the comparison or one of `unless` holds. */
  encode(comparison: Comparison, unless: readonly Lit[]): void {
    assert(suitsOrder(comparison), 'the comparison is small enough');
    const ladders = comparison.terms
      .map((term) => this.ladderOf(term))
      .sort((a, b) => a.rungs.length - b.rungs.length);
    const reachFrom = ladders.map((_, first) =>
      ladders.slice(first).reduce((reach, { step, rungs }) => reach + step * rungs.length, 0),
    );
    const clause = [...unless];

    /** Unless `clause` holds, the ladders from `index` on must make up what is `missing`. */
    const require = (index: number, missing: number): void => {
      assert(missing > 0 && missing <= reachFrom[index], 'the rest can both hold and fail');
      const { step, rungs } = ladders[index];
      const rest = reachFrom[index + 1] ?? 0;
      // With fewer rungs than this, the other ladders cannot make up for it.
      const fewest = missing > rest ? dividedUp(missing - rest, step) : 0;
      if (fewest > 0) this.sink.addClause([...clause, rungs[fewest - 1]]);
      for (let count = fewest; count <= rungs.length && count * step < missing; count++) {
        if (count < rungs.length) clause.push(rungs[count]);
        require(index + 1, missing - count * step);
        if (count < rungs.length) clause.pop();
      }
    };
    require(0, Number(comparison.bound - reachOf(comparison.terms).least));
  }

  private ladderOf({ coefficient, operand }: Term): Ladder {
    const step = Math.abs(Number(coefficient));
    if (typeof operand === 'number') {
      assert(coefficient > 0n, "a literal's coefficient is positive");
      return { step, rungs: [operand] };
    }
    if (!this.rungs.has(operand)) {
      const rising = this.defineRungs(operand);
      this.rungs.set(operand, { rising, falling: rising.map(negate).reverse() });
    }
    return { step, rungs: this.rungs.get(operand)![coefficient > 0n ? 'rising' : 'falling'] };
  }

  /** Rung `i` is true exactly when the integer is more than `i` above its least value. */
  private defineRungs({ min, max, bits }: Integer): Lit[] {
    const { sink } = this;
    const rungs = Array.from({ length: Number(max - min) }, () => positive(sink.newVar()));
    for (let i = 1; i < rungs.length; i++) sink.addClause([negate(rungs[i]), rungs[i - 1]]);
    bits.forEach((bit, place) => {
      // A bit keeps its value over a run of this length.
      const run = 1 << place;
      for (let start = 0; start <= rungs.length; start += run) {
        const clause = [start & run ? positive(bit) : negate(positive(bit))];
        if (start > 0) clause.push(negate(rungs[start - 1]));
        if (start + run <= rungs.length) clause.push(rungs[start + run - 1]);
        sink.addClause(clause);
      }
    });
    return rungs;
  }
}

/** Exact for all safe integers, which rounding the quotient up is not. */
function dividedUp(dividend: number, divisor: number): number {
  const remainder = dividend % divisor;
  return (dividend - remainder) / divisor + (remainder > 0 ? 1 : 0);
}
