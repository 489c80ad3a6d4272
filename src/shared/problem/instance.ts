/** A problem in its user's terms: weighted formulas, before any of them becomes a clause. */
import { Circuit, evaluateGates, type Gate, type Ref } from './circuit.js';
import { type Clauses, type Evaluation, HARD } from './formula.js';
import { type Assignment, isTrue } from './literals.js';

export interface WeightedFormula {
  readonly root: Ref;
  /** What it costs if the formula is false. */
  readonly weight: bigint | 'hard';
}

export interface Constraint extends WeightedFormula {
  readonly label: string;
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
  /** By variable; undefined if they have only numbers. */
  readonly names: readonly string[] | undefined;
  /** Weights, which may be negative, count in steps of 10 to the power of `-places`. */
  readonly places: number;
  readonly goal: Goal;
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
