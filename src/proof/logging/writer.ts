/** Writes the lines of a VeriPB proof, and numbers the constraints that they add. */
import type { Fact, Terms } from '../../shared/engine/proof-log.js';
import type { Lit } from '../../shared/problem/literals.js';
import { VERIPB_HEADER } from '../checker/format.js';

/** Where the text goes. The bytes are valid only during the call. */
export interface ProofOutput {
  write(bytes: Uint8Array): void;
  overwrite(position: number, text: string): void;
}

const [SPACE, TILDE, X, Y, ZERO] = Buffer.from(' ~xy0');
const BUFFER_BYTES = 1 << 18;
/** More than a word or a number takes. */
const MARGIN = 256;
const MAX_SMALL = 2n ** 31n - 1n;

export class VeriPbWriter {
  /** By variable of the search: its number in the file, negative if the signs are opposite. */
  names: Int32Array = new Int32Array(0);

  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES + MARGIN);
  private end = 0;
  private flushed = 0;
  private lastFact: Fact;

  /** The formula's clauses are the first facts. */
  constructor(
    private readonly output: ProofOutput,
    clauseCount: number,
  ) {
    this.text(`${VERIPB_HEADER}\nf ${clauseCount}\n`);
    this.lastFact = clauseCount;
  }

  /** The bytes written so far. */
  get position(): number {
    return this.flushed + this.end;
  }

  /** Short ASCII text. */
  text(text: string): this {
    const { buffer } = this;
    for (let i = 0; i < text.length; i++) buffer[this.end++] = text.charCodeAt(i);
    if (this.end >= BUFFER_BYTES) this.flush();
    return this;
  }

  /** Each field is written with a space before it. This one is not negative. */
  integer(value: number | bigint): this {
    if (typeof value === 'bigint' && value > MAX_SMALL) return this.text(` ${value}`);
    this.buffer[this.end++] = SPACE;
    return this.digits(Number(value));
  }

  /** A variable that has no name in the file is one of the proof's own. */
  literal(lit: Lit): this {
    const { names } = this;
    const variable = lit >> 1;
    if (variable >= names.length) return this.name(Y, variable - names.length + 1, (lit & 1) === 1);
    return this.statedLiteral(lit & 1 ? -names[variable] : names[variable]);
  }

  /** A literal by its number in the file. */
  statedLiteral(number: number): this {
    return this.name(X, Math.abs(number), number < 0);
  }

  /** The variable of `lit`, and the value that makes `lit` true. */
  witness(lit: Lit): this {
    const flip = this.names[lit >> 1] < 0 ? 1 : 0;
    return this.literal((lit & ~1) ^ flip).integer(1 - ((lit & 1) ^ flip));
  }

  terms(terms: Terms, sign: 0 | 1 = 0): this {
    for (const [lit, weight] of terms) this.integer(weight).literal(lit ^ sign);
    return this;
  }

  degree(degree: bigint): this {
    return this.text(' >=').integer(degree).text(' ;');
  }

  /** Ends a line that adds a constraint. */
  fact(): Fact {
    this.text('\n');
    return ++this.lastFact;
  }

  flush(): void {
    this.output.write(this.buffer.subarray(0, this.end));
    this.flushed += this.end;
    this.end = 0;
  }

  overwrite(position: number, text: string): void {
    this.flush();
    this.output.overwrite(position, text);
  }

  private name(letter: number, number: number, isNegated: boolean): this {
    const { buffer } = this;
    buffer[this.end++] = SPACE;
    if (isNegated) buffer[this.end++] = TILDE;
    buffer[this.end++] = letter;
    return this.digits(number);
  }

  private digits(value: number): this {
    const { buffer } = this;
    let at = this.end;
    for (let rest = value; rest >= 10; rest = Math.floor(rest / 10)) at++;
    this.end = at + 1;
    do {
      const rest = Math.floor(value / 10);
      buffer[at--] = ZERO + value - 10 * rest;
      value = rest;
    } while (value > 0);
    if (this.end >= BUFFER_BYTES) this.flush();
    return this;
  }
}
