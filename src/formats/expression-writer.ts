/**
 * Spells gates as text. A long part that is used twice, or one that nests deeply, gets a variable
 * of its own, so the text is linear in the gates and within the reader's limits.
 */
import { assert } from '../shared/base/assert.js';
import { formatDecimal } from '../shared/base/decimal.js';
import { ALWAYS, type Gate, NEVER, type Ref } from '../shared/problem/circuit.js';
import type { Names } from '../shared/problem/instance.js';
import type { Unknown } from '../shared/problem/integer.js';
import { negate, positive } from '../shared/problem/literals.js';
import type { Operand, Sum, Term } from '../shared/problem/sum.js';
import { spellName } from './names.js';

const LONGEST_REPEATED = 80;
const DEEPEST_INLINE = 50;

function operandsOf(gate: Gate): readonly Operand[] {
  if (gate.kind === 'variable') return [];
  const comparison = gate.kind === 'linear' ? gate.comparison : undefined;
  return comparison?.terms.map(({ operand }) => operand) ?? gate.inputs;
}

const isRef = (operand: Operand): operand is Ref => typeof operand === 'number';

export class ExpressionWriter {
  private readonly spellings: ReadonlyMap<Unknown, string>;
  /** By gate, for those that are written as a name. */
  private readonly atoms = new Map<number, string>();
  private definitionCount = 0;

  constructor(
    private readonly gates: readonly Gate[],
    private readonly names: Names,
  ) {
    this.spellings = new Map(Array.from(names, ([name, unknown]) => [unknown, spellName(name)]));
  }

  /** Yields the lines that define the parts of `roots` that get a variable. */
  *prepare(roots: readonly Operand[]): Generator<string, void> {
    const { gates, atoms } = this;
    const uses = new Uint32Array(gates.length);
    for (const root of roots.filter(isRef)) uses[root >> 1]++;
    for (let index = gates.length - 1; index > 0; index--) {
      if (uses[index] > 0)
        for (const ref of operandsOf(gates[index]).filter(isRef)) uses[ref >> 1]++;
    }
    const depths = new Uint8Array(gates.length);
    for (const [index, gate] of gates.entries()) {
      if (index === 0 || uses[index] === 0) continue;
      if (gate.kind === 'variable') {
        assert(this.spellings.has(gate.variable), 'a bit occurs only in a comparison');
        atoms.set(index, this.spellings.get(gate.variable)!);
        continue;
      }
      const inputs = operandsOf(gate).filter(isRef);
      const depth = 1 + inputs.reduce((most, ref) => Math.max(most, depths[ref >> 1]), 0);
      const text = uses[index] > 1 || depth > DEEPEST_INLINE ? this.formula(positive(index)) : '';
      if (depth <= DEEPEST_INLINE && text.length <= LONGEST_REPEATED) {
        depths[index] = depth;
      } else {
        atoms.set(index, this.freshName());
        yield `hard: ${atoms.get(index)} <-> (${text})\n`;
      }
    }
  }

  /** The Boolean variables that are in none of the prepared formulas. */
  unusedNames(): string[] {
    const used = new Set(this.atoms.values());
    return [...this.spellings].flatMap(([unknown, name]) =>
      typeof unknown === 'number' && !used.has(name) ? name : [],
    );
  }

  formula(ref: Ref): string {
    if (ref <= NEVER) return ref === ALWAYS ? '0 = 0' : '0 = 1';
    const gate = this.gates[ref >> 1];
    const sign = ref & 1;
    if (gate.kind === 'variable' || this.atoms.has(ref >> 1)) return this.operand(ref);
    if (gate.kind !== 'linear') {
      const connective = gate.kind === 'and' ? ['&', '|'][sign] : ['^', '<->'][sign];
      const inputs = gate.kind === 'and' && sign ? gate.inputs.map(negate) : gate.inputs;
      return inputs.map((input) => this.operand(input)).join(` ${connective} `);
    }
    const stated = gate.comparison ?? {
      terms: gate.inputs.map((operand, i) => ({ coefficient: gate.coefficients[i], operand })),
      bound: gate.bound,
    };
    return sign
      ? `${this.terms(stated.terms, 0)} <= ${stated.bound - 1n}`
      : `${this.terms(stated.terms, 0)} >= ${stated.bound}`;
  }

  sum({ terms, constant, places }: Sum): string {
    if (terms.length === 0) return formatDecimal(constant, places);
    const size = formatDecimal(constant < 0n ? -constant : constant, places);
    return (
      this.terms(terms, places) + (constant === 0n ? '' : ` ${constant < 0n ? '-' : '+'} ${size}`)
    );
  }

  private terms(terms: readonly Term[], places: number): string {
    const words = terms.map(({ coefficient, operand }) => {
      const size = formatDecimal(coefficient < 0n ? -coefficient : coefficient, places);
      return `${coefficient < 0n ? '-' : '+'} ${size === '1' ? '' : `${size}*`}${this.operand(operand)}`;
    });
    return words.join(' ').replace(/^\+ /, '').replace(/^- /, '-');
  }

  private operand(operand: Operand): string {
    if (!isRef(operand)) return this.spellings.get(operand)!;
    const atom = this.atoms.get(operand >> 1);
    if (atom === undefined) return `(${this.formula(operand)})`;
    return operand & 1 ? `!${atom}` : atom;
  }

  private freshName(): string {
    let name;
    do name = `_part${++this.definitionCount}`;
    while (this.names.has(name));
    return name;
  }
}
