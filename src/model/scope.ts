import type { InstanceBuilder } from '../formats/instance-builder.js';
import type { Circuit, Ref } from '../shared/problem/circuit.js';
import { constantSum, type Sum, sumOfOne } from '../shared/problem/sum.js';
import { Arithmetic, Compound, type Expression, type Quantity } from './expression.js';
import { type Scope, toDecimal } from './expression.js';

/** Reads each shared part once, and recurses no deeper than a formula may nest. */
export class ModelScope implements Scope {
  readonly circuit: Circuit;
  private readonly refs = new WeakMap<Compound, Ref>();
  private readonly sums = new WeakMap<Arithmetic, Sum>();

  constructor(readonly builder: InstanceBuilder) {
    this.circuit = builder.circuit;
  }

  readonly refOf = (formula: Expression): Ref => {
    if (typeof formula === 'string') return this.builder.variable(formula);
    if (!this.refs.has(formula)) this.refs.set(formula, formula.toGate(this));
    return this.refs.get(formula)!;
  };

  readonly sumOf = (quantity: Quantity): Sum => {
    if (typeof quantity === 'string') return this.builder.quantity(quantity);
    if (quantity instanceof Compound) return sumOfOne(this.refOf(quantity));
    if (!(quantity instanceof Arithmetic)) return constantSum(toDecimal(quantity));
    if (!this.sums.has(quantity)) this.sums.set(quantity, quantity.toSum(this));
    return this.sums.get(quantity)!;
  };
}
