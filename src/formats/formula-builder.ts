import { endianness } from 'node:os';
import { InputError } from '../shared/base/errors.js';
import {
  type Formula,
  MAX_CLAUSES,
  MAX_LITERALS,
  MAX_TOTAL_WEIGHT,
  MAX_VARIABLES,
  MAX_WEIGHT,
} from '../shared/problem/formula.js';
import { fromDimacs } from '../shared/problem/literals.js';
import { WordList } from './word-list.js';

/** Two numbers up to this one have an exact sum in a double. */
export const MAX_SMALL_WEIGHT = 2 ** 52;

const LOW_WORD_FIRST = endianness() === 'LE';

export const pastLimit = (what: string, limit: number | bigint): InputError =>
  new InputError(`${what} is past the limit of ${limit}`);

/**
 * Collects clauses, each as a weight, its literals and `endClause`, and enforces the limits.
 * Its errors give the cause only: the caller knows the place.
 */
export class FormulaBuilder {
  varCount = 0;
  clauseCount = 0;
  private literalCount = 0;
  private readonly starts = new WordList();
  private readonly lits = new WordList();
  private readonly weights = new WordList();
  /** The total soft weight is `settledTotal + recentTotal`, which spares a bigint per clause. */
  private settledTotal = 0n;
  private recentTotal = 0;
  private recentRoom = MAX_SMALL_WEIGHT;

  constructor() {
    this.starts.push(0);
  }

  declareVariables(count: number): void {
    if (count > MAX_VARIABLES) throw pastLimit(`variable ${count}`, MAX_VARIABLES);
    if (count > this.varCount) this.varCount = count;
  }

  beginHard(): void {
    this.pushWeight(-1, -1);
  }

  /** Pre: `weight` is a whole number from 0 to `MAX_SMALL_WEIGHT`. */
  beginSoft(weight: number): void {
    this.pushWeight((weight / 2 ** 32) | 0, weight | 0);
    this.recentTotal += weight;
    if (this.recentTotal > this.recentRoom) this.settleTotal(0n);
  }

  /** Pre: `weight` is not negative. */
  beginLargeSoft(weight: bigint): void {
    if (weight > MAX_WEIGHT) throw pastLimit(`the weight ${weight}`, MAX_WEIGHT);
    this.pushWeight(Number(weight >> 32n), Number(BigInt.asIntN(32, weight)));
    this.settleTotal(weight);
  }

  /** Pre: `literal` is a whole number other than 0, as in DIMACS. */
  addLiteral(literal: number): void {
    const variable = Math.abs(literal);
    if (variable > this.varCount) this.declareVariables(variable);
    if (++this.literalCount > MAX_LITERALS) throw pastLimit('the number of literals', MAX_LITERALS);
    this.lits.push(fromDimacs(literal));
  }

  endClause(): void {
    if (++this.clauseCount > MAX_CLAUSES) throw pastLimit('the number of clauses', MAX_CLAUSES);
    this.starts.push(this.literalCount);
  }

  /** Post: the builder must not be used again. */
  build(): Formula {
    const { varCount, clauseCount } = this;
    return {
      varCount,
      clauseCount,
      starts: this.starts.moveToSharedMemory(),
      lits: this.lits.moveToSharedMemory(),
      weights: new BigUint64Array(this.weights.moveToSharedMemory().buffer, 0, clauseCount),
    };
  }

  private pushWeight(high: number, low: number): void {
    this.weights.push(LOW_WORD_FIRST ? low : high);
    this.weights.push(LOW_WORD_FIRST ? high : low);
  }

  private settleTotal(extra: bigint): void {
    this.settledTotal += BigInt(this.recentTotal) + extra;
    this.recentTotal = 0;
    const room = MAX_TOTAL_WEIGHT - this.settledTotal;
    if (room < 0n) throw pastLimit('the sum of the soft weights', MAX_TOTAL_WEIGHT);
    this.recentRoom = Math.min(MAX_SMALL_WEIGHT, Number(room));
  }
}
