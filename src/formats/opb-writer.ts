/** OPB in its plainest form, which every solver reads: no products, no `~`, and only `>=`. */
import type { Inequality } from '../shared/problem/inequality.js';
import type { Goal } from '../shared/problem/instance.js';
import { type Lit, positive, type Var, varOf } from '../shared/problem/literals.js';

export interface LinearProgram {
  readonly varCount: number;
  readonly rows: readonly Inequality[];
  /** What each of these literals costs if it is true. */
  readonly costs: readonly (readonly [Lit, bigint])[];
  /** What every model costs besides. */
  readonly offset: bigint;
}

export function* formatOpb(
  { varCount, rows, costs, offset }: LinearProgram,
  goal: Goal,
  comments: readonly string[],
): Generator<string, void> {
  // OPB has no constants and no empty sums, so one more variable is always true.
  const one = varCount;
  const spell = (terms: ReadonlyMap<Var, bigint>): string =>
    Array.from(terms.size > 0 ? terms : [[one, 0n] as const], ([variable, coefficient]) => {
      return `${coefficient < 0n ? '' : '+'}${coefficient} x${variable + 1}`;
    }).join(' ');

  yield `* #variable= ${varCount + 1} #constraint= ${rows.length + 1}\n`;
  for (const comment of comments) yield `* ${comment}\n`;
  if (goal !== 'none') {
    const sign = goal === 'max' ? -1n : 1n;
    const signed = [...costs, [positive(one), offset] as const].map(
      ([lit, cost]) => [lit, sign * cost] as const,
    );
    const { terms, constant } = overVariables(signed);
    terms.set(one, terms.get(one)! + constant);
    yield `${goal === 'max' ? 'max' : 'min'}: ${spell(terms)} ;\n`;
  }
  yield `+1 x${one + 1} >= 1 ;\n`;
  for (const { inputs, coefficients, bound } of rows) {
    const { terms, constant } = overVariables(inputs.map((lit, i) => [lit, coefficients[i]]));
    yield `${spell(terms)} >= ${bound - constant} ;\n`;
  }
}

function overVariables(weighted: LinearProgram['costs']): {
  terms: Map<Var, bigint>;
  constant: bigint;
} {
  const terms = new Map<Var, bigint>();
  let constant = 0n;
  for (const [lit, weight] of weighted) {
    if (lit & 1) constant += weight;
    terms.set(varOf(lit), (terms.get(varOf(lit)) ?? 0n) + (lit & 1 ? -weight : weight));
  }
  return { terms, constant };
}
