/**
 * Branches on the variable that is heavy in short clauses of both signs, so that the bound rises in
 * both subtrees. It reads the weights for the subtree, in which local clauses count for nothing.
 */
import { freeCount, freeLiteral, vars } from '../../../kernels/bnb/assembly/node';
import {
  Clause,
  CLAUSE_BYTES,
  clausesEnd,
  firstClause,
  Lit,
  MAX_LITS,
  NO_LIT,
  unitClause,
} from './clauses';
import { options } from './settings';

/** A hard clause counts as this many soft ones of mean weight. */
const HARD_FACTOR = 3;
const TERNARY_SCORE = 1.0;
const LONG_SCORE = 0.25;

const scores = changetype<StaticArray<f64>>(memory.data(8 * MAX_LITS, 8));

/** The literal to try first, or `NO_LIT` if no free variable is in a clause of positive weight. */
export function branch(meanWeight: f64): Lit {
  scoreLiterals(HARD_FACTOR * meanWeight);
  let best = NO_LIT;
  let bestScore = 0.0;
  for (let i = 0; i < freeCount; i++) {
    const lit = vars[i] << 1;
    const positive = scores[lit];
    const negative = scores[lit ^ 1];
    const score = positive * negative + positive + negative;
    if (score <= bestScore) continue;
    bestScore = score;
    best = positive >= negative ? lit : lit ^ 1;
  }
  return best;
}

function scoreLiterals(hardWeight: f64): void {
  for (let i = 0; i < 2 * freeCount; i++) {
    const lit = freeLiteral(i);
    scores[lit] = options.unitScore * finiteWeight(unitClause(lit), hardWeight);
  }
  for (let at = firstClause; at < clausesEnd; at += CLAUSE_BYTES) {
    const clause = changetype<Clause>(at);
    if (clause.weight === 0) continue;
    const factor =
      clause.size === 2 ? options.binaryScore : clause.size === 3 ? TERNARY_SCORE : LONG_SCORE;
    const score = factor * finiteWeight(clause, hardWeight);
    scores[clause.a] += score;
    scores[clause.b] += score;
    scores[clause.c] += score;
    for (let i = 3; i < <i32>clause.size; i++) scores[clause.literals[i]] += score;
  }
}

function finiteWeight(clause: Clause, hardWeight: f64): f64 {
  return clause.weight === Infinity ? hardWeight : clause.weight;
}
