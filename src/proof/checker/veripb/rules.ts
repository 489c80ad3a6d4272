/**
 * What each line of a VeriPB proof may add. Every rule keeps this invariant: if the optimum is
 * below `bestCost`, some assignment satisfies all the constraints, deleted ones included, and its
 * objective is at most the optimum.
 */
import { withCapacity } from '../../../shared/base/arrays.js';
import { InputError } from '../../../shared/base/errors.js';
import { evaluate, type Formula, HARD } from '../../../shared/problem/formula.js';
import { type Assignment, type Lit, positive } from '../../../shared/problem/literals.js';
import type { Verdict } from '../format.js';
import { coefficientOf, type Constraint, isContradiction, negation } from './constraint.js';
import { Sum, without } from './constraint.js';
import { Database, MANY_HOLDERS, NO_HOLDER } from './database.js';
import type { Name } from './fields.js';
import { type Int, toInt } from './integers.js';

export type Conclusion = Omit<Verdict, 'steps'>;

export class Rules {
  readonly database = new Database();
  /** The formula's variables, and then one for each soft clause, which lets it be broken. */
  readonly xCount: number;

  private readonly sum = new Sum();
  /** By index, for the names with `x` and with `y`: the variable plus 1, once it has appeared. */
  private readonly xVars: Int32Array;
  private yVars = new Int32Array(0);
  private readonly objective = { lits: [] as Lit[], coefs: [] as Int[] };
  /** One more than the total soft weight. */
  private ceiling = 1n;
  private bestCost: bigint | null = null;

  constructor(private readonly formula: Formula) {
    const softCount = formula.weights.reduce((count, it) => count + (it === HARD ? 0 : 1), 0);
    this.xCount = formula.varCount + softCount;
    this.xVars = new Int32Array(this.xCount);
  }

  literalOf(name: Name): Lit {
    const isX = name >> 1 < this.xCount;
    const index = isX ? name >> 1 : (name >> 1) - this.xCount;
    const vars = isX ? this.xVars : (this.yVars = withCapacity(this.yVars, index + 1));
    vars[index] ||= this.database.newVar() + 1;
    return positive(vars[index] - 1) | (name & 1);
  }

  /** Each clause becomes the constraint of its own number. It must come before any other rule. */
  loadFormula(): void {
    const { sum, objective } = this;
    const { varCount, clauseCount, starts, lits, weights } = this.formula;
    // These come first, so that `isCostly` can tell them by their numbers.
    for (let index = varCount; index < this.xCount; index++) this.literalOf(positive(index));
    for (let clause = 0, softCount = 0; clause < clauseCount; clause++) {
      for (let at = starts[clause]; at < starts[clause + 1]; at++) {
        sum.addTerm(1, this.literalOf(lits[at]));
      }
      const weight = weights[clause];
      if (weight !== HARD) {
        const broken = positive(softCount++);
        sum.addTerm(1, broken);
        this.ceiling += weight;
        if (weight > 0n) objective.lits.push(broken);
        if (weight > 0n) objective.coefs.push(toInt(weight));
      }
      sum.addDegree(1);
      this.database.add(sum.take());
    }
  }

  addByPropagation(constraint: Constraint): void {
    if (!this.database.propagatesTo(constraint)) {
      throw new InputError('the constraint does not follow by unit propagation');
    }
    this.database.add(constraint);
  }

  /**
   * An assignment that breaks `constraint` is mended by setting `witness`. That must cost nothing,
   * and only one other constraint may suffer, which breaking the new one must then imply.
   */
  addByRedundance(constraint: Constraint, witness: Lit): void {
    const { database } = this;
    if (coefficientOf(constraint, witness) < constraint.degree) {
      throw new InputError('the witness does not satisfy the constraint');
    }
    if (this.isCostly(witness)) throw new InputError('the witness may raise the cost');
    const holder = database.holderOf(witness ^ 1);
    if (holder === MANY_HOLDERS) throw new InputError('the witness may break several constraints');
    if (holder !== NO_HOLDER) {
      const broken = negation(without(constraint, witness));
      if (!this.sum.implies(broken, without(database.get(holder), witness ^ 1))) {
        throw new InputError(`the witness may break constraint ${holder}`);
      }
    }
    database.add(constraint);
  }

  /** Adds that the objective is below the cost of `model`. */
  addModel(model: Assignment): void {
    const { cost, brokenHard } = evaluate(this.formula, model);
    if (brokenHard !== undefined) {
      throw new InputError(`the model falsifies clause ${brokenHard + 1}, which is hard`);
    }
    if (this.bestCost !== null && cost >= this.bestCost) {
      throw new InputError(`the model costs ${cost}, which is no better than ${this.bestCost}`);
    }
    this.bestCost = cost;
    this.database.add(negation({ ...this.objective, degree: toInt(cost) }));
  }

  concludeContradiction(id: number): Conclusion {
    if (isContradiction(this.database.get(id))) return this.conclude(this.ceiling);
    throw new InputError(`constraint ${id} is not a contradiction`);
  }

  concludeBound(id: number, claim: Constraint): Conclusion {
    const { sum } = this;
    if (!sum.implies(this.database.get(id), claim)) {
      throw new InputError(`constraint ${id} does not imply the claim`);
    }
    if (claim.degree < 0 || !sum.implies(claim, { ...this.objective, degree: claim.degree })) {
      throw new InputError('the claim is not a lower bound on the objective');
    }
    return this.conclude(BigInt(claim.degree));
  }

  /** A bound that rests on the best model is worth no more than that model's cost. */
  private conclude(bound: bigint): Conclusion {
    const cost = this.bestCost;
    const limit = cost ?? this.ceiling;
    if (bound < limit) return { status: 'bound', lowerBound: bound, cost };
    return { status: cost === null ? 'unsatisfiable' : 'optimal', lowerBound: limit, cost };
  }

  private isCostly(lit: Lit): boolean {
    return (lit & 1) === 0 && lit >> 1 < this.xCount - this.formula.varCount;
  }
}
