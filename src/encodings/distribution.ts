/** Conjunctive normal forms with no new variables. They can be exponentially large. */
import type { Circuit, Ref } from '../shared/problem/circuit.js';
import { InputError } from '../shared/base/errors.js';
import { type Lit, negate } from '../shared/problem/literals.js';

export type Clause = readonly Lit[];

/** The literals that multiplying out one formula may go through. */
export const MAX_DISTRIBUTED_LITERALS = 2 ** 21;

/** Works on one formula, and refuses it once it has grown too large. */
export class Distribution {
  private literalCount = 0;

  /** `atomFor` gives the literal for a variable or an inequality. Neither is taken apart. */
  constructor(
    private readonly circuit: Circuit,
    private readonly atomFor: (ref: Ref) => Lit,
  ) {}

  /** Clauses that all hold exactly when the formula does, without repeats or tautologies. */
  normalForm(root: Ref): Clause[] {
    const forms = new Map<Ref, Clause[]>();
    const stack = [root];
    while (stack.length > 0) {
      const ref = stack.pop()!;
      if (forms.has(ref)) continue;
      const isLinear = this.circuit.gates[ref >> 1].kind === 'linear';
      const split = isLinear ? undefined : this.circuit.partsOf(ref);
      const missing = split?.parts.filter((part) => !forms.has(part)) ?? [];
      if (!split) {
        forms.set(ref, [[this.atomFor(ref)]]);
      } else if (missing.length > 0) {
        stack.push(ref);
        for (const part of missing) stack.push(part);
      } else {
        const parts = split.parts.map((part) => forms.get(part)!);
        forms.set(ref, this.distinct(split.isConjunction ? parts.flat() : this.anyOf(parts)));
      }
    }
    return forms.get(root)!;
  }

  /**
   * The mapping * of Li, Manyà, Soler and Vidal. If all of `clauses` hold, so do all of the result;
   * if not, exactly one fails. Each says: this clause holds, or an earlier one has failed already.
   */
  exclusive(clauses: readonly Clause[]): Clause[] {
    let earlierFailed: Clause[] = [[]];
    return clauses.flatMap((clause, index) => {
      const own = this.product(earlierFailed, [clause]);
      if (index + 1 < clauses.length) {
        const negation = clause.map((lit, i) => this.counted([...clause.slice(0, i), negate(lit)]));
        earlierFailed = this.product(earlierFailed, negation);
      }
      return own;
    });
  }

  /** Single clauses are joined in one go, which keeps a long clause linear. */
  private anyOf(forms: readonly Clause[][]): Clause[] {
    const common = forms.filter((form) => form.length === 1).flat(2);
    return forms
      .filter((form) => form.length !== 1)
      .reduce((a, b) => this.product(a, b), this.product([common], [[]]));
  }

  private product(left: readonly Clause[], right: readonly Clause[]): Clause[] {
    const clauses: Clause[] = [];
    for (const a of left) {
      for (const b of right) {
        const lits = new Set(this.counted([...a, ...b]));
        const clause = [...lits];
        if (!clause.some((lit) => lits.has(negate(lit)))) clauses.push(clause);
      }
    }
    return clauses;
  }

  private distinct(clauses: readonly Clause[]): Clause[] {
    const keyOf = (clause: Clause): string => this.counted(clause).toSorted().join();
    return [...new Map(clauses.map((clause) => [keyOf(clause), clause])).values()];
  }

  private counted(clause: Clause): Clause {
    this.literalCount += clause.length;
    if (this.literalCount <= MAX_DISTRIBUTED_LITERALS) return clause;
    throw new InputError(
      `multiplied out, it is past the limit of ${MAX_DISTRIBUTED_LITERALS} literals. ` +
        'Use the clausal form "tseitin"',
    );
  }
}
