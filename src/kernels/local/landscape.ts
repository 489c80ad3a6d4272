/** What all the walks over one problem share. */
import type { Assignment } from '../../shared/problem/literals.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { WalkContext } from './options.js';
import { indexOccurrences, inSlices, type Occurrences } from './occurrences.js';

export interface Landscape {
  readonly problem: Problem;
  readonly occurrences: Occurrences;
  /** By clause: 1 if the walks treat it as hard. */
  readonly binding: Uint8Array;
  /** By literal: the weight of the unit soft clauses that it falsifies. */
  readonly prices: Float64Array;
  /** The clauses that are not binding: their number and weight, and whether all are units. */
  readonly objective: { count: number; weight: number; onlyUnits: boolean };
}

export function* survey(context: WalkContext): Generator<void, Landscape, void> {
  const { problem, options, counters } = context;
  const { varCount, clauseCount, hardCount, starts, lits, weights } = problem;
  const occurrences = yield* indexOccurrences(problem);
  const prices = new Float64Array(2 * varCount);
  /** By literal: how many clauses it could falsify, other than unit soft ones. */
  const threats = new Int32Array(2 * varCount).map(
    (_, lit) => occurrences.starts[(lit ^ 1) + 1] - occurrences.starts[lit ^ 1],
  );
  const isUnit = (clause: number): boolean => starts[clause + 1] - starts[clause] === 1;
  yield* inSlices(hardCount, clauseCount, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      if (!isUnit(clause)) continue;
      prices[lits[starts[clause]] ^ 1] += weights[clause];
      threats[lits[starts[clause]] ^ 1]--;
    }
  });

  /** Some literal satisfies it for no more than its weight, so an optimal model satisfies it. */
  const isWorthItsPrice = (clause: number): boolean => {
    for (let at = starts[clause]; at < starts[clause + 1]; at++) {
      if (threats[lits[at]] === 0 && prices[lits[at]] <= weights[clause]) return true;
    }
    return false;
  };
  const binding = new Uint8Array(clauseCount).fill(1, 0, hardCount);
  const objective = { count: 0, weight: 0, onlyUnits: true };
  yield* inSlices(hardCount, clauseCount, (from, to) => {
    for (let clause = from; clause < to; clause++) {
      if (options.hardening && !isUnit(clause) && isWorthItsPrice(clause)) {
        binding[clause] = 1;
        counters.hardened++;
      } else {
        objective.count++;
        objective.weight += weights[clause];
        objective.onlyUnits &&= isUnit(clause);
      }
    }
  });
  return { problem, occurrences, binding, prices, objective };
}

/** Gives each variable the sign that it has more often, which satisfies most clauses. */
export function majorityVote({ problem, occurrences: { starts } }: Landscape): Assignment {
  return new Uint8Array(problem.varCount).map((_, variable) => {
    const lit = variable << 1;
    return Number(starts[lit + 1] - starts[lit] > starts[lit + 2] - starts[lit + 1]);
  });
}
