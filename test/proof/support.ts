/** Builds and checks proofs in memory, and makes the papers' formulas. */
import type { ProofMethod } from '../../src/proof/api.js';
import { Checker } from '../../src/proof/checker/maxres.js';
import type { ProofSystem } from '../../src/proof/checker/format.js';
import { Ledger } from '../../src/proof/checker/ledger.js';
import { Derivation } from '../../src/proof/derivation.js';
import { Prover } from '../../src/proof/methods.js';
import { VeriPbChecker } from '../../src/proof/checker/veripb/check.js';
import { LoggedSearch } from '../../src/proof/logging/logged-search.js';
import { UNBOUNDED } from '../../src/shared/board/board.js';
import type { Engine } from '../../src/shared/engine/engine.js';
import type { OptionValues } from '../../src/shared/engine/options.js';
import { evaluate } from '../../src/shared/problem/formula.js';
import { toDimacs } from '../../src/shared/problem/literals.js';
import { type Clause, drain, toFormula } from '../support/instances.js';

export function check(clauses: Clause[], text: string, system: ProofSystem = 'res-sv') {
  const checker = new Checker(new Ledger(toFormula(clauses)), 'proof', system);
  checker.write(Buffer.from(text));
  return checker.end();
}

/** Runs a method with no model to start from, and stops it after `turns` turns. */
export function build(clauses: Clause[], method: ProofMethod, turns = Infinity) {
  let text = '';
  const output = { write: (piece: string) => (text += piece), restart: () => (text = '') };
  const prover = new Prover(new Derivation(toFormula(clauses)), method, output);
  drain(prover.prepare());
  const steps = prover.run();
  while (turns-- > 0 && !steps.next().done);
  if (prover.windUp()) while (!steps.next().done);
  return { ...prover.finish(), text };
}

/** Ends a derivation, and gives its text. Pre: none of it has been put out. */
export function textOf(proof: Derivation): string {
  let text = '';
  proof.output = (piece) => (text += piece);
  proof.finish();
  return text;
}

/** The clauses that still have weight, as sorted lines of WCNF. */
export const remainder = ({ clauses, weights }: Ledger) =>
  clauses
    .map((clause, id) => [weights[id], ...clause.toSorted((a, b) => a - b).map(toDimacs)].join(' '))
    .filter((_, id) => weights[id] !== 0n)
    .sort();

export const unweighted = (...clauses: number[][]) => clauses.map((lits): Clause => [1, ...lits]);

/** The formula that four of the papers use, whose usual refutation needs its unit twice. */
export const REUSED_UNIT = unweighted([1], [-1, 2], [-1, 3], [-2, -3]);

export function pigeonhole(pigeons: number, holes: number, weight: Clause[0]): Clause[] {
  const sits = (pigeon: number, hole: number) => pigeon * holes + hole + 1;
  const clauses: Clause[] = [];
  for (let pigeon = 0; pigeon < pigeons; pigeon++) {
    clauses.push([weight, ...Array.from({ length: holes }, (_, hole) => sits(pigeon, hole))]);
    for (let other = 0; other < pigeon; other++) {
      for (let hole = 0; hole < holes; hole++) {
        clauses.push([weight, -sits(other, hole), -sits(pigeon, hole)]);
      }
    }
  }
  return clauses;
}

export function checkVeriPb(clauses: Clause[], text: string) {
  const checker = new VeriPbChecker(toFormula(clauses), 'proof');
  checker.write(Buffer.from(text));
  return checker.end();
}

interface Logging {
  options?: Partial<OptionValues>;
  seed?: number;
  /** The search is stopped after this many. */
  slices?: number;
  /** A model that another thread finds, and the slice before which it does. */
  gift?: { model: Uint8Array; slice: number };
}

/** Runs an engine with a proof, and gives the text and the bounds that the search claimed. */
export async function logSearch(engine: Engine, clauses: Clause[], setup: Logging = {}) {
  const { options, seed, slices = Infinity, gift } = setup;
  const formula = toFormula(clauses);
  const known = {
    model: undefined as Uint8Array | undefined,
    upper: UNBOUNDED,
    lower: 0n,
    takeModel(model: Uint8Array, cost: bigint) {
      if (cost < known.upper) Object.assign(known, { model, upper: cost });
    },
    takeLowerBound: (bound: bigint) => void (known.lower = bound),
  };
  let text = '';
  const output = {
    write: (bytes: Uint8Array) => (text += Buffer.from(bytes).toString()),
    overwrite: (at: number, part: string) =>
      (text = text.slice(0, at) + part + text.slice(at + part.length)),
  };
  const prover = { engine, code: await engine.load(), options, seed };
  const search = new LoggedSearch(formula, prover, known, output);
  const steps = search.run();
  for (let slice = 0; slice <= slices; slice++) {
    if (slice === gift?.slice) known.takeModel(gift.model, evaluate(formula, gift.model).cost);
    if (slice === slices || steps.next().done) break;
  }
  search.conclude();
  const cost = known.model ? known.upper : null;
  return { text, cost, lower: known.lower, counters: search.counters };
}
