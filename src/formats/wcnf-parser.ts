import { InputError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';
import { FormulaBuilder } from './formula-builder.js';
import { Scanner } from './scanner.js';
import { type Header, MOST_HEADER_WORDS, parseHeader } from './wcnf-header.js';
import { parseLiteral, parseWeight, quote } from './words.js';

const LETTER_C = 99;
const LETTER_H = 104;
const LOWER_CASE = 32;
const NAMED_CNF = /\.cnf(\.(gz|xz|bz2|zst))?$/i;

const BETWEEN_CLAUSES = 0;
const IN_CLAUSE = 1;
const IN_HEADER = 2;
/** After the `%` with which the files of SATLIB end. */
const IN_TRAILER = 3;

/** Parses WCNF with or without a `p` line, and `p cnf`. */
export class WcnfParser extends Scanner<Formula> {
  protected readonly builder = new FormulaBuilder();
  private state = BETWEEN_CLAUSES;
  private readonly headerWords: string[] = [];
  private header: Header | undefined;
  /** The header's top, rounded: still exact in a comparison with a small integer. */
  private roundedTop = Infinity;
  /** How `h` or the top weight is spelled, to tell a hard clause without making a string. */
  private hardMark: Uint8Array = Uint8Array.of(LETTER_H);
  private firstWrappedLine = 0;
  private isHard = false;

  constructor(
    name: string,
    private readonly onWarning: (message: string) => void,
  ) {
    super(name);
  }

  protected get isInClause(): boolean {
    return this.state === IN_CLAUSE;
  }

  /** Whether the current clause has a weight in the file, and that is below the top. */
  protected get isSoftByWeight(): boolean {
    return !this.isHard && this.header?.weighted !== false;
  }

  protected opensComment(byte: number): boolean {
    if ((byte | LOWER_CASE) !== LETTER_C) return false;
    if (this.state === IN_HEADER) return this.headerWords.length > 1;
    return this.state !== IN_CLAUSE || this.lastWordLine < this.line;
  }

  protected onInteger(value: number): void {
    if (this.state === IN_CLAUSE) this.continueClause(value);
    else if (this.state !== BETWEEN_CLAUSES) this.onText(String(value));
    else if (this.header?.weighted === false) this.beginUnweighted(value);
    else this.beginWeighted(value);
  }

  protected onWord(bytes: Buffer, start: number, end: number): void {
    const expectsWeight = this.state === BETWEEN_CLAUSES && this.header?.weighted !== false;
    if (expectsWeight && this.isHardMark(bytes, start, end)) this.beginWeighted(Infinity);
    else this.onText(bytes.toString('utf8', start, end));
  }

  protected onLineEnd(): void {
    if (this.state === IN_HEADER) this.endHeader();
    else if (this.state === IN_CLAUSE) this.firstWrappedLine ||= this.line;
  }

  protected onEnd(): Formula {
    if (this.state === IN_CLAUSE) this.endLastClause();
    if (this.header) this.compareCounts(this.header);
    else this.warnOfGuesses();
    return this.builder.build();
  }

  private isHardMark(bytes: Buffer, start: number, end: number): boolean {
    const { hardMark } = this;
    if (end - start !== hardMark.length) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== hardMark[at - start]) return false;
    return true;
  }

  private beginWeighted(weight: number): void {
    if (weight < 0) throw new InputError(`the weight ${weight} is negative${this.headerHint()}`);
    this.isHard = weight >= this.roundedTop;
    if (this.isHard) this.builder.beginHard();
    else this.builder.beginSoft(weight);
    this.state = IN_CLAUSE;
  }

  private beginUnweighted(literal: number): void {
    this.beginWeighted(1);
    this.continueClause(literal);
  }

  private continueClause(literal: number): void {
    if (literal !== 0) return this.builder.addLiteral(literal);
    this.builder.endClause();
    this.state = BETWEEN_CLAUSES;
  }

  /** The slow path, for all but the small integers of clauses and the mark of a hard one. */
  private onText(word: string): void {
    if (this.state === IN_HEADER) {
      if (this.headerWords.push(word) > MOST_HEADER_WORDS) this.endHeader();
    } else if (this.state === IN_TRAILER) {
      if (word !== '0') throw new InputError(`${quote(word)} follows the "%" that ends the file`);
    } else if (this.state === IN_CLAUSE) {
      this.continueClause(parseLiteral(word));
    } else if (word === 'p' || word === 'P') {
      this.beginHeader();
    } else if (word === '%') {
      this.state = IN_TRAILER;
    } else if (this.header?.weighted === false) {
      this.beginUnweighted(parseLiteral(word));
    } else {
      this.beginWithSpelledWeight(word);
    }
  }

  private beginWithSpelledWeight(word: string): void {
    if (word === 'h' || word === 'H') return this.beginWeighted(Infinity);
    const weight = parseWeight(word);
    if (weight === undefined) {
      const hint = word.startsWith('<') ? '. This looks like a web page, not a formula' : '';
      throw new InputError(`expected a weight, "h" or a "c" comment, found ${quote(word)}${hint}`);
    }
    const top = this.header?.top;
    this.isHard = top !== undefined && weight >= top;
    if (this.isHard) this.builder.beginHard();
    else this.builder.beginLargeSoft(weight);
    this.state = IN_CLAUSE;
  }

  private beginHeader(): void {
    if (this.header)
      throw new InputError(`a second "p" line; the first is line ${this.header.line}`);
    if (this.builder.clauseCount > 0) throw new InputError('the "p" line must precede all clauses');
    this.headerWords.push('p');
    this.state = IN_HEADER;
  }

  private endHeader(): void {
    this.header = parseHeader(this.headerWords, this.line);
    const { top, varCount } = this.header;
    if (top !== undefined) {
      this.roundedTop = Number(top);
      this.hardMark = new TextEncoder().encode(String(top));
    }
    this.builder.declareVariables(varCount);
    this.state = BETWEEN_CLAUSES;
  }

  private endLastClause(): void {
    if (this.header?.clauseCount !== this.builder.clauseCount + 1) {
      throw new InputError(
        'the file ends inside a clause. It is cut off, or the last 0 is missing',
      );
    }
    this.warn(this.lastWordLine, 'the last clause has no closing 0, and is taken as it stands');
    this.builder.endClause();
  }

  private compareCounts(header: Header): void {
    const { varCount, clauseCount } = this.builder;
    if (clauseCount < header.clauseCount) {
      throw new InputError(
        `the file ends after ${clauseCount} of the ${header.clauseCount} clauses that line ` +
          `${header.line} declares. It is cut off, a clause lacks its 0, or the count is wrong`,
      );
    }
    if (clauseCount > header.clauseCount) {
      this.warn(header.line, `${header.clauseCount} clauses declared, ${clauseCount} read`);
    }
    if (varCount > header.varCount) {
      this.warn(header.line, `${header.varCount} variables declared, ${varCount} used`);
    }
  }

  /** Without a header, nothing vouches for the format or for the number of clauses. */
  private warnOfGuesses(): void {
    if (this.builder.clauseCount === 0) return this.warn(1, 'there are no clauses');
    if (NAMED_CNF.test(this.name)) {
      this.warn(
        1,
        'there is no "p cnf" line, so this is read as WCNF: each clause starts with its weight',
      );
    }
    if (this.firstWrappedLine > 0) {
      this.warn(this.firstWrappedLine, 'no 0 ends this line, so its clause goes on in the next');
    }
  }

  private headerHint(): string {
    return this.header ? '' : '. Clauses without weights need a "p cnf" line';
  }

  private warn(line: number, message: string): void {
    this.onWarning(`${this.name}:${line}: ${message}`);
  }
}
