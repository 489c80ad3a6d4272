/**
 * Stratification (Ansótegui, Bonet, Gabàs and Levy): only the soft literals above a threshold are
 * assumed, so the early cores are heavy, and each stratum ends with a model to harden against.
 */
import { heavierFirst } from '../cdcl/load.js';
import { type Assignment, isTrue, type Lit } from '../../shared/problem/literals.js';
import type { Objective } from './objective.js';
import type { CoreOptions } from './options.js';

const ABOVE_ALL = 2n ** 64n;

export class Stratum {
  /** By falling weight, as of the last `refill`. */
  assumptions: Lit[] = [];
  private threshold = ABOVE_ALL;
  private readonly spent = new Set<Lit>();

  constructor(
    private readonly objective: Objective,
    private readonly options: CoreOptions,
  ) {}

  /** Opens the stratum of the heaviest literal that `model` breaks. Says whether there is one. */
  descend(model: Assignment): boolean {
    return this.openHeaviest((lit) => !isTrue(model, lit));
  }

  returnToTop(): void {
    this.openHeaviest(() => true);
  }

  refill(): void {
    const { objective, threshold } = this;
    const byWeight = new Map<bigint, Lit[]>();
    for (const [lit, weight] of objective.weights) {
      if (weight < threshold) continue;
      const peers = byWeight.get(weight);
      if (peers) peers.push(lit);
      else byWeight.set(weight, [lit]);
    }
    const classes = [...byWeight].sort(([a], [b]) => heavierFirst(a, b));
    this.assumptions = [];
    for (const [, lits] of classes) for (const lit of lits) this.assumptions.push(lit);
  }

  includes(lit: Lit): boolean {
    return this.objective.weightOf(lit) >= this.threshold;
  }

  noteSpending(lits: readonly Lit[]): void {
    for (const lit of lits) if (!this.includes(lit)) this.spent.add(lit);
  }

  /** Stops assuming the literals that have become too light. The others keep their order. */
  dropSpent(): void {
    const { spent } = this;
    this.assumptions = this.assumptions.filter((lit) => !spent.has(lit));
    spent.clear();
  }

  private openHeaviest(isEligible: (lit: Lit) => boolean): boolean {
    let heaviest = 0n;
    for (const [lit, weight] of this.objective.weights) {
      if (weight > heaviest && isEligible(lit)) heaviest = weight;
    }
    if (heaviest === 0n) return false;
    const { stratify, stratumRatio } = this.options;
    const reach = stratify ? (heaviest * 100n) / BigInt(Math.round(100 * stratumRatio)) : 0n;
    this.threshold = reach > 0n ? reach : 1n;
    return true;
  }
}
