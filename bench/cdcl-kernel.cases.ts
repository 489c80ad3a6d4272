// The SAT calls that a proof of optimality comes down to: hard clauses, and a bound on the cost.
import { chooseEncoding } from '../src/encodings/linear.js';
import { readFormula } from '../src/formats/read-formula.js';
import { sumOf } from '../src/shared/base/bigints.js';
import { HARD } from '../src/shared/problem/formula.js';
import { normalised } from '../src/shared/problem/inequality.js';
import { type Lit, positive, toDimacs } from '../src/shared/problem/literals.js';

/** A DIMACS file whose models are those of `file` that cost at most `bound`. */
export async function boundedCnf(file: string, bound: bigint): Promise<string> {
  const { lits, starts, weights, clauseCount, ...formula } = await readFormula(file);
  let { varCount } = formula;
  const lines: string[] = [];
  const sink = {
    newVar: () => varCount++,
    addClause: (clause: ArrayLike<Lit>) =>
      void lines.push(`${Array.from(clause, toDimacs).join(' ')} 0\n`),
  };

  const inputs: Lit[] = [];
  const coefficients: bigint[] = [];
  for (let index = 0; index < clauseCount; index++) {
    const clause = lits.subarray(starts[index], starts[index + 1]);
    if (weights[index] === HARD) {
      sink.addClause(clause);
      continue;
    }
    const input = clause.length === 1 ? clause[0] : positive(sink.newVar());
    if (clause.length !== 1) sink.addClause([...clause, input ^ 1]);
    inputs.push(input);
    coefficients.push(weights[index]);
  }
  const satisfied = normalised({ inputs, coefficients, bound: sumOf(coefficients) - bound });
  chooseEncoding(satisfied).emit(sink, []);
  return `p cnf ${varCount} ${lines.length}\n${lines.join('')}`;
}
