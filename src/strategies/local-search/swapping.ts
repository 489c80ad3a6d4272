/**
 * For an objective of unit clauses, as in covering and packing. The walk stays just under the best
 * cost and looks for feasibility there: it gives up the literal that does least for its price, and
 * spends what that saves on a false hard clause. Hard clauses that stay false grow heavier. This
 * carries the idea of NuMVC, for vertex cover, over to any clauses and weights.
 */
import { isDensePacking } from '../../shared/problem/kinds.js';
import type { Assignment, Var } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { Landscape } from '../../kernels/local/landscape.js';
import { Walk, type Walker } from '../../kernels/local/walk.js';

export class Swapping implements Walker {
  readonly walk: Walk;
  /** By variable: the inverse of what its dearer value costs; a free one counts as cheapest. */
  private readonly perPrice: Float64Array;
  private readonly leastPrice: number;
  private readonly samples: number;
  /** Steps for which a flip may not be undone. No one value suits all problems. */
  private tenure = 1;
  private work = 0;

  /** The choice in progress. */
  private chosen = 0;
  private chosenWorth = -Infinity;

  constructor(
    private readonly context: Context,
    private readonly landscape: Landscape,
  ) {
    const { prices } = landscape;
    this.walk = new Walk(landscape);
    // Among many conflicts a flip costs nearly as much as a full scan, and good candidates are rare.
    this.samples = isDensePacking(context.features) ? Infinity : context.options.swapSamples;
    this.leastPrice = prices.reduce((a, b) => (b > 0 && b < a ? b : a), Infinity);
    this.perPrice = this.walk.gains.map(
      (_, v) => 1 / Math.max(this.leastPrice, prices[2 * v], prices[2 * v + 1]),
    );
  }

  restart(start: Assignment): Generator<void, void, void> {
    this.tenure = 1 + this.context.random.below(this.context.options.swapTenure);
    return this.walk.moveTo(start, (clause) => this.landscape.binding[clause]);
  }

  run(budget: number): void {
    const { walk } = this;
    const { falseHard, falseSoft } = walk;
    const flipsBefore = walk.flips;
    this.work = 0;
    while (this.work < budget && falseHard.size + falseSoft.size > 0) {
      if (falseHard.size > 0 && this.canAfford(this.leastPrice)) this.repair();
      else this.save();
    }
    this.context.counters.swapFlips += walk.flips - flipsBefore;
  }

  /** Satisfies the soft clause that breaks least for the weight that it saves. */
  private save(): void {
    const { walk } = this;
    const { falseSoft } = walk;
    const { random } = this.context;
    const { starts, lits } = this.landscape.problem;
    const count = Math.min(falseSoft.size, this.samples);
    const first = random.below(falseSoft.size);
    this.beginChoice(lits[starts[falseSoft.items[first]]] >> 1);
    const tabuFrom = walk.flips - this.tenure;
    for (let i = 0, at = first; i < count; i++) {
      this.consider(lits[starts[falseSoft.items[at]]] >> 1, tabuFrom);
      if (++at === falseSoft.size) at = 0;
    }
    this.work += count + walk.flip(this.chosen);
  }

  /** Satisfies a random false hard clause by its best flip, or saves up if that costs too much. */
  private repair(): void {
    const { walk } = this;
    const { falseHard } = walk;
    const { random } = this.context;
    const { starts, lits } = this.landscape.problem;
    const clause = falseHard.sample(random);
    const start = starts[clause];
    const length = starts[clause + 1] - start;
    this.beginChoice(lits[start + random.below(length)] >> 1);
    const tabuFrom = walk.flips - 1 - random.below(this.tenure);
    for (let i = 0; i < length; i++) this.consider(lits[start + i] >> 1, tabuFrom);

    for (let i = 0; i < falseHard.size; i++) walk.addPenalty(falseHard.items[i], 1);
    this.work += (length + 2) * (falseHard.size + 1);

    const { prices } = this.landscape;
    const madeTrue = (this.chosen << 1) | walk.values[this.chosen];
    if (this.canAfford(prices[madeTrue] - prices[madeTrue ^ 1]))
      this.work += walk.flip(this.chosen);
    else this.save();
  }

  private canAfford(price: number): boolean {
    const { cost, bestCost, falseSoft } = this.walk;
    return cost + price < bestCost || falseSoft.size === 0;
  }

  /** `fallback` is chosen if every candidate is tabu. */
  private beginChoice(fallback: Var): void {
    this.chosen = fallback;
    this.chosenWorth = -Infinity;
  }

  private consider(variable: Var, tabuFrom: number): void {
    const { gains, flippedAt } = this.walk;
    const worth = gains[variable] * this.perPrice[variable];
    if (worth < this.chosenWorth || flippedAt[variable] > tabuFrom) return;
    if (worth > this.chosenWorth || flippedAt[variable] < flippedAt[this.chosen]) {
      this.chosen = variable;
      this.chosenWorth = worth;
    }
  }
}
