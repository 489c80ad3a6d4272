/** Splits the text of a proof into lines, and reads the fields that lines are made of. */
import type { Source } from '../../formats/byte-source.js';
import { Scanner } from '../../formats/scanner.js';
import { textOf } from '../../formats/text-source.js';
import { quote } from '../../formats/words.js';
import { InputError } from '../../shared/base/errors.js';
import { fromDimacs, type Lit } from '../../shared/problem/literals.js';
import { type ClauseId, MAX_HELD_LITERALS } from './ledger.js';

const COMMENT = 'c'.charCodeAt(0);
export const WEIGHT_LIMIT = 2n ** 128n;

type Field = number | string;

export abstract class LineReader<Result> extends Scanner<Result> {
  private readonly fields: Field[] = [];
  private fieldCount = 0;
  private nextField = 0;

  constructor(
    name: string,
    private readonly varCount: number,
  ) {
    super(name);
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

  protected hasField(): boolean {
    return this.nextField < this.fieldCount;
  }

  /** Passes the next field if it is `word`. */
  protected accepts(word: Field): boolean {
    const isThere = this.hasField() && this.fields[this.nextField] === word;
    if (isThere) this.nextField++;
    return isThere;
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

  protected onLineEnd(): void {
    if (this.fieldCount === 0) return;
    this.nextField = 1;
    this.onLine(this.fields[0]);
    if (this.hasField()) throw expected('the end of the line', this.fields[this.nextField]);
    this.fieldCount = 0;
  }

  private push(field: Field): void {
    if (this.fieldCount === MAX_HELD_LITERALS) {
      throw new InputError(`a line may have ${MAX_HELD_LITERALS} fields at most`);
    }
    this.fields[this.fieldCount++] = field;
  }
}

export const expected = (what: string, found: Field): InputError =>
  new InputError(`expected ${what}, found ${quote(String(found))}`);
