import { inspect } from 'node:util';
import { InputError } from '../shared/base/errors.js';
import { type Formula, MAX_VARIABLES, MAX_WEIGHT } from '../shared/problem/formula.js';
import { FormulaBuilder, pastLimit } from './formula-builder.js';
import { locating } from './words.js';

export interface Clause {
  /** What it costs to falsify the clause, or `hard` if it must hold. */
  readonly weight: number | bigint | 'hard';
  /** As in DIMACS, without the closing 0: `3` says that variable 3 is true, `-3` that it is false. */
  readonly literals: Iterable<number>;
}

export interface BuildOptions {
  /** The least number of variables. The default is the largest one in a clause. */
  readonly varCount?: number;
}

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

const isInteger = (value: unknown): value is number => Number.isInteger(value);

export const expected = (what: string, found: unknown): InputError =>
  new InputError(`expected ${what}, found ${inspect(found, { depth: 1, maxArrayLength: 5 })}`);

/** A formula with these clauses in this order. Throws an `InputError` that names a bad clause. */
export function buildFormula(clauses: Iterable<Clause>, options: BuildOptions = {}): Formula {
  const { varCount = 0 } = options;
  if (!isIterable(clauses)) throw expected('an array of clauses', clauses);
  if (!isInteger(varCount) || varCount < 0) throw expected('a whole varCount, 0 or more', varCount);
  const builder = new FormulaBuilder();
  builder.declareVariables(varCount);
  const place = (): string => `clause ${builder.clauseCount + 1}`;
  for (const clause of clauses) locating(place, () => addClause(builder, clause));
  return builder.build();
}

function addClause(builder: FormulaBuilder, clause: Clause): void {
  if (!isIterable(clause?.literals)) throw expected('{ weight, literals: [...] }', clause);
  if (clause.weight === 'hard') builder.beginHard();
  else builder.beginLargeSoft(toWeight(clause.weight));
  for (const literal of clause.literals) builder.addLiteral(toLiteral(literal));
  builder.endClause();
}

export function toLiterals(literals: unknown): number[] {
  if (!isIterable(literals)) throw expected('an array of literals', literals);
  return Array.from(literals, toLiteral);
}

function toLiteral(literal: unknown): number {
  if (!isInteger(literal) || literal === 0) {
    throw expected('a literal, which is a whole number other than 0', literal);
  }
  const variable = Math.abs(literal);
  if (variable > MAX_VARIABLES) throw pastLimit(`variable ${variable}`, MAX_VARIABLES);
  return literal;
}

export function toWeight(weight: unknown): bigint {
  if (!(isInteger(weight) || typeof weight === 'bigint') || weight < 0) {
    throw expected('a whole weight from 0', weight);
  }
  if (typeof weight === 'number' && !Number.isSafeInteger(weight)) {
    throw new InputError(`the weight ${weight} may have been rounded. Pass it as a bigint`);
  }
  if (weight > MAX_WEIGHT) throw pastLimit(`the weight ${weight}`, MAX_WEIGHT);
  return BigInt(weight);
}
