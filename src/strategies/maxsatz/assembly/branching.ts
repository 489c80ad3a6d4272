/** MaxSatz's branching: the variable whose two literals have the greatest product of scores. */
import { clauses, variables } from './formula';
import { Clause, Literal } from './records';
import { counters, options } from './settings';

const NO_LIT = -1;
/** The share of the sum of two scores, which decides where every product is 0. */
const TIE_BREAK = 1.0 / 1024;
/** Longer clauses count alike, so that no score rounds to 0. */
const LONGEST_TOLD_APART = 8;

/** What a hard clause counts for. */
let hardWeight: f64 = 0;

/** The better literal of the best variable, or -1 if no clause has any weight. */
export function chooseBranch(hard: f64): i32 {
  hardWeight = hard;
  scoreByWeight();
  if (options.neighbourShare > 0) scoreByNeighbours();
  let best = NO_LIT;
  let bestScore: f64 = 0;
  for (let i = 0; i < variables.length; i++) {
    const lit = variables.at(i);
    const positive = lit.score;
    const negative = lit.negation.score;
    const score = positive * negative + TIE_BREAK * (positive + negative);
    if (score <= bestScore) continue;
    bestScore = score;
    best = negative < positive ? lit.id : lit.negation.id;
  }
  return best;
}

function scoreByWeight(): void {
  startFromUnits();
  for (let i = 0; i < clauses.length; i++) {
    const clause = clauses.at(i);
    const worth = worthOf(clause);
    for (let k = 0; k < clause.size; k++) clause.at(k).score += worth;
  }
}

/** Scores again: shortening a clause matters more if its other literals have much against them. */
function scoreByNeighbours(): void {
  let total: f64 = 0;
  for (let i = 0; i < variables.length; i++)
    total += variables.at(i).score + variables.at(i).negation.score;
  if (total === 0) return;
  counters.neighbourScorings++;
  const mean = total / (2 * variables.length);
  for (let i = 0; i < variables.length; i++) {
    setPressure(variables.at(i), mean);
    setPressure(variables.at(i).negation, mean);
  }

  startFromUnits();
  for (let i = 0; i < clauses.length; i++) {
    const clause = clauses.at(i);
    const worth = worthOf(clause);
    if (clause.size > 3) {
      for (let k = 0; k < clause.size; k++) clause.at(k).score += worth;
      continue;
    }
    const a = clause.at(0);
    const b = clause.at(1);
    const rest = clause.size === 3 ? worth * clause.at(2).pressure : worth;
    a.score += rest * b.pressure;
    b.score += rest * a.pressure;
    if (clause.size === 3) clause.at(2).score += worth * a.pressure * b.pressure;
  }
}

function setPressure(lit: Literal, meanScore: f64): void {
  lit.pressure =
    1 - options.neighbourShare + (options.neighbourShare * lit.negation.score) / meanScore;
}

function startFromUnits(): void {
  for (let i = 0; i < variables.length; i++) {
    const lit = variables.at(i);
    lit.score = worthOf(lit);
    lit.negation.score = worthOf(lit.negation);
  }
}

function worthOf(clause: Clause): f64 {
  const weight = clause.weight < Infinity ? clause.weight : hardWeight;
  if (clause.size > 3 && options.longFactor < 1) return discount(weight, clause.size);
  return clause.size === 2 ? options.binaryFactor * weight : weight;
}

/** A long clause is likely to be satisfied before it is short enough to add to the bound. */
function discount(weight: f64, size: i32): f64 {
  counters.discountedClauses++;
  for (let left = min(size, LONGEST_TOLD_APART); left > 3; left--) weight *= options.longFactor;
  return weight;
}
