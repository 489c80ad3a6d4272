/** The formulas and sums of a `Model`. They belong to no model, and may be used any number of times. */
import { expected } from '../formats/build-formula.js';
import { type Decimal, parseDecimal } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import { allDistinct, type Comparator, COMPARATORS } from '../shared/problem/arithmetic.js';
import { compared } from '../shared/problem/arithmetic.js';
import { type Circuit, MAX_DEPTH, type Ref, type Relation } from '../shared/problem/circuit.js';
import { negate } from '../shared/problem/literals.js';
import { added, constantSum, scaled, type Sum } from '../shared/problem/sum.js';

/** A formula: the name of a Boolean variable, or what `not`, `compare` and their like return. */
export type Expression<Name extends string = string> = Name | Compound<Name>;

/** A number, the name of an integer, what `sum` and `times` return, or a formula as 0 or 1. */
export type Quantity<Name extends string = string> =
  number | bigint | Expression<Name> | Arithmetic<Name>;

/** Taken exactly as it is written: `0.1` is one tenth. Text such as `'0.1'` can hold any digits. */
export type Numeric = number | bigint | string;

/** Operands may be given one by one, or in arrays. */
type Several<Operand> = readonly (Operand | readonly Operand[])[];

/** Gives the operands their meaning in one model. */
export interface Scope {
  readonly circuit: Circuit;
  readonly refOf: (formula: Expression) => Ref;
  readonly sumOf: (quantity: Quantity) => Sum;
}

/** Its members are internal. */
export class Compound<Name extends string = string> {
  readonly depth: number;

  constructor(
    readonly operands: readonly Quantity<Name>[],
    readonly toGate: (scope: Scope) => Ref,
  ) {
    this.depth = depthAbove(operands);
  }
}

/** Its members are internal. */
export class Arithmetic<Name extends string = string> {
  readonly depth: number;

  constructor(
    readonly operands: readonly Quantity<Name>[],
    readonly toSum: (scope: Scope) => Sum,
  ) {
    this.depth = depthAbove(operands);
  }
}

function depthAbove(operands: readonly Quantity[]): number {
  const depth = 1 + operands.reduce<number>((most, next) => Math.max(most, depthOf(next)), 0);
  if (depth <= MAX_DEPTH) return depth;
  throw new InputError(
    `the nesting is past the limit of ${MAX_DEPTH} levels. "and", "or", "xor" and "sum" take whole arrays`,
  );
}

/** Throws for anything but a quantity. */
export function depthOf(operand: unknown): number {
  if (operand instanceof Compound || operand instanceof Arithmetic) return operand.depth;
  if (typeof operand === 'number' || typeof operand === 'bigint') toDecimal(operand);
  else if (!isName(operand)) throw expected('a number, a name, a sum or a formula', operand);
  return 0;
}

export const isName = (value: unknown): value is string =>
  typeof value === 'string' && value !== '';

