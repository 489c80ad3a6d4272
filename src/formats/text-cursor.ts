import { InputError } from '../shared/base/errors.js';
import type { Steps } from '../shared/base/turns.js';
import { quote } from './words.js';

const BLANKS = /[^\S\r\n]*/y;
const LINE_END = /\r\n?|\n/y;
const REST_OF_LINE = /[^\r\n]*/y;
const WORD = /[\p{ID_Continue}.]+|[^\r\n]/uy;
/** Scripts whose characters take two columns of a terminal. */
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;
/** How much of a long line is shown on each side of the caret. */
const CONTEXT_LENGTH = 60;

/** A place in a text, for hand-written parsers. Patterns must be sticky. */
export class TextCursor {
  line = 1;
  private at = 0;
  private lineStart = 0;
  private tokenStart = 0;
  private readonly text: string;

  constructor(
    text: string,
    readonly name: string,
  ) {
    this.text = text.trimEnd();
    this.take(BLANKS);
  }

  get isAtEnd(): boolean {
    return this.at === this.text.length;
  }

  /** The current line up to the cursor. */
  get lineSoFar(): string {
    return this.text.slice(this.lineStart, this.at).trim();
  }

  /** Moves past `token` and the blanks after it, if it comes next. */
  take(token: RegExp): string | undefined {
    const found = this.peek(token);
    if (found === undefined) return undefined;
    this.tokenStart = this.at;
    this.at += found.length;
    this.at += this.peek(BLANKS)!.length;
    return found;
  }

  expect(token: RegExp, what: string): string {
    const found = this.take(token);
    if (found === undefined) throw this.expected(what);
    return found;
  }

  takeLineEnd(): boolean {
    if (this.take(LINE_END) === undefined) return false;
    this.line++;
    this.lineStart = this.tokenStart;
    return true;
  }

  expected(what: string): InputError {
    const word = this.peek(WORD);
    const found = word ? quote(word) : `the end of the ${this.isAtEnd ? 'file' : 'line'}`;
    const hint = word === '\ufffd' ? '. The file is not UTF-8; save it as that' : '';
    return this.refuse(`expected ${what}, found ${found}${hint}`, this.at);
  }

  /** An error that points at the latest token. */
  refuse(cause: string, at = this.tokenStart): InputError {
    this.tokenStart = at;
    return new InputError(cause);
  }

  /** Gives an `InputError` from `steps` the name, the line and a caret. */
  *locating(steps: Steps): Steps {
    try {
      yield* steps;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${this.name}:${this.line}: ${error.message}\n${this.excerpt()}`);
    }
  }

  private peek(token: RegExp, at = this.at): string | undefined {
    token.lastIndex = at;
    return token.test(this.text) ? this.text.slice(at, token.lastIndex) : undefined;
  }

  private excerpt(): string {
    const printable = (text: string): string =>
      text.replace(/\s/g, ' ').replace(/\p{Cc}|\p{Bidi_Control}/gu, '\ufffd');
    const before = this.text.slice(this.lineStart, this.tokenStart).replace(/^[\r\n]+/, '');
    const after = this.peek(REST_OF_LINE, this.tokenStart)!;
    const left = before.length > CONTEXT_LENGTH ? `...${before.slice(-CONTEXT_LENGTH)}` : before;
    const right = after.length > CONTEXT_LENGTH ? `${after.slice(0, CONTEXT_LENGTH)}...` : after;
    const indent = left
      .replace(/[\p{Mn}\p{Cf}]/gu, '')
      .replace(WIDE, '  ')
      .replace(/./gsu, ' ');
    return `  | ${printable(left + right)}\n  | ${indent}^`;
  }
}
