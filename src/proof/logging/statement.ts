/**
 * Ties the proof to the formula as stated. VeriPB reads the k-th soft clause as that clause or
 * x(n + k), for n variables, and the objective as the weights of these blocking variables.
 */
import type { Fact } from '../../shared/engine/proof-log.js';
import { evaluate, type Formula, HARD } from '../../shared/problem/formula.js';
import type { Assignment } from '../../shared/problem/literals.js';
import type { Origins } from '../../simplify/renumbering.js';
import type { VeriPbWriter } from './writer.js';

/** Each soft clause's position among all clauses, and its blocking variable. */
function* softClauses({ varCount, clauseCount, weights }: Formula): Generator<[number, number]> {
  for (let clause = 0, blocker = varCount; clause < clauseCount; clause++) {
    if (weights[clause] !== HARD) yield [clause, ++blocker];
  }
}

/**
 * Names the variables of the formula's normal form. A selector is the negation of its clause's
 * blocking variable. A unit has none, so the fact returned moves its weight to its own literal.
 */
export function linkNormalForm(writer: VeriPbWriter, formula: Formula, origins: Origins): Fact {
  const { starts, lits, weights } = formula;
  const names = Array.from(origins, (variable) => variable + 1);
  const nothing = writer.text('rup').degree(0n).fact();
  writer.text('pol').integer(nothing);
  for (const [clause, blocker] of softClauses(formula)) {
    const own = new Set(lits.subarray(starts[clause], starts[clause + 1]));
    if (weights[clause] === 0n || [...own].some((lit) => own.has(lit ^ 1))) continue;
    if (own.size > 1) names.push(-blocker);
    else
      writer
        .integer(clause + 1)
        .text(' s')
        .integer(weights[clause])
        .text(' * +');
  }
  writer.names = Int32Array.from(names);
  return writer.fact();
}

/** Returns the fact that the objective is below the cost of `model`. */
export function writeModel(writer: VeriPbWriter, formula: Formula, model: Assignment): Fact {
  const broken = new Set(evaluate(formula, model).falsified);
  const isUsed = new Uint8Array(formula.varCount);
  writer.text('o');
  // A formula of one line may name variable 2^28.
  for (const lit of formula.lits.subarray(0, formula.starts[formula.clauseCount])) {
    const variable = lit >> 1;
    if (!isUsed[variable]) writer.statedLiteral(model[variable] ? variable + 1 : -variable - 1);
    isUsed[variable] = 1;
  }
  for (const [clause, blocker] of softClauses(formula)) {
    writer.statedLiteral(broken.has(clause) ? blocker : -blocker);
  }
  return writer.fact();
}

export function writeObjective(writer: VeriPbWriter, formula: Formula): void {
  for (const [clause, blocker] of softClauses(formula)) {
    if (formula.weights[clause] > 0n)
      writer.integer(formula.weights[clause]).statedLiteral(blocker);
  }
}
