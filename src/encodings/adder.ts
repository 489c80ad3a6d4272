/**
 * A linear inequality as a network of adders and a comparison, after Warners, and Eén and
 * Sörensson. It propagates poorly, but its size is linear in the digits of the coefficients.
 */
import { assert } from '../shared/base/assert.js';
import { type Inequality, isOpen } from '../shared/problem/inequality.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';
import type { ClauseSink } from './clause-sink.js';

const CLAUSES_PER_FULL_ADDER = 14;

/** The lowest first. */
const bitsOf = (value: bigint): boolean[] =>
  [...value.toString(2)].reverse().map((digit) => digit === '1');

/** Each full adder takes three bits and gives two, so there is about one for each bit that is set. */
export const estimateAdders = ({ coefficients }: Inequality): number =>
  CLAUSES_PER_FULL_ADDER *
  coefficients.reduce((count, value) => count + value.toString(2).replaceAll('0', '').length, 0);

/** Returns a literal that implies the inequality, and can be true whenever that holds. */
export function encodeAdders(sink: ClauseSink, inequality: Inequality): Lit {
  assert(isOpen(inequality), 'the inequality is normalised, and can both hold and fail');
  return encodeComparison(sink, addUp(sink, inequality), inequality.bound);
}

/** A literal that implies that a `sum` from `addUp` reaches a positive `bound`. */
export function encodeComparison(sink: ClauseSink, sum: readonly Lit[][], bound: bigint): Lit {
  const wanted = bitsOf(bound);
  /** Implies that the bits so far reach those of the bound; undefined while they must. */
  let reaches: Lit | undefined;
  for (let place = 0; place < Math.max(sum.length, wanted.length); place++) {
    if (!wanted[place] && reaches === undefined) continue;
    const next = positive(sink.newVar());
    const bit = sum[place] ?? [];
    const below = reaches === undefined ? [] : [reaches];
    sink.addClause([negate(next), ...bit, ...(wanted[place] ? [] : below)]);
    if (wanted[place] && reaches !== undefined) sink.addClause([negate(next), reaches]);
    reaches = next;
  }
  return reaches!;
}

/** By place, the literal for that bit of the sum, or none if it is always 0. */
export function addUp(sink: ClauseSink, { inputs, coefficients }: Inequality): Lit[][] {
  const columns: Lit[][] = [];
  coefficients.forEach((coefficient, i) =>
    bitsOf(coefficient).forEach((isSet, place) => {
      columns[place] ??= [];
      if (isSet) columns[place].push(inputs[i]);
    }),
  );
  for (let place = 0; place < columns.length; place++) {
    // A queue, so that the adders form a balanced tree.
    const column = columns[place];
    let head = 0;
    while (column.length - head > 1) {
      const bits = column.slice(head, head + 3);
      head += bits.length;
      column.push(defineParity(sink, bits));
      (columns[place + 1] ??= []).push(defineCarry(sink, bits));
    }
    columns[place] = column.slice(head);
  }
  return columns;
}

/** Makes `output` true exactly when an odd number of the few `inputs` are. */
export function defineParity(
  sink: ClauseSink,
  inputs: readonly Lit[],
  output = positive(sink.newVar()),
): Lit {
  assert(inputs.length === 2 || inputs.length === 3, 'a parity has two or three inputs');
  for (let pattern = 0; pattern < 1 << inputs.length; pattern++) {
    const values = inputs.map((_, i) => (pattern >> i) & 1);
    const isOdd = values.reduce((a, b) => a ^ b);
    sink.addClause([...inputs.map((lit, i) => lit ^ values[i]), isOdd ? output : negate(output)]);
  }
  return output;
}

/** A literal that is true exactly when two or more of the two or three `bits` are. */
function defineCarry(sink: ClauseSink, bits: readonly Lit[]): Lit {
  assert(bits.length === 2 || bits.length === 3, 'an adder has two or three inputs');
  const carry = positive(sink.newVar());
  bits.forEach((bit, i) => {
    sink.addClause([...bits.toSpliced(i, 1), negate(carry)]);
    for (const other of bits.slice(i + 1)) sink.addClause([negate(bit), negate(other), carry]);
  });
  return carry;
}
