/**
 * The cost function as the search rewrites it. Give each added variable the value of what it
 * stands for; then every model better than the best one costs exactly `lower`, plus the weights of
 * its false soft literals, plus what the cores not yet relaxed and the counts not yet built add.
 */
import { Totalizer } from '../../encodings/totalizer.js';
import { mergeAtMostOne } from '../../kernels/cdcl/at-most-one.js';
import { heavierFirst, type SoftLiterals } from '../../kernels/cdcl/load.js';
import type { Solver } from '../../kernels/cdcl/solver.js';
import { FALSE, UNASSIGNED } from '../../kernels/cdcl/trail.js';
import { type Lit, positive } from '../../shared/problem/literals.js';
import type { Random } from '../../shared/base/random.js';

/** Soft literals of which one is known to be false, and the weight that each has paid for that. */
export interface Core {
  readonly lits: readonly Lit[];
  readonly weight: bigint;
}

/** The claim that fewer than `count` literals of a core are false. Breaking it costs `weight`. */
interface Limit {
  readonly totalizer: Totalizer;
  readonly count: number;
  readonly weight: bigint;
}

export class Objective {
  lower: bigint;
  /** The soft literals. No weight is 0. */
  readonly weights: Map<Lit, bigint>;
  /** The limits whose successor has not been built, since it holds as long as they do. */
  private readonly lastLimits = new Map<Lit, Limit>();

  constructor(
    private readonly solver: Solver,
    { weights, offset }: SoftLiterals,
    private readonly totalizerOver = (inputs: Int32Array) => new Totalizer(solver, inputs),
  ) {
    this.weights = new Map(weights);
    this.lower = offset;
  }

  /** Changes the order in which literals of equal weight are assumed. */
  shuffle(random: Random): void {
    const entries = [...this.weights];
    random.shuffle(entries);
    this.weights.clear();
    for (const [lit, weight] of entries) this.weights.set(lit, weight);
  }

  weightOf(lit: Lit): bigint {
    return this.weights.get(lit) ?? 0n;
  }

  /** A comparison for sorting. */
  readonly heaviestFirst = (a: Lit, b: Lit): number =>
    heavierFirst(this.weightOf(a), this.weightOf(b));

  /** Moves the least weight of `lits` from each of them to the lower bound. Pre: one is false. */
  pay(lits: readonly Lit[]): Core {
    const weight = lits.map((lit) => this.weightOf(lit)).reduce((a, b) => (a < b ? a : b));
    this.lower += weight;
    for (const lit of lits) this.setWeight(lit, this.weightOf(lit) - weight);
    return { lits, weight };
  }

  /**
   * The OLL rule (Andres et al.; Morgado, Dodaro and Marques-Silva): each false literal after the
   * first costs the core's weight again. Returns the soft literal that allows only one.
   * Pre: the core has two literals or more.
   */
  relax({ lits, weight }: Core): Lit {
    // Neighbouring variables tend to be related, and then their partial counts mean something.
    const falsified = Int32Array.from(lits, (lit) => lit ^ 1).sort();
    return this.addLimit({ totalizer: this.totalizerOver(falsified), count: 2, weight });
  }

  /** Charges `weight` if any of `clauses` is false. */
  addSoft(clauses: readonly Lit[][], weight: bigint): void {
    const selector = positive(this.solver.newVar());
    for (const clause of clauses) this.solver.addClause([...clause, selector ^ 1]);
    this.weights.set(selector, weight);
  }

  /** Must be called once `lit` has lost weight. Returns the next limit, if that builds one. */
  extend(lit: Lit): Lit | undefined {
    const limit = this.lastLimits.get(lit);
    this.lastLimits.delete(lit);
    if (!limit || limit.count === limit.totalizer.inputCount) return undefined;
    return this.addLimit({ ...limit, count: limit.count + 1 });
  }

  /** Pre: at most one of the group can hold, and it is sorted by falling weight. */
  mergeAtMostOne(group: readonly Lit[]): void {
    this.lower += mergeAtMostOne(this.solver, this.weights, group, false);
  }

  /** Drops the soft literals that level 0 has decided, and pays for the false ones. */
  settleFixed(): void {
    const { solver } = this;
    solver.charge(this.weights.size);
    for (const [lit, weight] of this.weights) {
      const value = solver.trail.rootValue(lit);
      if (value === UNASSIGNED) continue;
      this.weights.delete(lit);
      if (value !== FALSE) continue;
      this.lower += weight;
      this.extend(lit);
    }
  }

  /** Asserts the soft literals that no model cheaper than `upper` can break, and counts them. */
  harden(upper: bigint): number {
    const gap = upper - this.lower;
    const before = this.weights.size;
    for (const [lit, weight] of this.weights) {
      if (weight < gap) continue;
      this.solver.addClause([lit]);
      this.weights.delete(lit);
    }
    return before - this.weights.size;
  }

  private addLimit(limit: Limit): Lit {
    const lit = limit.totalizer.atLeast(limit.count) ^ 1;
    this.weights.set(lit, limit.weight);
    this.lastLimits.set(lit, limit);
    return lit;
  }

  private setWeight(lit: Lit, weight: bigint): void {
    if (weight === 0n) this.weights.delete(lit);
    else this.weights.set(lit, weight);
  }
}
