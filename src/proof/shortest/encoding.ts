/**
 * "These clauses have a max-refutation of exactly `length` steps", as clauses (Ayari, Cherif and
 * Manyà). The compensation clauses of one premise are kept as a set: a fixed part F and a
 * remaining part R, which stand for "F or not R" in an order that is still open. A step may draw
 * on a set for the first clause of an order, F or not y, or for the last, which also has the rest
 * of R. Either way y leaves R. In the first case it joins F, or the clauses would overlap.
 */
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { type Lit, negate, positive } from '../../shared/problem/literals.js';

/** By literal of the formula: a literal of the encoding that says whether it is in the set. */
export type LiteralSet = readonly Lit[];

interface CompensationSet {
  fixed: LiteralSet;
  remaining: LiteralSet;
}

export interface Premise {
  readonly content: LiteralSet;
  /** Which compensation set it is drawn from, if any. Step t makes sets 2t and 2t + 1. */
  readonly fromSet: readonly Lit[];
  /** The literal y that it takes from that set, and whether it is the last clause of the order. */
  readonly taken: LiteralSet;
  readonly isLast: Lit;
}

export class RefutationEncoding {
  /** By step: the premise with the positive pivot, and the one with the negative. */
  readonly steps: (readonly Premise[])[] = [];

  private readonly literals: Lit[];
  /** The input clauses, then the resolvents, each with the literals that select it as a premise. */
  private readonly clauses: { readonly content: LiteralSet; readonly uses: Lit[] }[];
  private readonly sets: CompensationSet[] = [];

  /** Every step must serve a later one, as it does in a shortest refutation. */
  constructor(
    private readonly sink: ClauseSink,
    varCount: number,
    input: readonly (readonly Lit[])[],
    length: number,
  ) {
    const truth = this.fresh();
    sink.addClause([truth]);
    this.literals = Array.from({ length: 2 * varCount }, (_, lit) => lit);
    this.clauses = input.map((clause) => ({
      content: this.literals.map((lit) => (clause.includes(lit) ? truth : negate(truth))),
      uses: [],
    }));
    const pivots = Array.from({ length }, () => this.addStep());
    for (const { uses } of this.clauses) this.atMostOne(uses);
    for (const member of this.clauses.at(-1)!.content) sink.addClause([negate(member)]);
    for (let step = 0; step < length - 1; step++) {
      const later = this.steps.slice(step + 1).flat();
      const draws = later.flatMap(({ fromSet }) => fromSet.slice(2 * step, 2 * step + 2));
      const { uses } = this.clauses[input.length + step];
      sink.addClause([...uses, ...draws]);
      // Neighbouring steps that could change places come in the order of their pivots.
      const isTied = this.or(...uses.slice(0, 2), ...later.slice(0, 2).flatMap((it) => it.fromSet));
      pivots[step].forEach((pivot, variable) => {
        sink.addClause([isTied, negate(pivot), ...pivots[step + 1].slice(variable)]);
      });
    }
  }

  /** For an input clause without which the others have a model. */
  requireUse(index: number): void {
    this.sink.addClause(this.clauses[index].uses);
  }

  /** Returns, by variable, whether it is the pivot. */
  private addStep(): Lit[] {
    const { sink, literals, sets } = this;
    const premises = [this.addPremise(), this.addPremise()];
    const [left, right] = premises;
    const pivots = this.exactlyOne(literals.length / 2);
    const resolvent = literals.map((lit) => {
      const pivot = pivots[lit >> 1];
      sink.addClause([negate(pivot), premises[lit & 1].content[lit]]);
      return this.and(negate(pivot), this.or(left.content[lit], right.content[lit]));
    });
    for (let lit = 0; lit < literals.length; lit += 2)
      this.atMostOne(resolvent.slice(lit, lit + 2));

    sets.forEach((set, index) => {
      this.atMostOne([left.fromSet[index], right.fromSet[index]]);
      for (const { fromSet, taken, isLast } of premises) {
        const leaves = taken.map((isTaken) => this.and(fromSet[index], isTaken));
        set.remaining = set.remaining.map((it, lit) => this.and(it, negate(leaves[lit])));
        set.fixed = set.fixed.map((it, lit) => this.or(it, this.and(leaves[lit], negate(isLast))));
      }
    });
    for (const { content } of premises) {
      const remaining = resolvent.map((member, lit) => this.and(member, negate(content[lit])));
      sets.push({ fixed: content, remaining });
    }
    this.clauses.push({ content: resolvent, uses: [] });
    this.steps.push(premises);
    return pivots;
  }

  private addPremise(): Premise {
    const { sink, literals, clauses, sets } = this;
    const choices = this.exactlyOne(clauses.length + sets.length);
    const fromSet = choices.slice(clauses.length);
    const content = literals.map(() => this.fresh());
    const taken = this.exactlyOne(literals.length);
    const isLast = this.fresh();
    const equate = (choice: Lit, source: LiteralSet): void =>
      content.forEach((member, lit) => {
        sink.addClause([negate(choice), negate(member), source[lit]]);
        sink.addClause([negate(choice), member, negate(source[lit])]);
      });

    clauses.forEach((clause, index) => {
      clause.uses.push(choices[index]);
      equate(choices[index], clause.content);
    });
    sets.forEach(({ fixed, remaining }, index) => {
      const drawn = literals.map((lit) => {
        sink.addClause([negate(fromSet[index]), negate(taken[lit]), remaining[lit]]);
        const isKept = this.and(isLast, remaining[lit], negate(taken[lit]));
        return this.or(fixed[lit], taken[negate(lit)], isKept);
      });
      equate(fromSet[index], drawn);
    });
    return { content, fromSet, taken, isLast };
  }

  private fresh(): Lit {
    return positive(this.sink.newVar());
  }

  private and(...inputs: Lit[]): Lit {
    const output = this.fresh();
    for (const input of inputs) this.sink.addClause([negate(output), input]);
    this.sink.addClause([output, ...inputs.map(negate)]);
    return output;
  }

  private or(...inputs: Lit[]): Lit {
    return negate(this.and(...inputs.map(negate)));
  }

  private exactlyOne(count: number): Lit[] {
    const choices = Array.from({ length: count }, () => this.fresh());
    this.sink.addClause(choices);
    this.atMostOne(choices);
    return choices;
  }

  private atMostOne(lits: readonly Lit[]): void {
    lits.forEach((lit, index) => {
      for (const other of lits.slice(0, index)) this.sink.addClause([negate(lit), negate(other)]);
    });
  }
}
