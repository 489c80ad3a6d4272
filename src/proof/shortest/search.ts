/** A shortest max-refutation: each length is tried in turn, so all shorter ones are ruled out. */
import { InputError } from '../../shared/base/errors.js';
import { type Formula, HARD } from '../../shared/problem/formula.js';
import { type Assignment, isTrue, type Lit } from '../../shared/problem/literals.js';
import type { Steps } from '../../shared/base/turns.js';
import { newSolver, refute } from '../adapt/oracle.js';
import { Refutation } from '../adapt/refutation.js';
import { ClauseIndex } from '../clause-index.js';
import type { Derivation } from '../derivation.js';
import { type LiteralSet, type Premise, RefutationEncoding } from './encoding.js';

const MAX_VARIABLES = 30;
const MAX_CLAUSES = 100;

export function checkFitsShortest({ varCount, clauseCount, weights }: Formula): void {
  if (varCount > MAX_VARIABLES || clauseCount > MAX_CLAUSES) {
    throw new InputError(
      `a shortest refutation is sought for ${MAX_VARIABLES} variables and ${MAX_CLAUSES} clauses ` +
        `at most, and this formula has ${varCount} and ${clauseCount}`,
    );
  }
  if (weights.some((weight) => weight === HARD || weight !== weights[0])) {
    throw new InputError('a shortest refutation is sought only for soft clauses of equal weight');
  }
}

/** Derives one empty clause, unless the formula has a model. Pre: `checkFitsShortest`. */
export function* refuteInFewestSteps(proof: Derivation): Steps {
  const found = yield* refute(proof, 1n);
  if (!(found instanceof Refutation)) return proof.offerModel(found);
  const hasEmptyClause = found.steps.length === 0;
  for (let length = 1; !hasEmptyClause && !(yield* refuteInSteps(proof, length)); length++) {
    proof.count('excludedLengths');
  }
  proof.collectEmptyClauses();
  proof.count('shortestRefutations');
}

/** Writes a refutation of exactly `length` steps that all serve it, if the encoding has one. */
export function* refuteInSteps(proof: Derivation, length: number): Steps<boolean> {
  const { varCount } = proof.formula;
  const input = proof.clauses.filter((_, id) => proof.isLive(id));
  const solver = newSolver(0);
  const encoding = new RefutationEncoding(solver, varCount, input, length);
  for (const index of input.keys()) {
    const others = newSolver(varCount);
    for (const clause of input.toSpliced(index, 1)) others.addClause(clause);
    if ((yield* others.solve()) === 'sat') encoding.requireUse(index);
  }
  if ((yield* solver.solve()) !== 'sat') return false;
  writeSteps(proof, encoding.steps, solver.model);
  return true;
}

function writeSteps(proof: Derivation, steps: (readonly Premise[])[], model: Assignment): void {
  const members = (set: LiteralSet): Lit[] => [...set.keys()].filter((i) => isTrue(model, set[i]));
  /** The order of a set's literals in which the later draws on it find their clauses. */
  function orderOf(set: number, literals: Lit[]): Lit[] {
    const draws = steps.flat().filter(({ fromSet }) => members(fromSet).includes(set));
    const takenBy = (isLast: boolean): Lit[] =>
      draws.filter((it) => isTrue(model, it.isLast) === isLast).flatMap((it) => members(it.taken));
    const [firsts, lasts] = [takenBy(false), takenBy(true)];
    const others = literals.filter((lit) => !firsts.includes(lit) && !lasts.includes(lit));
    return draws.length === 0 ? [] : [...firsts, ...others, ...lasts.reverse()];
  }

  const index = new ClauseIndex(proof);
  const weight = proof.formula.weights[0];
  steps.forEach((premises, step) => {
    const [a, b] = premises.map(({ content }) => members(content));
    const onlyInA = a.filter((lit) => !b.includes(lit));
    const onlyInB = b.filter((lit) => !a.includes(lit));
    const order = [...orderOf(2 * step, onlyInB), ...orderOf(2 * step + 1, onlyInA)];
    proof.resolve(weight, index.find(a)!, index.find(b)!, order);
  });
}
