/** Comparisons of sums, as formulas. */
import { assert } from '../base/assert.js';
import { inUnits, mostPlaces } from '../base/decimal.js';
import { InputError } from '../base/errors.js';
import { ALWAYS, type Circuit, MAX_GATES, NEVER, type Ref } from './circuit.js';
import type { Inequality } from './inequality.js';
import type { Integer } from './integer.js';
import { negate } from './literals.js';
import { added, type Comparison, contrary, negated, type Operand } from './sum.js';
import { rangeOf, reachOf, type Sum, sumOfOne } from './sum.js';

export const COMPARATORS = ['<', '<=', '=', '!=', '>=', '>'] as const;
export type Comparator = (typeof COMPARATORS)[number];

export function compared(circuit: Circuit, left: Sum, comparator: Comparator, right: Sum): Ref {
  const { terms, constant } = added([left, negated(right)]);
  const atLeast = (): Ref => formulaFor(circuit, { terms, bound: -constant });
  const atMost = (): Ref => formulaFor(circuit, contrary({ terms, bound: 1n - constant }));
  switch (comparator) {
    case '>=':
      return atLeast();
    case '<=':
      return atMost();
    case '<':
      return negate(atLeast());
    case '>':
      return negate(atMost());
    case '=':
      return circuit.and([atLeast(), atMost()]);
    case '!=':
      return negate(circuit.and([atLeast(), atMost()]));
  }
}

export const hasValue = (circuit: Circuit, operand: Operand, value: bigint): Ref =>
  compared(circuit, sumOfOne(operand), '=', { terms: [], constant: value, places: 0 });

/** The one formula that does not take the integer's range for granted. */
export const staysInRange = (circuit: Circuit, integer: Integer): Ref =>
  circuit.linear(
    overBits(circuit, { terms: [{ coefficient: 1n, operand: integer }], bound: integer.max }),
    '<=',
  );

/** The same comparison, with each integer spelled out in its bits. */
export function overBits(circuit: Circuit, { terms, bound }: Comparison): Inequality {
  const inputs: Ref[] = [];
  const coefficients: bigint[] = [];
  for (const { coefficient, operand } of terms) {
    if (typeof operand === 'number') {
      inputs.push(operand);
      coefficients.push(coefficient);
      continue;
    }
    bound -= coefficient * operand.min;
    operand.bits.forEach((bit, place) => {
      inputs.push(circuit.variable(bit));
      coefficients.push(coefficient << BigInt(place));
    });
  }
  return { inputs, coefficients, bound };
}

function formulaFor(circuit: Circuit, comparison: Comparison): Ref {
  const { terms, bound } = comparison;
  const { least, most } = reachOf(terms);
  if (bound <= least) return ALWAYS;
  if (bound > most) return NEVER;
  const isBoolean = terms.every(({ operand }) => typeof operand === 'number');
  if (isBoolean) return circuit.linear(overBits(circuit, comparison), '>=');
  // So that "x >= 4" and "x <= 3" are one gate.
  if (terms[0].coefficient < 0n) return negate(formulaFor(circuit, contrary(comparison)));
  return circuit.comparison(comparison, overBits(circuit, comparison));
}

/** An operand with more values than this, and than twice the number of operands, is not listed. */
const MOST_LISTED_VALUES = 64;
/** "Is not" and "is" each take two comparisons and a conjunction. */
const GATES_PER_TEST = 3;

/** No two of the sums are equal. */
export function allDistinct(circuit: Circuit, sums: readonly Sum[]): Ref {
  const counts = sums.map(valueCountOf);
  const mostListed = Math.max(MOST_LISTED_VALUES, 2 * sums.length);
  const isListed = counts.every((count) => count <= mostListed);
  const testCount = isListed
    ? counts.reduce((total, count) => total + count, 0)
    : (sums.length * (sums.length - 1)) / 2;
  if (GATES_PER_TEST * testCount > MAX_GATES) {
    throw new InputError(
      `keeping ${sums.length} values apart is past the limit of ${MAX_GATES} subformulas`,
    );
  }
  if (isListed) return distinctByValue(circuit, sums);
  return circuit.and(
    sums.flatMap((left, i) =>
      sums.slice(0, i).map((right) => compared(circuit, left, '!=', right)),
    ),
  );
}

function valueCountOf({ terms }: Sum): number {
  if (terms.length !== 1) return terms.length === 0 ? 1 : Infinity;
  const { min, max } = rangeOf(terms[0].operand);
  return Number(max - min) + 1;
}

/** The direct encoding: at most one sum takes each value, and exactly one if none is to spare. */
function distinctByValue(circuit: Circuit, sums: readonly Sum[]): Ref {
  const places = mostPlaces(sums);
  const takers = new Map<bigint, Ref[]>();
  for (const sum of sums) {
    for (const [units, isTaken] of casesOf(circuit, sum)) {
      const value = inUnits({ units, places: sum.places }, places);
      if (!takers.has(value)) takers.set(value, []);
      takers.get(value)!.push(isTaken);
    }
  }
  if (takers.size < sums.length) return NEVER;
  const relation = takers.size === sums.length ? '=' : '<=';
  return circuit.and([...takers.values()].map((refs) => circuit.count(refs, relation, 1n)));
}

/** Each value that the sum can have, with the formula that says so. */
function* casesOf(
  circuit: Circuit,
  { terms, constant }: Sum,
): Generator<[bigint, Ref], void, void> {
  assert(terms.length <= 1, 'a listed sum has one term at most');
  if (terms.length === 0) return yield [constant, ALWAYS];
  const [{ coefficient, operand }] = terms;
  const { min, max } = rangeOf(operand);
  for (let value = min; value <= max; value++) {
    yield [constant + coefficient * value, hasValue(circuit, operand, value)];
  }
}
