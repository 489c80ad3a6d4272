import { InputError } from '../shared/base/errors.js';
import { locating, quote } from './words.js';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const MINUS = 45;
const ZERO = 48;

/** Integers of this many digits are exact in a double, and below `MAX_SMALL_WEIGHT`. */
const MOST_DIGITS = 15;
const LONGEST_WORD = 1000;

export const isBlank = (byte: number): boolean => byte === SPACE || (byte >= TAB && byte <= RETURN);

/**
 * Splits UTF-8 text, given in chunks, into small integers, other words and line ends, for formats
 * of the DIMACS family. It allocates nothing for an integer or a skipped line, and a line may be
 * of any length. An `InputError` from a subclass gets the name of the input and the line.
 */
export abstract class Scanner<Result> {
  protected line = 1;
  /** The line of the latest word. While a word is being handled, that of the one before it. */
  protected lastWordLine = 0;
  private skippingLine = false;
  private previousByte = 0;
  /** The start of a word that the previous chunk cut in two. */
  private carried: Buffer = Buffer.alloc(0);

  constructor(protected readonly name: string) {}

  /** Is the rest of the line to be skipped, given the first byte of a word that is no integer? */
  protected abstract opensComment(byte: number): boolean;
  protected abstract onInteger(value: number): void;
  /** The word is `bytes[start]` up to, but without, `bytes[end]`. */
  protected abstract onWord(bytes: Buffer, start: number, end: number): void;
  protected abstract onLineEnd(): void;
  protected abstract onEnd(): Result;

  write(chunk: Uint8Array): void {
    const bytes = Buffer.concat([this.carried, chunk]);
    let end = bytes.length;
    while (end > 0 && !isBlank(bytes[end - 1])) end--;
    locating(
      () => `${this.name}:${this.line}`,
      () => {
        this.scan(bytes, end);
        if (end > 0) this.previousByte = bytes[end - 1];
        this.carry(bytes.subarray(end));
      },
    );
  }

  end(): Result {
    this.write(Uint8Array.of(LINE_FEED));
    return locating(
      () => `${this.name}:${Math.max(1, this.lastWordLine)}`,
      () => this.onEnd(),
    );
  }

  private carry(rest: Buffer): void {
    if (rest.length > LONGEST_WORD && !this.skippingLine) {
      if (!this.opensComment(rest[0])) throw tooLong(rest);
      this.skippingLine = true;
    }
    this.carried = this.skippingLine ? rest.subarray(0, 1) : rest;
  }

  /** Pre: `end` is 0 or follows a blank, so no word runs past it. */
  private scan(bytes: Buffer, end: number): void {
    let at = this.skippingLine ? this.skipLine(bytes, 0, end) : 0;
    while (at < end) {
      let byte = bytes[at];
      if (isBlank(byte)) {
        if (byte !== SPACE) this.onControl(byte, at > 0 ? bytes[at - 1] : this.previousByte);
        at++;
        continue;
      }
      const start = at;
      const negated = byte === MINUS;
      if (negated) byte = bytes[++at];
      const firstDigit = at;
      let value = 0;
      while (byte >= ZERO && byte <= ZERO + 9) {
        value = value * 10 + (byte - ZERO);
        byte = bytes[++at];
      }
      if (isBlank(byte) && at - firstDigit <= MOST_DIGITS && (value > 0 || !negated)) {
        this.onInteger(negated ? -value : value);
      } else if (this.opensComment(bytes[start])) {
        at = this.skipLine(bytes, at, end);
        continue;
      } else {
        while (!isBlank(bytes[at])) at++;
        if (at - start > LONGEST_WORD) throw tooLong(bytes.subarray(start));
        this.onWord(bytes, start, at);
      }
      this.lastWordLine = this.line;
    }
  }

  private onControl(byte: number, previous: number): void {
    if (byte === RETURN || (byte === LINE_FEED && previous !== RETURN)) {
      this.onLineEnd();
      this.line++;
    }
  }

  private skipLine(bytes: Buffer, from: number, end: number): number {
    let at = from;
    while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.skippingLine = at === end;
    return at;
  }
}

function tooLong(word: Buffer): InputError {
  const start = quote(word.toString('utf8', 0, LONGEST_WORD));
  return new InputError(`the word ${start} is longer than ${LONGEST_WORD} bytes`);
}