export function checkFormula(operand: unknown): void {
  if (operand instanceof Compound || isName(operand)) return;
  if (operand instanceof Arithmetic) throw new InputError('a sum is not a formula. Use "compare"');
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

const isArray = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** Iterating turns the holes of a sparse array into something that is refused. */
function flattened<Operand>(operands: Several<Operand>): Operand[] {
  const flat: Operand[] = [];
  for (const operand of operands) {
    if (isArray(operand)) for (const inner of operand) flat.push(inner);
    else flat.push(operand);
  }
  return flat;
}

function connective<Name extends string>(
  operands: readonly Expression<Name>[],
  toGate: (circuit: Circuit, inputs: Ref[]) => Ref,
): Compound<Name> {
  operands.forEach(checkFormula);
  return new Compound(operands, ({ circuit, refOf }) => toGate(circuit, operands.map(refOf)));
}

export const not = <Name extends string>(operand: Expression<Name>): Compound<Name> =>
  connective([operand], (_, [input]) => negate(input));

/** All of the operands hold. */
export const and = <Name extends string>(...operands: Several<Expression<Name>>): Compound<Name> =>
  connective(flattened(operands), (circuit, inputs) => circuit.and(inputs));

/** At least one of the operands holds. */
export const or = <Name extends string>(...operands: Several<Expression<Name>>): Compound<Name> =>
  connective(flattened(operands), (circuit, inputs) => circuit.or(inputs));

/** An odd number of the operands hold. */
export const xor = <Name extends string>(...operands: Several<Expression<Name>>): Compound<Name> =>
  connective(flattened(operands), (circuit, inputs) => circuit.xor(inputs));

export const implies = <Name extends string>(
  premise: Expression<Name>,
  conclusion: Expression<Name>,
): Compound<Name> =>
  connective([premise, conclusion], (circuit, [a, b]) => circuit.or([negate(a), b]));

/** Both hold, or neither. */
export const iff = <Name extends string>(
  left: Expression<Name>,
  right: Expression<Name>,
): Compound<Name> => connective([left, right], (circuit, sides) => negate(circuit.xor(sides)));

const counting =
  (relation: Relation) =>
  <Name extends string>(count: number, ...operands: Several<Expression<Name>>): Compound<Name> => {
    if (!Number.isInteger(count) || count < 0) throw expected('a whole count from 0', count);
    return connective(flattened(operands), (circuit, inputs) =>
      circuit.count(inputs, relation, BigInt(count)),
    );
  };

/** At most `count` of the operands hold. */
export const atMost = counting('<=');
/** At least `count` of the operands hold. */
export const atLeast = counting('>=');
/** Exactly `count` of the operands hold. */
export const exactly = counting('=');

export function sum<Name extends string = never>(
  ...operands: Several<Quantity<Name>>
): Arithmetic<Name> {
  const terms = flattened(operands);
  return new Arithmetic(terms, ({ sumOf }) => added(terms.map(sumOf)));
}

export function times<Name extends string = never>(
  factor: Numeric,
  operand: Quantity<Name>,
): Arithmetic<Name> {
  if (typeof factor === 'object' || (isName(factor) && !parseDecimal(factor))) {
    throw expected('a number first, since a product of two variables is not linear', factor);
  }
  const decimal = toDecimal(factor);
  return new Arithmetic([operand], ({ sumOf }) => scaled(sumOf(operand), decimal));
}

export function compare<Name extends string = never>(
  left: Quantity<Name>,
  comparator: Comparator,
  right: Quantity<Name>,
): Compound<Name> {
  if (!COMPARATORS.includes(comparator)) {
    throw expected('"<", "<=", "=", "!=", ">=" or ">"', comparator);
  }
  return new Compound([left, right], ({ circuit, sumOf }) =>
    compared(circuit, sumOf(left), comparator, sumOf(right)),
  );
}

/** No two of the operands are equal. */
export function allDifferent<Name extends string = never>(
  ...operands: Several<Quantity<Name>>
): Compound<Name> {
  const all = flattened(operands);
  return new Compound(all, ({ circuit, sumOf }) => allDistinct(circuit, all.map(sumOf)));
}

/** Short for comparing a `sum` of `times` with a number. */
export function linear<Name extends string>(
  terms: readonly (readonly [coefficient: Numeric, operand: Expression<Name>])[],
  relation: Relation,
  bound: Numeric,
): Compound<Name> {
  if (!isArray(terms) || ![...terms].every((term) => isArray(term) && term.length === 2)) {
    throw expected('an array of [coefficient, formula] pairs', terms);
  }
  if (!['<=', '=', '>='].includes(relation)) throw expected('"<=", "=" or ">="', relation);
  const limit = constantSum(toDecimal(bound));
  const factors = terms.map(([coefficient]) => toDecimal(coefficient));
  const operands = terms.map(([, operand]) => operand);
  operands.forEach(checkFormula);
  return new Compound(operands, ({ circuit, sumOf }) => {
    const total = added(operands.map((operand, i) => scaled(sumOf(operand), factors[i])));
    return compared(circuit, total, relation, limit);
  });
}
