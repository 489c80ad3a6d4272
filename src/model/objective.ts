/** Restates a cost function until soft clauses can hold it. */
import { gcd, sumOf } from '../shared/base/bigints.js';
import { Circuit } from '../shared/problem/circuit.js';
import { InputError } from '../shared/base/errors.js';
import type { Constraint, Instance, Theory } from '../shared/problem/instance.js';
import { negate } from '../shared/problem/literals.js';
import type { Rank } from '../shared/problem/ranking.js';
import { restricted } from './restrictions.js';

/** Its weights are positive, and a model costs `offset` more than they say. */
export interface Objective extends Theory {
  readonly offset: bigint;
}

type Wish = Constraint & { readonly weight: bigint };

const isWish = (constraint: Constraint): constraint is Wish => constraint.weight !== 'hard';
const isHard = (constraint: Constraint): boolean => constraint.weight === 'hard';

/** The instance whose cost is the weight of the soft constraints that hold. */
export function forMinSat(instance: Instance): Instance {
  if (instance.goal === 'min' || instance.goal === 'max') {
    throw new InputError(`MinSAT is about soft constraints, not a "${instance.goal}:" objective`);
  }
  if (instance.sums.length > 0) {
    throw new InputError('MinSAT is about soft constraints, not a sum to minimise');
  }
  const constraints = instance.constraints.map((constraint) =>
    isWish(constraint) ? { ...constraint, root: negate(constraint.root) } : constraint,
  );
  return { ...instance, constraints };
}

/** A reward for breaking a formula is that reward in any case, and a penalty for keeping it. */
export function objectiveOf({ varCount, gates, constraints: stated }: Theory): Objective {
  let offset = 0n;
  const constraints: Constraint[] = [];
  for (const constraint of stated) {
    if (!isWish(constraint) || constraint.weight > 0n) {
      constraints.push(constraint);
    } else if (constraint.weight < 0n) {
      offset += constraint.weight;
      constraints.push({
        ...constraint,
        root: negate(constraint.root),
        weight: -constraint.weight,
      });
    }
  }
  return { varCount, gates, constraints, offset };
}

const isIn = (rank: Rank, { level = 0 }: Constraint): boolean => level === rank.level;

/** The hard constraints, and the wishes of one rank at the weights that the user gave them. */
export function withinRank(objective: Objective, rank: Rank): Objective {
  const constraints = objective.constraints
    .filter((constraint) => isHard(constraint) || isIn(rank, constraint))
    .map((own) =>
      isWish(own) && rank.unit > 1n ? { ...own, weight: own.weight / rank.unit } : own,
    );
  return { ...objective, constraints, offset: 0n };
}

/** What is left to minimise among the models that reach the `optimum` of a rank. */
export function afterRank(objective: Objective, rank: Rank, optimum: bigint): Objective {
  const wishes = withinRank(objective, rank).constraints.filter(isWish);
  const sum = {
    inputs: wishes.map(({ root }) => negate(root)),
    coefficients: wishes.map(({ weight }) => weight),
    bound: optimum,
  };
  const constraints = objective.constraints.filter((own) => isHard(own) || !isIn(rank, own));
  const rest = { ...objective, constraints, offset: objective.offset + rank.unit * optimum };
  return restricted(rest, (circuit) => [
    { root: circuit.linear(sum, '<='), label: `the optimum of rank ${rank.level}` },
  ]);
}

/** One solve's worth of an objective: its weights divided by `divisor` and rounded down. */
export interface Stage {
  readonly theory: Theory;
  readonly divisor: bigint;
  /** Nothing was lost in the rounding. */
  readonly isExact: boolean;
}

export function firstStage(objective: Objective, maxTotal: bigint): Stage {
  const weights = objective.constraints.filter(isWish).map(({ weight }) => weight);
  const total = sumOf(weights);
  if (total <= maxTotal) return { theory: objective, divisor: 1n, isExact: true };
  const common = weights.reduce(gcd);
  const isExact = total / common <= maxTotal;
  const divisor = isExact ? common : total / maxTotal + 1n;
  const constraints = objective.constraints.flatMap((constraint) => {
    if (!isWish(constraint)) return constraint;
    return constraint.weight < divisor
      ? []
      : { ...constraint, weight: constraint.weight / divisor };
  });
  return { theory: { ...objective, constraints }, divisor, isExact };
}

/**
 * An objective with the same optimum and far smaller weights, given the optimum of its first stage.
 * The remainders of the weights can make up for only a few units above that optimum. New variables
 * count those units in binary, and they and the remainders are all that is left to pay.
 */
export function afterStage(objective: Objective, { divisor }: Stage, optimum: bigint): Objective {
  const circuit = new Circuit(objective.gates);
  const wishes = objective.constraints.filter(isWish);
  const remainders = wishes.map((wish) => ({ ...wish, weight: wish.weight % divisor }));
  const mostUnits = sumOf(remainders.map(({ weight }) => weight)) / divisor;
  const bits = Array.from(mostUnits.toString(2), (_, place) => ({
    isSet: circuit.variable(objective.varCount + place),
    units: 1n << BigInt(place),
  }));
  const sum = {
    inputs: [...wishes.map(({ root }) => negate(root)), ...bits.map(({ isSet }) => isSet)],
    coefficients: [...wishes.map(({ weight }) => weight / divisor), ...bits.map((b) => -b.units)],
    bound: optimum,
  };
  const label = 'the objective';
  const constraints: Constraint[] = [
    ...objective.constraints.filter(isHard),
    { root: circuit.linear(sum, '<='), weight: 'hard', label },
    ...remainders.filter(({ weight }) => weight > 0n),
    ...bits.map(({ isSet, units }) => ({ root: negate(isSet), weight: units * divisor, label })),
  ];
  return {
    varCount: objective.varCount + bits.length,
    gates: circuit.gates,
    constraints,
    offset: objective.offset + divisor * optimum,
  };
}
