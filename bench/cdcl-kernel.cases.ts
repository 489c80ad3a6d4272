// The SAT calls that a proof of optimality comes down to: hard clauses, and a bound on the cost.
import { chooseEncoding } from '../src/encodings/linear.js';
import { readFormula } from '../src/formats/read-formula.js';
import { sumOf } from '../src/shared/base/bigints.js';
import { HARD } from '../src/shared/problem/formula.js';
import { normalised } from '../src/shared/problem/inequality.js';
import { type Lit, positive, toDimacs } from '../src/shared/problem/literals.js';

/**
 * Files of the MaxSAT Evaluations, each with a bound that cadical decides in a few seconds. At the
 * optimum most of them take far longer.
 */
export const CASES: readonly (readonly [name: string, bound: number])[] = [
  ['af-synthesis_stb_50_40_2', 53],
  ['causal_Bands_6_277', 27_404],
  ['causal_Sensors_7_5456', 71_056],
  ['drmx-am32-outof-70-ecardn-w', 28],
  ['geffe128_7', 1200],
  ['ItalyInstance1', 18],
  ['lisbon-wedding-10-17', 282],
  ['metro_8_8_5_20_10_6_500_1_5', 60],
  ['normalized-mps-v2-20-10-lseu', 840],
  ['power-distribution_1_8', 0],
  ['Rounded_BTWBNSL_insurance_100_1_3', 92_742_423],
  ['tcp_students_105_it_7', 2721],
  ['WCNF_pathways_p17', 167],
];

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
