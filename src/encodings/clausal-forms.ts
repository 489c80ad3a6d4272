/**
 * The cost-preserving clausal forms of Li, Manyà, Soler and Vidal. The plain normal form of a soft
 * formula will not do: it is paid for once for each clause that fails.
 */
import { assert } from '../shared/base/assert.js';
import { Circuit, type Gate, type Ref } from '../shared/problem/circuit.js';
import { type Lit, negate } from '../shared/problem/literals.js';
import type { ClausalForm } from './clausal-form-names.js';
import type { ClauseSink } from './clause-sink.js';
import { type Clause, Distribution } from './distribution.js';
import { Definitions } from './tseitin.js';

/** Post, for both methods: the caller still has to finish `definitions` and encode its rows. */
export class Clausifier {
  readonly definitions: Definitions;
  private readonly circuit: Circuit;
  private readonly selectors = new Map<Ref, Lit>();

  constructor(
    private readonly sink: ClauseSink,
    gates: readonly Gate[],
    private readonly form: ClausalForm,
  ) {
    this.circuit = new Circuit(gates);
    this.definitions = new Definitions(sink, this.circuit.gates);
  }

  /** Takes in the gates that have been added since. */
  catchUp(gates: readonly Gate[]): void {
    const own = this.circuit.gates;
    assert(own.at(-1) === gates[own.length - 1], 'the gates start with those that are known');
    while (own.length < gates.length) own.push(gates[own.length]);
  }

  /** Adds hard clauses: the formula holds, or else one of `unless` does. */
  require(root: Ref, unless: readonly Lit[] = []): void {
    for (const conjunct of this.conjunctsOf(root)) {
      const gate = this.circuit.gates[conjunct >> 1];
      if (gate.kind === 'linear') this.definitions.addRow(conjunct, gate, unless);
      else
        for (const clause of this.clausesOf(conjunct)) this.sink.addClause([...clause, ...unless]);
    }
  }

  /** Soft clauses of which one fails if the formula is false, and none has to if it is true. */
  softClausesFor(root: Ref): Clause[] {
    const disjuncts = this.disjunctsOf(root);
    const isClause = disjuncts.every((ref) => this.circuit.gates[ref >> 1].kind === 'variable');
    if (isClause) return [disjuncts.map(this.literalFor)];
    if (this.form === 'tseitin') return [[this.literalFor(root)]];
    if (this.form === 'selector') return [[this.selectorFor(root)]];
    const distribution = new Distribution(this.circuit, this.literalFor);
    return distribution.exclusive(distribution.normalForm(root));
  }

  private readonly literalFor = (ref: Ref): Lit => this.definitions.literalFor(ref);

  private selectorFor(root: Ref): Lit {
    let selector = this.selectors.get(root);
    if (selector === undefined) {
      selector = this.definitions.newLiteral(root);
      this.selectors.set(root, selector);
      this.require(root, [negate(selector)]);
    }
    return selector;
  }

  private clausesOf(ref: Ref): Clause[] {
    return this.form === 'tseitin'
      ? [this.disjunctsOf(ref).map(this.literalFor)]
      : new Distribution(this.circuit, this.literalFor).normalForm(ref);
  }

  private disjunctsOf(root: Ref): Ref[] {
    return this.conjunctsOf(negate(root)).map(negate);
  }

  /** Looks through nested conjunctions. */
  private conjunctsOf(root: Ref): Ref[] {
    const conjuncts: Ref[] = [];
    const reached = new Set([root]);
    for (const ref of reached) {
      const gate = this.circuit.gates[ref >> 1];
      if (gate.kind !== 'and' || ref & 1) conjuncts.push(ref);
      else for (const input of gate.inputs) reached.add(input);
    }
    return conjuncts;
  }
}
