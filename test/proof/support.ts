/** Builds and checks proofs in memory, and makes the papers' formulas. */
import type { ProofMethod } from '../../src/proof/api.js';
import { Checker } from '../../src/proof/checker/maxres.js';
import type { ProofSystem } from '../../src/proof/checker/format.js';
import { Ledger } from '../../src/proof/checker/ledger.js';
import { Derivation } from '../../src/proof/derivation.js';
import { Prover } from '../../src/proof/methods.js';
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
