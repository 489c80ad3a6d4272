/** The dual-rail encoding, which turns a question of satisfiability into one of MaxSAT. */
import { buildFormula, type Clause } from '../formats/build-formula.js';
import { InputError } from '../shared/base/errors.js';
import { type Formula, HARD } from '../shared/problem/formula.js';
import { negate } from '../shared/problem/literals.js';

/**
 * Variable 2v - 1 says that v is true, and 2v that it is false. The optimum is the number of
 * variables of `formula` if all its clauses can hold together, and more or none if they cannot.
 */
export function toDualRail(formula: Formula): Formula {
  const { varCount, clauseCount, starts, lits, weights } = formula;
  if (weights.includes(HARD) && weights.some((weight) => weight !== HARD)) {
    throw new InputError('the dual-rail encoding takes a CNF, but this has hard and soft clauses');
  }
  function* clauses(): Generator<Clause, void> {
    for (let clause = 0; clause < clauseCount; clause++) {
      const original = lits.subarray(starts[clause], starts[clause + 1]);
      yield { weight: 'hard', literals: original.map((lit) => -(negate(lit) + 1)) };
    }
    for (let rail = 1; rail < 2 * varCount; rail += 2) {
      yield { weight: 'hard', literals: [-rail, -(rail + 1)] };
      yield { weight: 1, literals: [rail] };
      yield { weight: 1, literals: [rail + 1] };
    }
  }
  return buildFormula(clauses(), { varCount: 2 * varCount });
}
