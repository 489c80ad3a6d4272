/**
 * OPB and WBO, the formats of the Pseudo-Boolean Competition. As in MiniMaxSat, a term c·x of the
 * objective becomes the soft constraint "not x" with the weight c. It also reads what other solvers
 * accept beyond the competition's grammar.
 */
import type { Ref } from '../shared/problem/circuit.js';
import { whole } from '../shared/base/decimal.js';
import { negate } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import type { InstanceBuilder } from './instance-builder.js';
import { LITERAL, OpbVariables } from './opb-variables.js';
import type { TextCursor } from './text-cursor.js';

const COMMENT = /\*[^\r\n]*/y;
const HEADING = /(min|max|soft)[ \t]*:/iy;
const INTEGER = /[+-]?[ \t]*\d+(?![\d.,]|e[+-]?\d)/iy;
const FRACTION = /[+-]?(\d*[.,]\d+|\d+e[+-]?\d+)/iy;
const SIGN = /[+-]/y;
const NUMBERED_AHEAD = /(?=~?x\d)/y;
const TIMES = /\*/y;
const RELATION = /[<>=]=?|!=/y;
const SEMICOLON_AHEAD = /(?=[^]*?^(?![ \t]*\*)[^;\r\n]*;)/my;
const LINE_END_AHEAD = /(?=\*|$)/my;
const END = /;/y;
const OPEN = /\[/y;
const CLOSE = /]/y;

interface Sum {
  readonly inputs: Ref[];
  readonly coefficients: bigint[];
}

export class OpbParser {
  /** The soft constraints, as the sum that they cost. */
  private readonly penalties: Sum = { inputs: [], coefficients: [] };
  private top: { readonly cost: bigint; readonly label: string } | undefined;
  private headingLine: number | undefined;
  private constraintCount = 0;
  /** In a file without any, each line is a statement. */
  private readonly hasSemicolons: boolean;
  private readonly variables: OpbVariables;

  constructor(
    private readonly cursor: TextCursor,
    private readonly builder: InstanceBuilder,
    private readonly onWarning: (message: string) => void,
  ) {
    this.hasSemicolons = cursor.take(SEMICOLON_AHEAD) !== undefined;
    this.variables = new OpbVariables(builder);
  }

  *parse(): Steps {
    const { cursor, builder } = this;
    builder.goal = 'none';
    while (cursor.takeLineEnd());
    const header = `${cursor.take(COMMENT)}`;
    const [varCount, constraintCount] = [/#variable=\s*(\d+)/, /#constraint=\s*(\d+)/].map(
      (field) => Number(field.exec(header)?.[1]),
    );
    this.variables.expect(varCount);
    for (this.skipComments(); !cursor.isAtEnd; this.skipComments()) {
      const heading = cursor.take(HEADING);
      if (heading) this.heading(heading.replace(/\W/g, '').toLowerCase());
      else this.constraint();
      yield;
    }
    if (this.top) {
      const staysBelow = builder.circuit.linear(
        { ...this.penalties, bound: this.top.cost - 1n },
        '<=',
      );
      builder.add(staysBelow, 'hard', this.top.label);
    }
    this.variables.declareUnused();
    this.compareCounts(varCount, constraintCount);
  }

  private heading(word: string): void {
    const { cursor, builder } = this;
    if (this.headingLine !== undefined) {
      throw cursor.refuse(`a second objective; the first is on line ${this.headingLine}`);
    }
    this.headingLine = cursor.line;
    const label = `line ${cursor.line}`;
    if (word === 'soft') {
      builder.goal = 'wishes';
      const cost = this.integer();
      if (cost !== undefined) this.top = { cost, label };
      return this.end('the top cost or ');
    }
    if (builder.goal === 'wishes') throw cursor.refuse('an objective among soft constraints');
    builder.goal = word === 'max' ? 'max' : 'min';
    const { inputs, coefficients } = this.sum();
    this.end('a coefficient or ');
    const sign = word === 'max' ? -1n : 1n;
    inputs.forEach((term, i) => builder.add(negate(term), whole(sign * coefficients[i]), label));
  }

