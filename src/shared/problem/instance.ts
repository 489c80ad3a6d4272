/** A problem in its user's terms: weighted formulas, before any of them becomes a clause. */
import { Circuit, evaluateGates, type Gate, type Ref } from './circuit.js';
import { type Clauses, type Evaluation, HARD } from './formula.js';
import type { Unknown } from './integer.js';
import { type Assignment, isTrue } from './literals.js';
import type { Ranking } from './ranking.js';
import type { Sum } from './sum.js';

export interface WeightedFormula {
  readonly root: Ref;
  /** What it costs if the formula is false. */
  readonly weight: bigint | 'hard';
}

export interface Constraint extends WeightedFormula {
  readonly label: string;
  /** Among those that the user stated, from 1. The default is its place in the list. */
  readonly position?: number;
  /** For a soft one, the level of its rank. The default is 0. */
  readonly level?: number;
  /** Set if the user stated it only by declaring an integer, or as part of a sum to minimise. */
  readonly origin?: 'range' | 'sum';
}

export interface Theory<Member extends WeightedFormula = Constraint> {
  readonly varCount: number;
  readonly gates: readonly Gate[];
  readonly constraints: readonly Member[];
}

/**
 * What the soft constraints stand for: themselves, the terms of a sum to minimise, the negated
 * terms of one to maximise, or nothing, since any model will do. The cost is always minimised.
 */
export type Goal = 'wishes' | 'min' | 'max' | 'none';

export interface Instance extends Theory {
  /** In the order of their first use; undefined if the variables have only numbers. */
  readonly names: Names | undefined;
  /** Weights, which may be negative, count in steps of 10 to the power of `-places`. */
  readonly places: number;
  readonly goal: Goal;
  /** Each weight includes the unit of its rank. */
  readonly ranking: Ranking;
  /** The sums to minimise. Their terms are among the constraints. */
  readonly sums: readonly RankedSum[];
}

export type Names = ReadonlyMap<string, Unknown>;

export interface RankedSum {
  readonly sum: Sum;
  readonly level: number;
}

/** By variable: its name, or which bit of which integer it is. */
export function describeVariables(names: Names): string[] {
  return [...names].flatMap(([name, unknown]) =>
    typeof unknown === 'number' ? name : unknown.bits.map((_, place) => `${name}[bit ${place}]`),
  );
}

export function assess(theory: Theory<WeightedFormula>, model: Assignment): Evaluation {
  const values = evaluateGates(theory.gates, model);
  const falsified: number[] = [];
  let cost = 0n;
  let brokenHard: number | undefined;
  theory.constraints.forEach(({ root, weight }, index) => {
    if (isTrue(values, root)) return;
    if (weight === 'hard') return void (brokenHard ??= index);
    cost += weight;
    falsified.push(index);
  });
  return { cost, falsified, brokenHard };
}

export function clausesAsFormulas(clauses: Clauses, weights: BigUint64Array): Theory {
  const { varCount, starts, lits } = clauses;
  const circuit = new Circuit();
  const constraints = Array.from(weights, (weight, clause): Constraint => {
    const own = lits.subarray(starts[clause], starts[clause + 1]);
    return {
      root: circuit.or(Array.from(own, (lit) => circuit.variable(lit >> 1) ^ (lit & 1))),
      weight: weight === HARD ? 'hard' : weight,
      label: `clause ${clause + 1}`,
    };
  });
  return { varCount, gates: circuit.gates, constraints };
}
