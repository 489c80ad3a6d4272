/** The text form of a model: one constraint a line, as `hard: F` or `WEIGHT: F`. */
import { MAX_DEPTH, type Ref, type Relation } from '../shared/problem/circuit.js';
import { parseDecimal } from '../shared/base/decimal.js';
import { negate } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import type { InstanceBuilder } from './instance-builder.js';
import type { TextCursor } from './text-cursor.js';

const COMMENT = /#[^\r\n]*/y;
const HARD = /hard(?!\p{ID_Continue})/uy;
const WEIGHT = /[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const NAME = /[\p{ID_Start}_][\p{ID_Continue}.\u200c\u200d]*/uy;
const COUNTING = /(atmost|atleast|exactly)(?=[^\S\r\n]*\()/y;
const COUNT = /\d+/y;
const OPERATOR = /<->|->|[|^&]/y;
const NOT = /!/y;
const OPEN = /\(/y;
const CLOSE = /\)/y;
const COMMA = /,/y;
const COLON = /:/y;

const LOOSEST_FIRST = ['<->', '->', '|', '^', '&'] as const;
type Operator = (typeof LOOSEST_FIRST)[number];
const RELATIONS: Readonly<Record<string, Relation>> = { atmost: '<=', atleast: '>=', exactly: '=' };

export class ModelParser {
  /** The first spelling of each name, by its normal form: editors differ in how they store "é". */
  private readonly spellings = new Map<string, string>();

  constructor(
    private readonly cursor: TextCursor,
    private readonly builder: InstanceBuilder,
    private readonly onWarning: (message: string) => void,
  ) {}

  *parse(): Steps {
    const { cursor, builder } = this;
    while (!cursor.isAtEnd) {
      if (cursor.takeLineEnd() || cursor.take(COMMENT)) continue;
      this.constraint();
      cursor.take(COMMENT);
      if (!cursor.isAtEnd && !cursor.takeLineEnd()) {
        throw cursor.expected('an operator or the end of the line');
      }
      yield;
    }
    if (builder.constraintCount === 0) this.onWarning(`${cursor.name}:1: there are no constraints`);
  }

  private constraint(): void {
    const { cursor } = this;
    const weight = cursor.take(HARD)
      ? 'hard'
      : parseDecimal(cursor.expect(WEIGHT, '"hard:" or a weight such as "2.5:"'))!;
    cursor.expect(COLON, '":"');
    const root = this.formula(0);
    this.builder.add(root, weight, `line ${cursor.line}: ${cursor.lineSoFar}`);
  }

  /** Reads a whole chain before it groups it, so that only parentheses deepen the stack. */
  private formula(depth: number): Ref {
    if (depth > MAX_DEPTH) {
      throw this.cursor.refuse(`the nesting is past the limit of ${MAX_DEPTH} levels`);
    }
    const operands = [this.operand(depth)];
    const operators: string[] = [];
    for (let operator; (operator = this.cursor.take(OPERATOR));) {
      operators.push(operator);
      operands.push(this.operand(depth));
    }
    const group = (first: number, last: number, level: number): Ref => {
      if (first === last) return operands[first];
      const groups: Ref[] = [];
      for (let at = first; at <= last; at++) {
        if (at < last && operators[at] !== LOOSEST_FIRST[level]) continue;
        groups.push(group(first, at, level + 1));
        first = at + 1;
      }
      return this.join(LOOSEST_FIRST[level], groups);
    };
    return group(0, operators.length, 0);
  }

  private join(operator: Operator, operands: readonly Ref[]): Ref {
    const { circuit } = this.builder;
    switch (operator) {
      case '&':
        return circuit.and(operands);
      case '^':
        return circuit.xor(operands);
      case '|':
        return circuit.or(operands);
      case '->':
        return circuit.or([...operands.slice(0, -1).map(negate), operands.at(-1)!]);
      case '<->':
        return negate(circuit.xor(operands.map(negate)));
    }
  }

  private operand(depth: number): Ref {
    const { cursor } = this;
    let sign = 0;
    while (cursor.take(NOT)) sign ^= 1;
    const counting = cursor.take(COUNTING);
    if (!cursor.take(OPEN)) return this.variable() ^ sign;
    if (counting) return this.count(RELATIONS[counting], depth + 1) ^ sign;
    const inner = this.formula(depth + 1);
    cursor.expect(CLOSE, 'an operator or ")"');
    return inner ^ sign;
  }

  private count(relation: Relation, depth: number): Ref {
    const { cursor } = this;
    const count = BigInt(cursor.expect(COUNT, 'a count, which is a whole number from 0'));
    const inputs: Ref[] = [];
    while (cursor.take(COMMA)) inputs.push(this.formula(depth));
    cursor.expect(CLOSE, '"," or ")"');
    return this.builder.circuit.count(inputs, relation, count);
  }

  private variable(): Ref {
    const { cursor, spellings } = this;
    const name = cursor.expect(NAME, 'a name, "!" or "("');
    const key = name.normalize();
    if (!spellings.has(key)) {
      spellings.set(key, name);
      if (/^(true|false)$/i.test(name)) {
        this.onWarning(`${cursor.name}:${cursor.line}: "${name}" is a variable, not a constant`);
      }
    }
    return this.builder.variable(spellings.get(key)!);
  }
}