  private constraint(): void {
    const { cursor, builder } = this;
    const label = `line ${cursor.line}`;
    const weight = cursor.take(OPEN) ? this.weight() : undefined;
    const sum = this.sum();
    const relation = this.expect(RELATION, 'a coefficient, or a relation such as ">="');
    const bound = this.integer();
    if (bound === undefined) throw cursor.expected('a whole number');
    this.end('');

    const root = this.compare(sum, relation, bound);
    builder.add(root, weight === undefined ? 'hard' : whole(weight), label);
    this.constraintCount++;
    if (weight === undefined) return;
    this.penalties.inputs.push(negate(root));
    this.penalties.coefficients.push(weight);
  }

  private weight(): bigint {
    const { cursor, builder } = this;
    if (builder.goal === 'min' || builder.goal === 'max') {
      throw cursor.refuse('a soft constraint in a file with an objective');
    }
    builder.goal = 'wishes';
    const weight = this.integer();
    if (weight === undefined) throw cursor.expected('a weight');
    this.expect(CLOSE, '"]"');
    return weight;
  }

  private compare(sum: Sum, relation: string, bound: bigint): Ref {
    const { circuit } = this.builder;
    if (relation === '>=' || relation === '<=') return circuit.linear({ ...sum, bound }, relation);
    if (relation === '>') return this.compare(sum, '>=', bound + 1n);
    if (relation === '<') return this.compare(sum, '<=', bound - 1n);
    const equality = circuit.linear({ ...sum, bound }, '=');
    return relation === '!=' ? negate(equality) : equality;
  }

  private sum(): Sum {
    const sum: Sum = { inputs: [], coefficients: [] };
    for (;;) {
      const coefficient = this.integer() ?? this.impliedCoefficient(sum.inputs.length === 0);
      if (coefficient === undefined) return sum;
      const factors = this.factors();
      if (factors.length === 0) {
        throw this.cursor.expected('a variable such as x1 after the number, or a relation before');
      }
      sum.inputs.push(this.builder.circuit.and(factors));
      sum.coefficients.push(coefficient);
    }
  }

  /** A free name needs at least a sign, or any stray word would pass for a term. */
  private impliedCoefficient(isFirst: boolean): bigint | undefined {
    const sign = this.take(SIGN) ?? (isFirst ? this.take(NUMBERED_AHEAD) : undefined);
    return sign === undefined ? undefined : BigInt(`${sign}1`);
  }

  /** The literals after a coefficient. */
  private factors(): Ref[] {
    this.cursor.take(TIMES);
    const factors: Ref[] = [];
    for (let word; (word = this.take(LITERAL));) factors.push(this.variables.literal(word));
    return factors;
  }

  /** `alternative` is what else might have come here, for the message. */
  private end(alternative: string): void {
    if (this.hasSemicolons) this.expect(END, `${alternative}";"`);
    else this.cursor.expect(LINE_END_AHEAD, `${alternative}the end of the line`);
  }

  private integer(): bigint | undefined {
    const digits = this.take(INTEGER);
    if (digits) return BigInt(digits.replace(/\s/g, ''));
    if (this.cursor.take(FRACTION)) throw this.cursor.refuse('this is not a plain whole number');
    return undefined;
  }

  /** A statement may go on over several lines. */
  private take(token: RegExp): string | undefined {
    if (this.hasSemicolons && this.cursor.takeLineEnd()) this.skipComments();
    return this.cursor.take(token);
  }

  private expect(token: RegExp, what: string): string {
    return this.take(token) ?? this.cursor.expect(token, what);
  }

  private skipComments(): void {
    while (this.cursor.takeLineEnd() || this.cursor.take(COMMENT));
  }

  /** A count that the header does not give is NaN. */
  private compareCounts(varCount: number, constraintCount: number): void {
    const { cursor, builder, constraintCount: read } = this;
    const warn = (message: string): void => this.onWarning(`${cursor.name}:1: ${message}`);
    if (read < constraintCount) {
      throw cursor.refuse(
        `the file ends after ${read} of the ${constraintCount} constraints that its header ` +
          'declares. It is cut off, or the count is wrong',
      );
    }
    if (read > constraintCount) warn(`${constraintCount} constraints declared, ${read} read`);
    if (builder.varCount > varCount)
      warn(`${varCount} variables declared, ${builder.varCount} used`);
    if (builder.constraintCount === 0) warn('there are no constraints');
    else if (!this.hasSemicolons) warn('there is no ";", so each line is read as one statement');
  }
}
