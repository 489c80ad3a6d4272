/** The variables of an OPB file: `x1`, `x2` and so on in the competition, any names elsewhere. */
import { MAX_GATES, type Ref } from '../shared/problem/circuit.js';
import { pastLimit } from './formula-builder.js';
import type { InstanceBuilder } from './instance-builder.js';

/** A character of a name, or an index such as `[1,2]`. */
const NAME_PART = String.raw`(?:[\p{ID_Continue}.^$#@']|[[({][^\s;[\](){}]*[\])}])`;
/** `x1x2` is a product. */
const NUMBERED = String.raw`x\d+(?=(?:x\d+)*(?!${NAME_PART}))`;
const FREE = String.raw`[\p{ID_Start}_]${NAME_PART}*`;

/** With the `*` that joins it to the next factor, as in `x1*x2`. */
export const LITERAL = new RegExp(String.raw`~?(?:${NUMBERED}|${FREE})(?:\*(?=[~_\p{L}]))?`, 'uy');

export class OpbVariables {
  private expected = 0;
  /** While this holds, xN is variable N, whatever the order in which they turn up. */
  private areNumbered = true;

  constructor(private readonly builder: InstanceBuilder) {}

  /** Notes the header's count, which is NaN if it gives none. */
  expect(count: number): void {
    if (count > MAX_GATES) throw pastLimit(`variable ${count}`, MAX_GATES);
    this.expected = count;
  }

  /** `word` matches `LITERAL`. */
  literal(word: string): Ref {
    const isNegated = word.startsWith('~');
    const name = word.slice(Number(isNegated), word.endsWith('*') ? -1 : undefined);
    return this.variable(name) ^ Number(isNegated);
  }

  /** Those that the header counts and no statement names. */
  declareUnused(): void {
    if (this.areNumbered) this.declareUpTo(this.expected);
  }

  private variable(name: string): Ref {
    const isNumbered = /^x0*[1-9]\d*$/.test(name);
    this.areNumbered &&= isNumbered;
    if (!this.areNumbered) {
      return this.builder.variable(isNumbered ? name.replace(/^x0+/, 'x') : name.normalize());
    }
    const number = Number(name.slice(1));
    this.declareUpTo(number);
    return this.builder.circuit.variable(number - 1);
  }

  private declareUpTo(count: number): void {
    const { builder } = this;
    if (count > MAX_GATES) throw pastLimit(`variable ${count}`, MAX_GATES);
    while (builder.varCount < count) builder.declare(`x${builder.varCount + 1}`);
  }
}
