/** Linear constraints over literals, and the rules of cutting planes. */
import type { Lit, Var } from '../../../shared/problem/literals.js';
import { divideUp, type Int, minus, plus, times } from './integers.js';

/** The true literals weigh at least `degree`. Coefficients are positive, and no variable repeats. */
export interface Constraint {
  readonly lits: readonly Lit[];
  readonly coefs: readonly Int[];
  readonly degree: Int;
}

const totalOf = ({ coefs }: Constraint): Int => coefs.reduce(plus, 0);

export const isContradiction = (it: Constraint): boolean => totalOf(it) < it.degree;

export const isClause = ({ coefs, degree }: Constraint): boolean =>
  degree === 1 && coefs.every((coef) => coef === 1);

export const negation = (it: Constraint): Constraint => ({
  lits: it.lits.map((lit) => lit ^ 1),
  coefs: it.coefs,
  degree: plus(minus(totalOf(it), it.degree), 1),
});

export const multiplied = ({ lits, coefs, degree }: Constraint, factor: Int): Constraint => ({
  lits,
  coefs: coefs.map((coef) => times(coef, factor)),
  degree: times(degree, factor),
});

export const divided = ({ lits, coefs, degree }: Constraint, divisor: Int): Constraint => ({
  lits,
  coefs: coefs.map((coef) => divideUp(coef, divisor)),
  degree: divideUp(degree, divisor),
});

export function saturated({ lits, coefs, degree }: Constraint): Constraint {
  if (degree <= 0) return { lits: [], coefs: [], degree };
  return { lits, coefs: coefs.map((coef) => (coef < degree ? coef : degree)), degree };
}

export const coefficientOf = ({ lits, coefs }: Constraint, lit: Lit): Int =>
  lits.includes(lit) ? coefs[lits.indexOf(lit)] : 0;

/** What is left once `lit` is false. */
export function without(it: Constraint, lit: Lit): Constraint {
  const at = it.lits.indexOf(lit);
  if (at < 0) return it;
  return { lits: it.lits.toSpliced(at, 1), coefs: it.coefs.toSpliced(at, 1), degree: it.degree };
}

/** Adds up terms and constraints, in time that does not depend on how many it holds already. */
export class Sum {
  /** By variable: the coefficient of its positive literal, which may be negative. */
  private readonly coefs: Int[] = [];
  private touched: Var[] = [];
  private degree: Int = 0;

  addTerm(coef: Int, lit: Lit): void {
    const { coefs } = this;
    const variable = lit >> 1;
    while (coefs.length <= variable) coefs.push(0);
    if (coefs[variable] === 0) this.touched.push(variable);
    if (lit & 1) {
      coefs[variable] = minus(coefs[variable], coef);
      this.degree = minus(this.degree, coef);
    } else {
      coefs[variable] = plus(coefs[variable], coef);
    }
  }

  addDegree(degree: Int): void {
    this.degree = plus(this.degree, degree);
  }

  add({ lits, coefs, degree }: Constraint): void {
    for (let i = 0; i < lits.length; i++) this.addTerm(coefs[i], lits[i]);
    this.addDegree(degree);
  }

  /** Gives the sum, and starts again from nothing. */
  take(): Constraint {
    const lits: Lit[] = [];
    const coefs: Int[] = [];
    let { degree } = this;
    for (const variable of this.touched) {
      const coef = this.coefs[variable];
      if (coef === 0) continue;
      this.coefs[variable] = 0;
      lits.push(coef > 0 ? variable << 1 : (variable << 1) | 1);
      coefs.push(coef > 0 ? coef : minus(0, coef));
      if (coef < 0) degree = minus(degree, coef);
    }
    this.touched = [];
    this.degree = 0;
    return { lits, coefs, degree };
  }

  /** Whether `conclusion` is `premise` with some literals added or weakened away. */
  implies(premise: Constraint, conclusion: Constraint): boolean {
    this.add(premise);
    this.add(negation(conclusion));
    return isContradiction(this.take());
  }
}
