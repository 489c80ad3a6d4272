/** Runs one case on the checked build, with an optimal model as its witness, and shrinks a failure. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTask } from '../../src/cli/task.js';
import { Run } from '../../src/portfolio/run.js';
import { solve } from '../../src/portfolio/solve.js';
import type { Statement } from '../../src/portfolio/statement.js';
import { InputError } from '../../src/shared/base/errors.js';
import { type Clause, toFormula } from '../support/instances.js';
import { type Case, fileOf, MAX_BRUTE_FORCE_VARIABLES, type Row, varCountOf } from './cases.js';

type Valuation = (variable: number) => boolean;
type Optimum = { cost: bigint; valueOf: Valuation } | null;

/** `stopped` and `declined` cases have passed too, but showed less. */
export type Finding = 'proved' | 'stopped' | 'declined' | { fault: string };

function costOf(rows: Row[], valueOf: Valuation, limit?: bigint): bigint | null {
  let cost = 0n;
  for (const { weight, terms, bound } of rows) {
    let sum = 0n;
    for (const [size, lit] of terms) if (valueOf(Math.abs(lit)) === lit > 0) sum += size;
    if (sum >= bound) continue;
    if (weight === 'h' || (cost += weight) >= (limit ?? cost + 1n)) return null;
  }
  return cost;
}

/** By brute force, or else by another solve. Undefined if that finds no proof. */
async function optimumOf(rows: Row[]): Promise<Optimum | undefined> {
  const varCount = varCountOf(rows);
  if (varCount > MAX_BRUTE_FORCE_VARIABLES) {
    const clauses = rows.map(({ weight, terms }): Clause => [weight, ...terms.map(([, l]) => l)]);
    const options = { threads: 1, timeLimit: 0.5, options: { simplify: { enabled: false } } };
    const result = await solve(toFormula(clauses), options);
    if (result.status !== 'optimal') return result.status === 'unsatisfiable' ? null : undefined;
    return { cost: result.cost, valueOf: (variable) => result.model[variable - 1] === 1 };
  }
  let best: Optimum = null;
  for (let bits = 0; bits < 2 ** varCount; bits++) {
    const valueOf = (variable: number) => ((bits >> (variable - 1)) & 1) === 1;
    const cost = costOf(rows, valueOf, best?.cost);
    if (cost !== null && (!best || cost < best.cost)) best = { cost, valueOf };
  }
  return best;
}

const witnessed = (statement: Statement, model: Uint8Array): Statement => ({
  ...statement,
  *firstStage() {
    const stage = yield* statement.firstStage();
    if (stage.next) return stage;
    function* clauses() {
      const clausal = yield* stage.clauses();
      return { ...clausal, witness: clausal.extend ? yield* clausal.extend(model) : model };
    }
    return { ...stage, clauses };
  },
});

export function writeCase(given: Case, folder: string): string {
  const { name, content } = fileOf(given);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export async function tryCase(given: Case, folder: string): Promise<Finding> {
  const optimum = await optimumOf(given.rows);
  if (optimum === undefined) return 'declined';
  try {
    return await compare(given, optimum, writeCase(given, folder));
  } catch (error) {
    const isDeclined = error instanceof InputError && /^no engine accepts/.test(error.message);
    return isDeclined ? 'declined' : { fault: String(error) };
  }
}

async function compare({ rows, options, ownsThread }: Case, optimum: Optimum, file: string) {
  const task = await readTask(file, { explain: false }, () => undefined);
  const { names, varCount } = task.subject;
  const labels = names && [...names.keys()];
  const variables = Array.from({ length: varCount }, (_, i) =>
    Number(labels?.[i].slice(1) ?? i + 1),
  );
  const witness = optimum && Uint8Array.from(variables, (v) => Number(optimum.valueOf(v)));
  function solveWithWitness(run: Run) {
    const solve = run.solve.bind(run);
    if (witness)
      run.solve = async (stated, setup) => solve(witnessed(await stated, witness), setup);
    return task.solve(run, undefined);
  }
  const result = await Run.within(options, solveWithWitness, { ownsThread });
  const { status, cost, lowerBound, model, warnings } = result;

  const fault = (what: string) => ({ fault: `${what}; the optimum is ${optimum?.cost ?? 'none'}` });
  const crash = warnings.find((warning) => / failed: | was lost/.test(warning));
  if (crash) return fault(crash);
  if (model && costOf(rows, (v) => model[variables.indexOf(v)] === 1) !== cost) {
    return fault(`the model does not cost ${cost}`);
  }
  if (optimum && lowerBound > optimum.cost) return fault(`the lower bound is ${lowerBound}`);
  if (status === 'feasible' || status === 'unknown') return 'stopped';
  return cost === (optimum?.cost ?? null) ? 'proved' : fault(`it is ${status} at ${cost}`);
}

/** Each with one thing less than `given`. */
function* simplerCases(given: Case): Generator<Case> {
  const { rows, options } = given;
  const changed = (change: Case['options']) => ({ ...given, options: { ...options, ...change } });
  if (options.threads! > 1) yield changed({ threads: options.threads! >> 1 });
  const { engines = [], options: owners = {} } = options;
  for (const [i] of engines.entries()) {
    if (engines.length > 1) yield changed({ engines: engines.toSpliced(i, 1) });
  }
  for (const owner in owners) {
    const others = Object.entries(owners).filter(([name]) => name !== owner);
    yield changed({ options: Object.fromEntries(others) });
  }
  for (let length = rows.length >> 1; length > 0; length >>= 1) {
    for (let at = 0; at < rows.length; at += length) {
      yield { ...given, rows: rows.toSpliced(at, length) };
    }
  }
}

export async function shrink(failing: Case, fails: (simpler: Case) => Promise<boolean>) {
  search: for (;;) {
    for (const simpler of simplerCases(failing)) {
      if (!(await fails(simpler))) continue;
      failing = simpler;
      continue search;
    }
    return failing;
  }
}
