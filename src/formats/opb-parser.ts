/**
 * OPB and WBO, the formats of the Pseudo-Boolean Competition. As in MiniMaxSat, a term c·x of the
 * objective becomes the soft constraint "not x" with the weight c.
 */
import { MAX_GATES, type Ref, type Relation } from '../shared/problem/circuit.js';
import { whole } from '../shared/base/decimal.js';
import { negate } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import { pastLimit } from './formula-builder.js';
import type { InstanceBuilder } from './instance-builder.js';
import type { TextCursor } from './text-cursor.js';

const COMMENT = /\*[^\r\n]*/y;
const HEADING = /(min|max|soft)[ \t]*:/y;
const INTEGER = /[+-]?[ \t]*\d+(?![\d.,])/y;
const FRACTION = /[+-]?\d*[.,]\d+/y;
const LITERAL = /~?x0*[1-9]\d*/y;
const RELATION = /[<>]?=/y;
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

  constructor(
    private readonly cursor: TextCursor,
    private readonly builder: InstanceBuilder,
    private readonly onWarning: (message: string) => void,
  ) {}

  *parse(): Steps {
    const { cursor, builder } = this;
    builder.goal = 'none';
    while (cursor.takeLineEnd());
    const header = `${cursor.take(COMMENT)}`;
    const [varCount, constraintCount] = [/#variable=\s*(\d+)/, /#constraint=\s*(\d+)/].map(
      (field) => Number(field.exec(header)?.[1]),
    );
    this.declareUpTo(varCount);
    for (this.skipComments(); !cursor.isAtEnd; this.skipComments()) {
      const heading = cursor.take(HEADING);
      if (heading) this.heading(heading.replace(/\W/g, ''));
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
      return void this.expect(END, 'the top cost or ";"');
    }
    if (builder.goal === 'wishes') throw cursor.refuse('an objective among soft constraints');
    builder.goal = word === 'max' ? 'max' : 'min';
    const { inputs, coefficients } = this.sum();
    this.expect(END, 'a coefficient or ";"');
    const sign = word === 'max' ? -1n : 1n;
    inputs.forEach((term, i) => builder.add(negate(term), whole(sign * coefficients[i]), label));
  }

  private constraint(): void {
    const { cursor, builder } = this;
    const label = `line ${cursor.line}`;
    const weight = cursor.take(OPEN) ? this.weight() : undefined;
    const sum = this.sum();
    const relation = this.expect(RELATION, 'a coefficient, ">=", "<=" or "="') as Relation;
    const bound = this.integer();
    if (bound === undefined) throw cursor.expected('a whole number');
    this.expect(END, '";"');

    const root = builder.circuit.linear({ ...sum, bound }, relation);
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

  private sum(): Sum {
    const sum: Sum = { inputs: [], coefficients: [] };
    for (let coefficient; (coefficient = this.integer()) !== undefined;) {
      const factors: Ref[] = [];
      for (let word; (word = this.take(LITERAL));) factors.push(this.literal(word));
      if (factors.length === 0) {
        throw this.cursor.expected('a variable such as x1 after the number, or a relation before');
      }
      sum.inputs.push(this.builder.circuit.and(factors));
      sum.coefficients.push(coefficient);
    }
    return sum;
  }

  private literal(word: string): Ref {
    const isNegated = word.startsWith('~');
    const number = Number(word.slice(isNegated ? 2 : 1));
    this.declareUpTo(number);
    return this.builder.circuit.variable(number - 1) ^ Number(isNegated);
  }

  /** Keeps xN at variable N, whatever the order in which they turn up. */
  private declareUpTo(count: number): void {
    const { builder } = this;
    if (count > MAX_GATES) throw pastLimit(`variable ${count}`, MAX_GATES);
    while (builder.varCount < count) builder.declare(`x${builder.varCount + 1}`);
  }

  private integer(): bigint | undefined {
    const digits = this.take(INTEGER);
    if (digits) return BigInt(digits.replace(/\s/g, ''));
    if (this.cursor.take(FRACTION)) throw this.cursor.refuse('this is not a plain whole number');
    return undefined;
  }

  /** A statement may go on over several lines. */
  private take(token: RegExp): string | undefined {
    if (this.cursor.takeLineEnd()) this.skipComments();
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
  }
}
