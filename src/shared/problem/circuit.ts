/**
 * Formulas as one list of gates, each after its inputs. Equal subformulas are one gate, a pass over
 * the list needs no recursion, and the list can be sent to a worker.
 */
import { least, sumOf } from '../base/bigints.js';
import { InputError } from '../base/errors.js';
import { type Inequality, normalised, opposite } from './inequality.js';
import { type Assignment, isTrue, negate, type Var } from './literals.js';
import type { Comparison } from './sum.js';

/** A formula: twice the index of its gate, plus 1 when negated, just like a literal. */
export type Ref = number;

export type Gate =
  | { readonly kind: 'variable'; readonly variable: Var }
  | { readonly kind: 'and' | 'xor'; readonly inputs: readonly Ref[] }
  | LinearGate;

export interface LinearGate extends Inequality {
  readonly kind: 'linear';
  /** If the inputs include the bits of integers: the same condition on the integers themselves. */
  readonly comparison?: Comparison;
}

export type Relation = '<=' | '=' | '>=';

/** Gate 0 is the conjunction of nothing. It is the input of no other gate. */
export const ALWAYS: Ref = 0;
export const NEVER: Ref = 1;

/** Gates are objects, and these many fit Node's default heap. */
export const MAX_GATES = 2 ** 22;
export const MAX_GATE_INPUTS = 2 ** 24;
/** How deep users may nest formulas. Only the code that reads them recurses. */
export const MAX_DEPTH = 1000;

/** A formula as the conjunction or the disjunction of smaller ones. */
export interface Parts {
  readonly isConjunction: boolean;
  readonly parts: readonly Ref[];
}

export class Circuit {
  readonly gates: Gate[];
  private readonly variables: (Ref | undefined)[] = [];
  private readonly known = new Map<string, Ref>();
  private inputCount = 0;

  /** Starts with a copy of `gates`, whose references stay valid. */
  constructor(gates: readonly Gate[] = [{ kind: 'and', inputs: [] }]) {
    this.gates = [...gates];
    gates.forEach((gate, index) => {
      if (gate.kind === 'variable') this.variables[gate.variable] = 2 * index;
    });
  }

  variable(variable: Var): Ref {
    return (this.variables[variable] ??= this.append({ kind: 'variable', variable }));
  }

  and(operands: readonly Ref[]): Ref {
    if (operands.includes(NEVER)) return NEVER;
    const inputs = operands.filter((operand) => operand !== ALWAYS);
    if (inputs.length <= 1) return inputs[0] ?? ALWAYS;
    return this.intern(`&${inputs.join()}`, { kind: 'and', inputs });
  }

  or(operands: readonly Ref[]): Ref {
    return negate(this.and(operands.map(negate)));
  }

  /** An odd number of the operands are true. */
  xor(operands: readonly Ref[]): Ref {
    return operands.reduce((a, b) => {
      if (a <= NEVER) return a === NEVER ? b : negate(b);
      if (b <= NEVER) return b === NEVER ? a : negate(a);
      return this.intern(`^${a},${b}`, { kind: 'xor', inputs: [a, b] });
    }, NEVER);
  }

  /** Compares the sum of the coefficients of the true inputs with the bound. */
  linear(sum: Inequality, relation: Relation): Ref {
    const sides: Ref[] = [];
    if (relation !== '<=') sides.push(this.atLeast(sum));
    if (relation !== '>=') {
      const coefficients = sum.coefficients.map((coefficient) => -coefficient);
      sides.push(this.atLeast({ inputs: sum.inputs, coefficients, bound: -sum.bound }));
    }
    return this.and(sides);
  }

  /** Pre: `overBits` says the same as `comparison`, which can both hold and fail. */
  comparison(comparison: Comparison, overBits: Inequality): Ref {
    const { inputs, coefficients, bound } = overBits;
    const key = `=${bound}:${inputs.join()}:${coefficients.join()}`;
    const known = this.known.get(key);
    return known ?? this.intern(key, { kind: 'linear', ...normalised(overBits), comparison });
  }

