/** The formulas of a `Model`. They belong to no model, and may be used any number of times. */
import { expected } from '../formats/build-formula.js';
import { type Circuit, MAX_DEPTH, type Ref, type Relation } from '../shared/problem/circuit.js';
import { type Decimal, inUnits, mostPlaces, parseDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { negate } from '../shared/problem/literals.js';

/** The name of a variable, or what one of the functions here returns. */
export type Expression<Name extends string = string> = Name | Compound<Name>;

/** Taken exactly as it is written: `0.1` is one tenth. Text such as `'0.1'` can hold any digits. */
export type Numeric = number | bigint | string;

/** Operands may be given one by one, or in arrays. */
type Operands<Name extends string> = readonly (Expression<Name> | readonly Expression<Name>[])[];

/** Its members are internal. */
export class Compound<Name extends string = string> {
  readonly depth: number;

  constructor(
    readonly operands: readonly Expression<Name>[],
    readonly toGate: (circuit: Circuit, inputs: Ref[]) => Ref,
  ) {
    this.depth = 1 + operands.reduce((most, operand) => Math.max(most, depthOf(operand)), 0);
    if (this.depth <= MAX_DEPTH) return;
    throw new InputError(
      `the nesting is past the limit of ${MAX_DEPTH} levels. "and", "or" and "xor" take whole arrays`,
    );
  }
}

/** Throws for anything but an expression. */
export function depthOf(operand: unknown): number {
  if (operand instanceof Compound) return operand.depth;
  if (typeof operand === 'string' && operand !== '') return 0;
  throw expected('the name of a variable or a formula', operand);
}

export function toDecimal(value: Numeric): Decimal {
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw new InputError(`the number ${value} may have been rounded. Pass it as a bigint or text`);
  }
  const decimal = typeof value === 'object' ? undefined : parseDecimal(String(value));
  if (!decimal) throw expected('a number', value);
  return decimal;
}

function compound<Name extends string>(
  operands: Operands<Name>,
  toGate: Compound['toGate'],
): Compound<Name> {
  // Spreading turns the holes of a sparse array into something that is refused.
  const flat = operands.flatMap((operand) => (isArray(operand) ? [...operand] : [operand]));
  return new Compound(flat, toGate);
}

const isArray = (value: unknown): value is readonly unknown[] => Array.isArray(value);

export const not = <Name extends string>(operand: Expression<Name>): Compound<Name> =>
  new Compound([operand], (_, [input]) => negate(input));

/** All of the operands hold. */
export const and = <Name extends string>(...operands: Operands<Name>): Compound<Name> =>
  compound(operands, (circuit, inputs) => circuit.and(inputs));

/** At least one of the operands holds. */
export const or = <Name extends string>(...operands: Operands<Name>): Compound<Name> =>
  compound(operands, (circuit, inputs) => circuit.or(inputs));

/** An odd number of the operands hold. */
export const xor = <Name extends string>(...operands: Operands<Name>): Compound<Name> =>
  compound(operands, (circuit, inputs) => circuit.xor(inputs));

export const implies = <Name extends string>(
  premise: Expression<Name>,
  conclusion: Expression<Name>,
): Compound<Name> =>
  new Compound([premise, conclusion], (circuit, [a, b]) => circuit.or([negate(a), b]));

/** Both hold, or neither. */
export const iff = <Name extends string>(
  left: Expression<Name>,
  right: Expression<Name>,
): Compound<Name> => new Compound([left, right], (circuit, sides) => negate(circuit.xor(sides)));

const counting =
  (relation: Relation) =>
  <Name extends string>(count: number, ...operands: Operands<Name>): Compound<Name> => {
    if (!Number.isInteger(count) || count < 0) throw expected('a whole count from 0', count);
    return compound(operands, (circuit, inputs) => circuit.count(inputs, relation, BigInt(count)));
  };

/** At most `count` of the operands hold. */
export const atMost = counting('<=');
/** At least `count` of the operands hold. */
export const atLeast = counting('>=');
/** Exactly `count` of the operands hold. */
export const exactly = counting('=');

/** Compares the sum of the coefficients of the terms that hold with `bound`. */
export function linear<Name extends string>(
  terms: readonly (readonly [coefficient: Numeric, operand: Expression<Name>])[],
  relation: Relation,
  bound: Numeric,
): Compound<Name> {
  if (!isArray(terms) || ![...terms].every((term) => isArray(term) && term.length === 2)) {
    throw expected('an array of [coefficient, formula] pairs', terms);
  }
  if (!['<=', '=', '>='].includes(relation)) throw expected('"<=", "=" or ">="', relation);
  const numbers = [bound, ...terms.map(([coefficient]) => coefficient)].map(toDecimal);
  const places = mostPlaces(numbers);
  const [wholeBound, ...coefficients] = numbers.map((number) => inUnits(number, places));
  return new Compound(
    terms.map(([, operand]) => operand),
    (circuit, inputs) => circuit.linear({ inputs, coefficients, bound: wholeBound }, relation),
  );
}
