/**
 * The cost function as the search rewrites it. Give each added variable the value of what it
 * stands for; then every model better than the best one costs exactly `lower`, plus the weights of
 * its false soft literals, plus what the cores not yet relaxed and the counts not yet built add.
 */
import type { Totalizer } from '../../encodings/totalizer.js';
import { mergeAtMostOne } from '../cdcl/at-most-one.js';
import { heavierFirst, type SoftLiterals } from '../cdcl/load.js';
import type { Solver } from '../cdcl/solver.js';
import { FALSE, UNASSIGNED } from '../cdcl/trail.js';
import type { Lit } from '../../shared/problem/literals.js';
import { assert } from '../../shared/base/assert.js';
import { least } from '../../shared/base/bigints.js';
import type { Random } from '../../shared/base/random.js';
import type { Fact } from '../../shared/engine/proof-log.js';
import type { Audit } from './audit.js';
import { payForCore, payForCount } from './certify.js';
import type { Definitions } from './definitions.js';
import type { Core } from './setup.js';

/** The soft literals of a core, and the weight that each has paid. */
export interface PaidCore {
  readonly lits: readonly Lit[];
  readonly weight: bigint;
  /** What it has paid with, if there is a proof. */
  readonly fact: Fact | undefined;
}

/** The claim that fewer than `count` literals of a core are false. Breaking it costs `weight`. */
interface Limit {
  readonly totalizer: Totalizer;
  readonly count: number;
  readonly weight: bigint;
  readonly fact: Fact | undefined;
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
    readonly definitions: Definitions,
    private readonly audit: Audit | undefined,
    private readonly onPaid?: (core: Core) => void,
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

  leastWeightOf(lits: readonly Lit[]): bigint {
    return lits.map((lit) => this.weightOf(lit)).reduce(least);
  }

  /** A comparison for sorting. */
  readonly heaviestFirst = (a: Lit, b: Lit): number =>
    heavierFirst(this.weightOf(a), this.weightOf(b));

  /** Moves the least weight of the core's literals from each of them to the lower bound. */
  pay(core: Core): PaidCore {
    const { lits } = core;
    const weight = this.leastWeightOf(lits);
    assert(weight > 0n, 'each literal of a core has weight');
    this.audit?.checkCore(lits, weight);
    this.lower += weight;
    for (const lit of lits) this.setWeight(lit, this.weightOf(lit) - weight);
    this.onPaid?.(core);
    const { proof } = this.solver;
    return { lits, weight, fact: proof && payForCore(proof, lits, weight) };
  }

  /**
   * The OLL rule (Andres et al.; Morgado, Dodaro and Marques-Silva): each false literal after the
   * first costs the core's weight again. Returns the soft literal that allows only one.
   */
  relax({ lits, weight, fact }: PaidCore): Lit | undefined {
    for (const lit of lits) this.extend(lit);
    if (lits.length === 1) return undefined;
    // Neighbouring variables tend to be related, and then their partial counts mean something.
    const falsified = Int32Array.from(lits, (lit) => lit ^ 1).sort();
    return this.addLimit({
      totalizer: this.definitions.totalizerOver(falsified),
      count: 2,
      weight,
      fact,
    });
  }

  /** In place of `relax`: charges the core's weight for each group that has a false clause. */
  compensate({ lits, weight }: PaidCore, groups: readonly Lit[][][]): void {
    for (const lit of lits) this.extend(lit);
    for (const clauses of groups) this.addSoft(this.definitions.allOf(clauses), weight);
  }

  /** Must be called once `lit` has lost weight. Returns the next limit, if that builds one. */
  extend(lit: Lit): Lit | undefined {
    const limit = this.lastLimits.get(lit);
    this.lastLimits.delete(lit);
    if (!limit || limit.count === limit.totalizer.inputCount) return undefined;
    return this.addLimit({ ...limit, count: limit.count + 1 });
  }

  /** Builds the counts that a model cheaper than `upper` could reach. No core may be pending. */
  extendAll(upper: bigint): void {
    for (const [first, { weight }] of [...this.lastLimits]) {
      let lit = this.weights.has(first) ? first : undefined;
      for (let cost = this.lower + weight; lit !== undefined && cost < upper; cost += weight) {
        lit = this.extend(lit);
      }
      if (lit === undefined) continue;
      this.makeHard(lit);
    }
    this.audit?.checkComplete();
  }

  /** At most one literal of the group can hold. */
  mergeAtMostOne(group: readonly Lit[]): void {
    const { proof } = this.solver;
    this.audit?.checkAtMostOne(group);
    const anyOf = (lits: readonly Lit[]): Lit => this.definitions.allOf([lits]);
    const sorted = group.toSorted(this.heaviestFirst);
    this.lower += mergeAtMostOne(this.weights, sorted, anyOf, proof);
  }

  /** Drops the soft literals that `conditions` decide, and pays for the false ones. */
  settleConditions(conditions: readonly Lit[]): void {
    for (const lit of conditions) {
      this.lower += this.weightOf(lit ^ 1);
      this.weights.delete(lit ^ 1);
      this.weights.delete(lit);
    }
  }

  /** Drops the soft literals that level 0 has decided, and pays for the false ones. */
  settleFixed(): void {
    const { solver } = this;
    solver.charge(this.weights.size);
    for (const lit of this.weights.keys()) {
      const value = solver.trail.rootValue(lit);
      if (value === FALSE) this.relax(this.pay({ lits: [lit], conditions: [] }));
      else if (value !== UNASSIGNED) this.weights.delete(lit);
    }
    this.audit?.checkCost(this.lower, this.weights);
  }

  /** Asserts the soft literals that no model cheaper than `upper` can break, and counts them. */
  harden(upper: bigint): number {
    const gap = upper - this.lower;
    const before = this.weights.size;
    for (const [lit, weight] of this.weights) {
      if (weight < gap) continue;
      this.makeHard(lit);
    }
    return before - this.weights.size;
  }

  private makeHard(lit: Lit): void {
    this.audit?.checkHardened(lit);
    this.solver.proof?.harden(lit);
    this.solver.addClause([lit]);
    this.weights.delete(lit);
  }

  private addLimit(limit: Limit): Lit {
    const { totalizer, count, weight } = limit;
    const { proof } = this.solver;
    const lit = totalizer.atLeast(count) ^ 1;
    this.solver.freeze(lit >> 1);
    const fact = proof && payForCount(proof, totalizer.counted()!, count, limit.fact!, weight);
    this.addSoft(lit, weight);
    this.lastLimits.set(lit, { ...limit, fact });
    return lit;
  }

  private addSoft(lit: Lit, weight: bigint): void {
    assert(
      !this.weights.has(lit) && !this.weights.has(lit ^ 1),
      'a relaxation adds a new variable',
    );
    this.audit?.checkRelaxation(lit, weight);
    this.weights.set(lit, weight);
  }

  private setWeight(lit: Lit, weight: bigint): void {
    if (weight === 0n) this.weights.delete(lit);
    else this.weights.set(lit, weight);
  }
}
