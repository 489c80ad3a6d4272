/** Tseitin's transformation: a variable for each subformula, tied to those of its inputs. */
import { assert } from '../shared/base/assert.js';
import type { Gate, LinearGate, Ref } from '../shared/problem/circuit.js';
import { type Inequality, opposite } from '../shared/problem/inequality.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';
import { type Comparison, contrary } from '../shared/problem/sum.js';
import type { Steps } from '../shared/base/turns.js';
import { defineParity } from './adder.js';
import type { ClauseSink } from './clause-sink.js';

/** An inequality over literals that has to hold unless one of some others is true. */
export interface Row extends Inequality {
  readonly unless: readonly Lit[];
  /** The same condition on integers and literals. A literal's coefficient is positive. */
  readonly comparison?: Comparison;
}

/** A literal that excuses the row meets the bound on its own. */
export const flattened = ({ inputs, coefficients, bound, unless }: Row): Inequality => ({
  inputs: [...inputs, ...unless],
  coefficients: [...coefficients, ...unless.map(() => bound)],
  bound,
});

/**
 * A connective is defined in both directions. An inequality is defined only in those that are used,
 * since each costs a whole encoding, and is left in `rows` for the caller to encode.
 */
export class Definitions {
  readonly rows: Row[] = [];
  /** The formula behind each variable that was added, in order. */
  readonly meanings: Ref[] = [];
  private readonly gateLits = new Map<number, Lit>();
  private readonly used = new Set<Ref>();
  private readonly defined = new Set<number>();
  private readonly pending: Ref[] = [];

  /** Pre: the sink has the variables of the gates. */
  constructor(
    private readonly sink: ClauseSink,
    private readonly gates: readonly Gate[],
  ) {}

  /** After `finish`, this literal implies the formula, and can be true whenever that is. */
  literalFor(ref: Ref): Lit {
    if (this.gates[ref >> 1].kind !== 'variable' && !this.used.has(ref)) {
      this.used.add(ref);
      this.pending.push(ref);
    }
    return this.nameOf(ref);
  }

  /** A new literal that stands for the formula. The caller defines it. */
  newLiteral(meaning: Ref): Lit {
    this.meanings.push(meaning);
    return positive(this.sink.newVar());
  }

  addRow(ref: Ref, gate: LinearGate, unless: readonly Lit[]): void {
    assert(this.gates[ref >> 1] === gate, 'the gate is that of the formula');
    const { inputs, coefficients, bound } = ref & 1 ? opposite(gate) : gate;
    const lits = inputs.map((input) => this.literalFor(input));
    const comparison =
      gate.comparison && this.overLiterals(ref & 1 ? contrary(gate.comparison) : gate.comparison);
    this.rows.push({ inputs: lits, coefficients, bound, unless, comparison });
  }

  *finish(): Steps {
    for (let ref; (ref = this.pending.pop()) !== undefined; yield) this.define(ref);
  }

  private overLiterals({ terms: stated, bound }: Comparison): Comparison {
    const terms = stated.map(({ coefficient, operand }) => {
      if (typeof operand !== 'number') return { coefficient, operand };
      if (coefficient > 0n) return { coefficient, operand: this.literalFor(operand) };
      bound -= coefficient;
      return { coefficient: -coefficient, operand: this.literalFor(negate(operand)) };
    });
    return { terms, bound };
  }

  private nameOf(ref: Ref): Lit {
    const index = ref >> 1;
    const gate = this.gates[index];
    if (gate.kind === 'variable') return positive(gate.variable) ^ (ref & 1);
    if (!this.gateLits.has(index)) this.gateLits.set(index, this.newLiteral(positive(index)));
    return this.gateLits.get(index)! ^ (ref & 1);
  }

  private define(ref: Ref): void {
    const index = ref >> 1;
    const gate = this.gates[index];
    if (gate.kind === 'variable') return;
    if (gate.kind === 'linear') return this.addRow(ref, gate, [negate(this.nameOf(ref))]);
    for (const input of gate.inputs) {
      this.literalFor(input ^ (ref & 1));
      if (gate.kind === 'xor') this.literalFor(negate(input) ^ (ref & 1));
    }
    if (this.defined.has(index)) return;
    this.defined.add(index);

    const output = this.nameOf(positive(index));
    const inputs = gate.inputs.map((input) => this.nameOf(input));
    if (gate.kind === 'xor') return void defineParity(this.sink, inputs, output);
    for (const input of inputs) this.sink.addClause([negate(output), input]);
    this.sink.addClause([output, ...inputs.map(negate)]);
  }
}
