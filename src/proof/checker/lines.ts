/** Splits the text of a proof into lines, and reads the fields that lines are made of. */
import type { Source } from '../../formats/byte-source.js';
import { textOf } from '../../formats/text-source.js';
import { quote } from '../../formats/words.js';
import { InputError } from '../../shared/base/errors.js';
import { fromDimacs, type Lit } from '../../shared/problem/literals.js';
import { FieldScanner } from './field-scanner.js';
import { type ClauseId, MAX_HELD_LITERALS } from './ledger.js';

const COMMENT = 'c'.charCodeAt(0);
export const WEIGHT_LIMIT = 2n ** 128n;

type Field = number | string;

export abstract class LineReader<Result> extends FieldScanner<Field, Result> {
  constructor(
    name: string,
    private readonly varCount: number,
  ) {
    super(name, MAX_HELD_LITERALS);
  }

  async read(source: Source, signal?: AbortSignal): Promise<Result> {
    for await (const chunk of textOf(source, this.name, signal)) this.write(chunk);
    return this.end();
  }

  /** Must read all the fields that follow `keyword`. */
  protected abstract onLine(keyword: Field): void;

  protected field(what: string): Field {
    if (!this.hasField()) throw new InputError(`expected ${what}, found the end of the line`);
    return this.fields[this.nextField++];
  }

  protected amount(what: string, minimum: bigint): bigint {
    const field = this.field(what);
    const value = typeof field === 'number' || /^\d+$/.test(field) ? BigInt(field) : -1n;
    if (value >= minimum && value < WEIGHT_LIMIT) return value;
    throw expected(`${what} from ${minimum} to 2^128 - 1`, field);
  }

  protected clauseId(): ClauseId {
    const field = this.field('a clause number');
    if (typeof field === 'number') return field - 1;
    throw expected('a clause number', field);
  }

  protected literal(): Lit {
    const field = this.field('a literal');
    if (typeof field === 'number' && field !== 0 && Math.abs(field) <= this.varCount) {
      return fromDimacs(field);
    }
    throw expected(`a literal of a variable from 1 to ${this.varCount}`, field);
  }

  /** The rest of the line. */
  protected literals(): Lit[] {
    const lits: Lit[] = [];
    while (this.hasField()) lits.push(this.literal());
    return lits;
  }

  protected opensComment(byte: number): boolean {
    return byte === COMMENT && this.fieldCount === 0;
  }

  protected onInteger(value: number): void {
    this.push(value);
  }

  protected onWord(bytes: Buffer, start: number, end: number): void {
    const isLetter = end - start === 1;
    this.push(isLetter ? String.fromCharCode(bytes[start]) : bytes.toString('utf8', start, end));
  }

  protected onFields(): void {
    this.onLine(this.field('a keyword'));
  }

  protected unexpected(what: string): InputError {
    return expected(what, this.fields[this.nextField]);
  }
}

export const expected = (what: string, found: Field): InputError =>
  new InputError(`expected ${what}, found ${quote(String(found))}`);
