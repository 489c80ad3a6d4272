/** Splits the text of a VeriPB proof into lines of integers, literals and other words. */
import { InputError } from '../../../shared/base/errors.js';
import { MAX_VARIABLES } from '../../../shared/problem/formula.js';
import { FieldScanner } from '../field-scanner.js';
import { expected } from '../lines.js';
import { type Int, toInt } from './integers.js';

const [STAR, TILDE, X, Y, ZERO, GREATER, EQUALS] = Buffer.from('*~xy0>=');
const MAX_FIELDS = 2 ** 26;

/**
 * A literal as the text has it: twice the index of its variable, plus 1 when negated. From 0 come
 * `x1` and the other variables of the problem, and after them `y1` and the others of the proof.
 */
export type Name = number;

export abstract class FieldReader<Result> extends FieldScanner<Int | string, Result> {
  private readonly isName: boolean[] = [];

  constructor(
    name: string,
    private readonly xCount: number,
  ) {
    super(name, MAX_FIELDS);
  }

  protected hasName(): boolean {
    return this.hasField() && this.isName[this.nextField];
  }

  protected demand(word: string, what = `"${word}"`): void {
    if (!this.accepts(word)) throw this.unexpected(what);
  }

  protected integer(what: string): Int {
    const field = this.fields[this.nextField];
    if (!this.hasField() || this.hasName() || typeof field === 'string')
      throw this.unexpected(what);
    this.nextField++;
    return field;
  }

  protected literalName(): Name {
    if (this.hasName()) return this.fields[this.nextField++] as Name;
    throw this.unexpected(`a literal of x1 to x${this.xCount}, or of y1 to y${MAX_VARIABLES}`);
  }

  protected unexpected(what: string): InputError {
    if (!this.hasField()) return new InputError(`expected ${what}, found the end of the line`);
    if (this.hasName()) return new InputError(`expected ${what}, found a literal`);
    return expected(what, String(this.fields[this.nextField]));
  }

  protected opensComment(byte: number): boolean {
    return byte === STAR && this.fieldCount === 0;
  }

  protected onInteger(value: number): void {
    this.push(value);
  }

  protected onWord(bytes: Buffer, start: number, end: number): void {
    const name = this.parseName(bytes, start, end);
    if (name !== undefined) return this.push(name, true);
    if (end - start === 1) return this.push(String.fromCharCode(bytes[start]));
    if (end - start === 2 && bytes[start] === GREATER && bytes[start + 1] === EQUALS) {
      return this.push('>=');
    }
    const word = bytes.toString('utf8', start, end);
    this.push(/^[+-]?\d+$/.test(word) ? toInt(BigInt(word)) : word);
  }

  private parseName(bytes: Buffer, start: number, end: number): Name | undefined {
    const sign = bytes[start] === TILDE ? 1 : 0;
    const letter = bytes[start + sign];
    if ((letter !== X && letter !== Y) || bytes[start + sign + 1] === ZERO) return undefined;
    let number = 0;
    for (let at = start + sign + 1; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return undefined;
      number = 10 * number + digit;
    }
    if (number === 0 || number > (letter === X ? this.xCount : MAX_VARIABLES)) return undefined;
    return 2 * (letter === X ? number - 1 : this.xCount + number - 1) + sign;
  }

  protected override push(field: Int | string, isName = false): void {
    this.isName[this.fieldCount] = isName;
    super.push(field);
  }
}
