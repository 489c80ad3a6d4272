/** Turns formulas into a 0-1 linear program with the same optimum. Their variables come first. */
import type { ClausalForm } from '../encodings/clausal-form-names.js';
import { Clausifier } from '../encodings/clausal-forms.js';
import { flattened } from '../encodings/tseitin.js';
import type { LinearProgram } from '../formats/opb-writer.js';
import { locating, quote } from '../formats/words.js';
import type { Steps } from '../shared/base/turns.js';
import type { Inequality } from '../shared/problem/inequality.js';
import { type Lit, negate } from '../shared/problem/literals.js';
import type { Objective } from './objective.js';

export function* linearise(objective: Objective, form: ClausalForm): Steps<LinearProgram> {
  let { varCount } = objective;
  const rows: Inequality[] = [];
  const costs: [Lit, bigint][] = [];
  const addClause = (lits: ArrayLike<Lit>): void => {
    const inputs = Array.from(lits);
    rows.push({ inputs, coefficients: inputs.map(() => 1n), bound: 1n });
  };
  const clausifier = new Clausifier({ newVar: () => varCount++, addClause }, objective.gates, form);
  const { definitions } = clausifier;
  for (const { root, weight, label } of objective.constraints) {
    if (weight !== 'hard') costs.push([negate(definitions.literalFor(root)), weight]);
    else {
      yield locating(
        () => quote(label),
        () => clausifier.require(root),
      );
    }
  }
  yield* definitions.finish();
  for (const row of definitions.rows) yield rows.push(flattened(row));
  return { varCount, rows, costs, offset: objective.offset };
}
