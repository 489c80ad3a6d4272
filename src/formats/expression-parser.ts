/** The formulas and sums of a model in text. */
import { parseDecimal } from '../shared/base/decimal.js';
import { allDistinct, type Comparator, compared } from '../shared/problem/arithmetic.js';
import { MAX_DEPTH, type Ref, type Relation } from '../shared/problem/circuit.js';
import { negate } from '../shared/problem/literals.js';
import { added, constantSum, negated, scaled, type Sum, sumOfOne } from '../shared/problem/sum.js';
import type { InstanceBuilder } from './instance-builder.js';
import { BARE_NAME, QUOTED_NAME, readName } from './names.js';
import type { TextCursor } from './text-cursor.js';

const FUNCTION = /(atmost|atleast|exactly|alldifferent)(?=[^\S\r\n]*\()/y;
const NUMBER = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const COUNT = /\d+/y;
const CONNECTIVE = /<->|->|[|^&]/y;
const COMPARATOR = /<(?!->)=?|>=?|==?|!=/y;
const PLUS_OR_MINUS = /\+|-(?!>)/y;
const TIMES = /\*/y;
const PREFIX = /[!+]|-(?!>)/y;
const QUOTE = /"/y;
const OPEN = /\(/y;
const CLOSE = /\)/y;
const COMMA = /,/y;

const LOOSEST_FIRST = ['<->', '->', '|', '^', '&'] as const;
type Connective = (typeof LOOSEST_FIRST)[number];
const RELATIONS: Readonly<Record<string, Relation>> = { atmost: '<=', atleast: '>=', exactly: '=' };

/** Which of the two a parenthesis holds shows only at its end. */
type Value = Ref | Sum;

const asSum = (value: Value): Sum => (typeof value === 'number' ? sumOfOne(value) : value);

/** Each level reads a whole chain before it groups it, so only parentheses deepen the stack. */
export class ExpressionParser {
  /** The first spelling of each name, by its normal form: editors differ in how they store "é". */
  private readonly spellings = new Map<string, string>();
  private depth = 0;
  private hasWarned = false;

  constructor(
    private readonly cursor: TextCursor,
    private readonly builder: InstanceBuilder,
    private readonly onWarning: (message: string) => void,
  ) {}

  formula(): Ref {
    return this.asFormula(this.connectives());
  }

  sum(): Sum {
    return asSum(this.connectives());
  }

  name(wanted: string): string {
    const { cursor, spellings } = this;
    const word = cursor.take(BARE_NAME) ?? cursor.take(QUOTED_NAME);
    if (word === undefined) {
      throw cursor.take(QUOTE)
        ? cursor.refuse('this quote is not closed')
        : cursor.expected(wanted);
    }
    const name = readName(word);
    const known = spellings.get(name);
    if (known !== undefined) return known;
    const key = name.normalize();
    if (!spellings.has(key)) {
      spellings.set(key, name);
      if (/^(true|false)$/i.test(word)) {
        this.onWarning(`${cursor.name}:${cursor.line}: "${name}" is a variable, not a constant`);
      }
    }
    return spellings.get(key)!;
  }

  private asFormula(value: Value): Ref {
    if (typeof value === 'number') return value;
    throw this.cursor.refuse(
      'a number is not a formula. Compare it with something, as in "x >= 1"',
    );
  }

  private connectives(): Value {
    const first = this.comparison();
    const operands: Ref[] = [];
    const connectives: string[] = [];
    for (let connective; (connective = this.cursor.take(CONNECTIVE));) {
      if (connectives.push(connective) === 1) operands.push(this.asFormula(first));
      operands.push(this.asFormula(this.comparison()));
    }
    if (connectives.length === 0) return first;
    if (connectives.every((other) => other === connectives[0])) {
      return this.join(connectives[0] as Connective, operands);
    }
    const group = (first: number, last: number, level: number): Ref => {
      if (first === last) return operands[first];
      const groups: Ref[] = [];
      for (let at = first; at <= last; at++) {
        if (at < last && connectives[at] !== LOOSEST_FIRST[level]) continue;
        groups.push(group(first, at, level + 1));
        first = at + 1;
      }
      return this.join(LOOSEST_FIRST[level], groups);
    };
    return group(0, connectives.length, 0);
  }

  private join(connective: Connective, operands: readonly Ref[]): Ref {
    const { circuit } = this.builder;
    switch (connective) {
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

  /** A chain such as `0 < x <= 5` holds if each link does. */
  private comparison(): Value {
    const { circuit } = this.builder;
    const links: Ref[] = [];
    let left = this.terms();
    for (let word; (word = this.cursor.take(COMPARATOR));) {
      const right = this.terms();
      const comparator = word === '==' ? '=' : (word as Comparator);
      this.checkForMissingDeclaration(left, right);
      links.push(compared(circuit, asSum(left), comparator, asSum(right)));
      left = right;
    }
    return links.length > 0 ? circuit.and(links) : left;
  }

  /** A name that was meant for an integer is a valid Boolean, so only its use can tell. */
  private checkForMissingDeclaration(left: Value, right: Value): void {
    const { cursor, builder } = this;
    if (this.hasWarned || typeof left !== 'number' || typeof right === 'number') return;
    const isLarge = right.terms.length === 0 && right.constant > 10n ** BigInt(right.places);
    if (!isLarge || builder.circuit.gates[left >> 1].kind !== 'variable') return;
    this.hasWarned = true;
    this.onWarning(
      `${cursor.name}:${cursor.line}: a Boolean is compared with a number above 1. Is an "int" line missing?`,
    );
  }

  private terms(): Value {
    const first = this.product();
    const others: Sum[] = [];
    for (let sign; (sign = this.cursor.take(PLUS_OR_MINUS));) {
      const term = asSum(this.product());
      others.push(sign === '-' ? negated(term) : term);
    }
    return others.length > 0 ? added([asSum(first), ...others]) : first;
  }

  private product(): Value {
    let value = this.factor();
    while (this.cursor.take(TIMES)) {
      const [a, b] = [asSum(value), asSum(this.factor())];
      if (a.terms.length > 0 && b.terms.length > 0) {
        throw this.cursor.refuse('a product of two variables is not linear: one must be a number');
      }
      const [sum, { constant, places }] = a.terms.length > 0 ? [a, b] : [b, a];
      value = scaled(sum, { units: constant, places });
    }
    return value;
  }

  private factor(): Value {
    const { cursor } = this;
    const prefixes: string[] = [];
    for (let prefix; (prefix = cursor.take(PREFIX));) prefixes.push(prefix);
    const call = cursor.take(FUNCTION);
    let value: Value;
    if (cursor.take(OPEN)) {
      if (++this.depth > MAX_DEPTH) {
        throw cursor.refuse(`the nesting is past the limit of ${MAX_DEPTH} levels`);
      }
      value = call ? this.call(call) : this.connectives();
      cursor.expect(CLOSE, call ? '"," or ")"' : 'an operator or ")"');
      this.depth--;
    } else {
      value = this.atom();
    }
    for (const prefix of prefixes.reverse()) {
      if (prefix === '!') value = negate(this.asFormula(value));
      else value = prefix === '-' ? negated(asSum(value)) : asSum(value);
    }
    return value;
  }

  private call(name: string): Ref {
    const { cursor } = this;
    const { circuit } = this.builder;
    if (name === 'alldifferent') {
      const sums = [this.sum()];
      while (cursor.take(COMMA)) sums.push(this.sum());
      return allDistinct(circuit, sums);
    }
    const count = BigInt(cursor.expect(COUNT, 'a count, which is a whole number from 0'));
    const inputs: Ref[] = [];
    while (cursor.take(COMMA)) inputs.push(this.asFormula(this.connectives()));
    return circuit.count(inputs, RELATIONS[name], count);
  }

  private atom(): Value {
    const { cursor, builder } = this;
    const number = cursor.take(NUMBER);
    if (number === undefined) {
      const name = this.name('a name, a number, "!" or "("');
      return builder.isInteger(name) ? builder.quantity(name) : builder.variable(name);
    }
    if (cursor.take(BARE_NAME)) throw cursor.refuse('a "*" is missing between a number and a name');
    return constantSum(parseDecimal(number)!);
  }
}
