/** The text form of a model: one statement a line. */
import { parseDecimal } from '../shared/base/decimal.js';
import type { Steps } from '../shared/base/turns.js';
import { ExpressionParser } from './expression-parser.js';
import type { InstanceBuilder } from './instance-builder.js';
import type { TextCursor } from './text-cursor.js';

const COMMENT = /#[^\r\n]*/y;
const HARD = /hard(?!\p{ID_Continue})/uy;
const MINIMIZE = /minimi[sz]e(?!\p{ID_Continue})/uy;
const MAXIMIZE = /maximi[sz]e(?!\p{ID_Continue})/uy;
const INT = /int(?!\p{ID_Continue})/uy;
const IN = /in(?!\p{ID_Continue})/uy;
const WEIGHT = /[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const WHOLE = /[+-]?\d+(?!\d|\.\d|e)/y;
const UP_TO = /\.\./y;
const AT = /@/y;
const COMMA = /,/y;
const COLON = /:/y;

export class ModelParser {
  private readonly expressions: ExpressionParser;

  constructor(
    private readonly cursor: TextCursor,
    private readonly builder: InstanceBuilder,
    private readonly onWarning: (message: string) => void,
  ) {
    this.expressions = new ExpressionParser(cursor, builder, onWarning);
  }

  *parse(): Steps {
    const { cursor } = this;
    let isEmpty = true;
    while (!cursor.isAtEnd) {
      if (cursor.takeLineEnd() || cursor.take(COMMENT)) continue;
      const isDeclaration = cursor.take(INT) !== undefined;
      if (isDeclaration) this.declaration();
      else this.statement();
      isEmpty = false;
      cursor.take(COMMENT);
      if (!cursor.isAtEnd && !cursor.takeLineEnd()) {
        throw cursor.expected(`${isDeclaration ? '' : 'an operator or '}the end of the line`);
      }
      yield;
    }
    if (isEmpty) this.onWarning(`${cursor.name}:1: there are no constraints`);
  }

  private declaration(): void {
    const { cursor, expressions } = this;
    const names = [expressions.name('a name')];
    while (cursor.take(COMMA)) names.push(expressions.name('a name'));
    cursor.expect(IN, '"in" and a range such as 0..9');
    const min = BigInt(cursor.expect(WHOLE, 'a whole number'));
    cursor.expect(UP_TO, '".."');
    const max = BigInt(cursor.expect(WHOLE, 'a whole number'));
    for (const name of names) this.builder.declareInteger(name, min, max);
  }

  private statement(): void {
    const { cursor, builder, expressions } = this;
    if (cursor.take(MAXIMIZE)) throw cursor.refuse('to maximise SUM, write "minimize: -(SUM)"');
    if (cursor.take(HARD)) {
      cursor.expect(COLON, '":"');
      builder.add(expressions.formula(), 'hard', this.label);
    } else if (cursor.take(MINIMIZE)) {
      const level = this.levelAndColon();
      builder.minimize(expressions.sum(), this.label, level);
    } else {
      const wanted = '"hard:" or a weight such as "2.5:", "minimize:" or "int"';
      const weight = parseDecimal(cursor.expect(WEIGHT, wanted))!;
      const level = this.levelAndColon();
      builder.add(expressions.formula(), weight, this.label, level);
    }
  }

  private levelAndColon(): number {
    const { cursor } = this;
    const level = cursor.take(AT) ? Number(cursor.expect(WHOLE, 'a whole number as the rank')) : 0;
    if (!Number.isSafeInteger(level)) throw cursor.refuse('the rank is past the limit of 2^53 - 1');
    cursor.expect(COLON, '":"');
    return level;
  }

  private get label(): string {
    return `line ${this.cursor.line}: ${this.cursor.lineSoFar}`;
  }
}