  /** Compares the number of true inputs with `count`. */
  count(inputs: readonly Ref[], relation: Relation, count: bigint): Ref {
    return this.linear({ inputs, coefficients: inputs.map(() => 1n), bound: count }, relation);
  }

  /** One step of taking a formula apart, which may add gates. Undefined for a literal. */
  partsOf(ref: Ref): Parts | undefined {
    const gate = this.gates[ref >> 1];
    const sign = ref & 1;
    if (gate.kind === 'variable') return undefined;
    if (gate.kind === 'linear') return this.splitOnFirstInput(sign ? opposite(gate) : gate);
    if (gate.kind === 'and') {
      return { isConjunction: !sign, parts: gate.inputs.map((input) => input ^ sign) };
    }
    const [a, b] = [gate.inputs[0] ^ sign, gate.inputs[1]];
    return { isConjunction: true, parts: [this.or([a, b]), this.or([negate(a), negate(b)])] };
  }

  private splitOnFirstInput({ inputs, coefficients, bound }: Inequality): Parts {
    const rest = { inputs: inputs.slice(1), coefficients: coefficients.slice(1) };
    const withFirst = this.atLeast({ ...rest, bound: bound - coefficients[0] });
    const parts = [this.and([inputs[0], withFirst]), this.atLeast({ ...rest, bound })];
    return { isConjunction: false, parts };
  }

  /** Only what is neither a clause nor a conjunction becomes a linear gate. */
  private atLeast(stated: Inequality): Ref {
    const inequality = normalised(withoutConstants(stated));
    const { inputs, coefficients, bound } = inequality;
    const slack = sumOf(coefficients) - bound;
    if (slack < 0n) return NEVER;
    const smallest = coefficients.reduce(least, bound + 1n);
    if (smallest > slack) return this.and(inputs);
    if (smallest >= bound) return this.or(inputs);
    const key = `${bound}:${inputs.join()}:${coefficients.join()}`;
    return this.intern(key, { kind: 'linear', ...inequality });
  }

  private intern(key: string, gate: Gate): Ref {
    let ref = this.known.get(key);
    if (ref === undefined) this.known.set(key, (ref = this.append(gate)));
    return ref;
  }

  private append(gate: Gate): Ref {
    if (gate.kind !== 'variable') this.inputCount += gate.inputs.length;
    if (this.gates.length === MAX_GATES || this.inputCount > MAX_GATE_INPUTS) {
      throw new InputError(
        `the model is past the limit of ${MAX_GATES} subformulas with ${MAX_GATE_INPUTS} operands`,
      );
    }
    return 2 * (this.gates.push(gate) - 1);
  }
}

function withoutConstants({ inputs, coefficients, bound }: Inequality): Inequality {
  return {
    inputs,
    coefficients: coefficients.map((coefficient, i) => (inputs[i] <= NEVER ? 0n : coefficient)),
    bound: bound - sumOf(coefficients.filter((_, i) => inputs[i] === ALWAYS)),
  };
}

/** The value of each gate, so that `isTrue(values, ref)` tells that of a formula. */
export function evaluateGates(gates: readonly Gate[], model: Assignment): Assignment {
  const values = new Uint8Array(gates.length);
  const holds = (ref: Ref): boolean => isTrue(values, ref);
  const evaluate = (gate: Gate): boolean => {
    if (gate.kind === 'variable') return model[gate.variable] === 1;
    if (gate.kind === 'linear') {
      return sumOf(gate.coefficients.filter((_, i) => holds(gate.inputs[i]))) >= gate.bound;
    }
    if (gate.kind === 'and') return gate.inputs.every(holds);
    return holds(gate.inputs[0]) !== holds(gate.inputs[1]);
  };
  gates.forEach((gate, index) => (values[index] = Number(evaluate(gate))));
  return values;
}
