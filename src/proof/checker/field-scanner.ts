/** Collects the fields of each line of a proof, for a reader to take in order. */
import { Scanner } from '../../formats/scanner.js';
import { InputError } from '../../shared/base/errors.js';

export abstract class FieldScanner<Field, Result> extends Scanner<Result> {
  protected readonly fields: Field[] = [];
  protected fieldCount = 0;
  protected nextField = 0;

  constructor(
    name: string,
    private readonly maxFields: number,
  ) {
    super(name);
  }

  /** Must read all the fields. There is at least one. */
  protected abstract onFields(): void;

  /** The error for the next field, in whose place `what` should be. */
  protected abstract unexpected(what: string): InputError;

  protected hasField(): boolean {
    return this.nextField < this.fieldCount;
  }

  /** Passes the next field if it is `word`. */
  protected accepts(word: Field): boolean {
    const isThere = this.hasField() && this.fields[this.nextField] === word;
    if (isThere) this.nextField++;
    return isThere;
  }

  protected push(field: Field): void {
    if (this.fieldCount === this.maxFields) {
      throw new InputError(`a line may have ${this.maxFields} fields at most`);
    }
    this.fields[this.fieldCount++] = field;
  }

  protected onLineEnd(): void {
    if (this.fieldCount === 0) return;
    this.nextField = 0;
    this.onFields();
    if (this.hasField()) throw this.unexpected('the end of the line');
    this.fieldCount = 0;
  }
}
