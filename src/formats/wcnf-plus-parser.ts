/** PySAT's WCNF+ and CNF+, where `<= K` or `>= K` may stand in place of the 0 that ends a clause. */
import { whole } from '../shared/base/decimal.js';
import { InputError } from '../shared/base/errors.js';
import type { Steps } from '../shared/base/turns.js';
import { MAX_GATES } from '../shared/problem/circuit.js';
import { type Formula, HARD } from '../shared/problem/formula.js';
import { varOf } from '../shared/problem/literals.js';
import { pastLimit } from './formula-builder.js';
import type { InstanceBuilder } from './instance-builder.js';
import { WcnfParser } from './wcnf-parser.js';
import { located, quote } from './words.js';

interface Count {
  readonly relation: '<=' | '>=';
  readonly bound: number;
  readonly line: number;
}

/** Reads each count as a clause, and notes beside the formula how it ends. */
export class WcnfPlusParser extends WcnfParser {
  private readonly counts = new Map<number, Count>();
  private relation: Count['relation'] | undefined;

  *stateIn(builder: InstanceBuilder, formula: Formula): Steps {
    try {
      yield* this.addAll(builder, formula);
    } catch (error) {
      throw located(this.name, error);
    }
  }

  private *addAll(builder: InstanceBuilder, { varCount, starts, lits, weights }: Formula): Steps {
    const { circuit } = builder;
    if (varCount > MAX_GATES) throw pastLimit(`variable ${varCount}`, MAX_GATES);
    while (builder.varCount < varCount) builder.declare(`x${builder.varCount + 1}`);
    for (const [clause, weight] of weights.entries()) {
      const own = lits.subarray(starts[clause], starts[clause + 1]);
      const inputs = Array.from(own, (lit) => circuit.variable(varOf(lit)) ^ (lit & 1));
      const count = this.counts.get(clause);
      if (count) {
        const root = circuit.count(inputs, count.relation, BigInt(count.bound));
        builder.add(root, 'hard', `line ${count.line}`);
      } else {
        const cost = weight === HARD ? 'hard' : whole(weight);
        builder.add(circuit.or(inputs), cost, `clause ${clause + 1}`);
      }
      yield;
    }
  }

  protected override onInteger(value: number): void {
    const { relation, line } = this;
    if (!relation) return super.onInteger(value);
    this.counts.set(this.builder.clauseCount, { relation, bound: value, line });
    this.relation = undefined;
    super.onInteger(0);
  }

  protected override onWord(bytes: Buffer, start: number, end: number): void {
    const word = bytes.toString('utf8', start, end);
    if (this.relation) throw this.noBound(quote(word));
    if (!this.isInClause || (word !== '<=' && word !== '>=')) {
      return super.onWord(bytes, start, end);
    }
    if (this.isSoftByWeight) {
      throw new InputError(`a line with "${word}" must be hard. Give it the top weight or "h"`);
    }
    this.relation = word;
  }

  protected override onLineEnd(): void {
    if (this.relation) throw this.noBound('the end of the line');
    super.onLineEnd();
  }

  private noBound(found: string): InputError {
    return new InputError(`expected a count after "${this.relation}", found ${found}`);
  }
}
