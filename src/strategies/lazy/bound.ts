/** Lazy's lower bound. It takes weight off the clauses that it uses, so none counts twice. */
import type { NodeSolver } from '../../kernels/bnb/depth-first.js';
import { type Lit, NO_LIT } from '../../shared/problem/literals.js';
import type { Context } from './engine.js';
import type { LazyFormula } from './lazy-formula.js';

export class LazyBound implements NodeSolver {
  private readonly options: Context['options'];
  private readonly counters: Context['counters'];
  /** By literal: 1 if unit propagation has made it false. */
  private readonly refuted: Uint8Array;

  constructor(
    private readonly formula: LazyFormula,
    { options, counters }: Pick<Context, 'options' | 'counters'>,
  ) {
    this.options = options;
    this.counters = counters;
    this.refuted = new Uint8Array(2 * formula.varCount);
  }

  bound(upper: number): number {
    const { formula, options } = this;
    formula.work += 2 * (formula.varCount - formula.depth);
    let bound = formula.cost;
    if (options.star) bound += this.takeStars(upper - bound);
    if (!options.complementaryUnits && bound < upper) bound += this.takeOppositeUnits();
    if (options.unitPropagation && bound < upper && this.propagationFails(upper - bound)) {
      this.counters.propagationConflicts++;
      return upper;
    }
    return bound;
  }

  /** The next variable of the order, with the value that costs less at once. */
  branch(): Lit {
    const { weights, depth, varCount } = this.formula;
    if (depth === varCount) return NO_LIT;
    const lit = depth << 1;
    return weights[lit] > weights[lit ^ 1] ? lit : lit ^ 1;
  }

  /** The star rule: one of a ∨ b, ¬a and ¬b is false. It stops once it has `enough`. */
  private takeStars(enough: number): number {
    const { formula } = this;
    const { weights, seconds, binaryStarts, binaryEnds, empty } = formula;
    let sum = 0;
    let stars = 0;
    for (let first = formula.depth << 1; first < empty && sum < enough; first++) {
      const end = binaryEnds[first];
      for (let at = binaryStarts[first]; at < end && weights[first ^ 1] > 0; at++) {
        const opposed = seconds[at] ^ 1;
        if (weights[opposed] === 0) continue;
        const weight = Math.min(weights[at], weights[first ^ 1], weights[opposed]);
        formula.addWeight(at, -weight);
        formula.addWeight(first ^ 1, -weight);
        formula.addWeight(opposed, -weight);
        sum += weight;
        stars++;
      }
      formula.work += (end - binaryStarts[first]) >> 1;
    }
    this.counters.stars += stars;
    return sum;
  }

  /** The bound of Wallace and Freuder: each variable costs the lighter of its unit clauses. */
  private takeOppositeUnits(): number {
    const { formula } = this;
    const { weights } = formula;
    let sum = 0;
    for (let lit = formula.depth << 1; lit < formula.empty; lit += 2) {
      const weight = Math.min(weights[lit], weights[lit ^ 1]);
      if (weight === 0) continue;
      formula.addWeight(lit, -weight);
      formula.addWeight(lit ^ 1, -weight);
      sum += weight;
    }
    return sum;
  }

  /** Whether the unit and binary clauses that still weigh `gap` or more contradict each other. */
  private propagationFails(gap: number): boolean {
    const { formula, refuted } = this;
    const { weights, seconds, binaryStarts, binaryEnds, empty } = formula;
    const firstFree = formula.depth << 1;
    let isPending = false;
    for (let lit = firstFree; lit < empty; lit++) {
      refuted[lit ^ 1] = weights[lit] >= gap ? 1 : 0;
      isPending ||= weights[lit] >= gap;
    }
    // A clause is listed only under its first literal, so implications against the order take
    // another sweep.
    while (isPending) {
      isPending = false;
      for (let first = firstFree; first < empty; first++) {
        const end = binaryEnds[first];
        formula.work += 1 + end - binaryStarts[first];
        for (let at = binaryStarts[first]; at < end && refuted[first ^ 1] === 0; at++) {
          if (weights[at] < gap) continue;
          const second = seconds[at];
          if (refuted[first] === 1) {
            if (refuted[second] === 1) return true;
            isPending ||= refuted[second ^ 1] === 0;
            refuted[second ^ 1] = 1;
          } else if (refuted[second] === 1) {
            refuted[first ^ 1] = 1;
            isPending = true;
          }
        }
      }
    }
    return false;
  }
}
