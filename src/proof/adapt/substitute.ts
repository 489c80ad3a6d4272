/**
 * Substitute generation (Py, Cherif and Habet): follow the refutation step by step, and when a
 * premise has been used up, derive it again from a refutation of the formula under its negation.
 */
import { InternalError } from '../../shared/base/errors.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { ClauseId } from '../checker/ledger.js';
import { covers } from '../checker/weights.js';
import { type Call, pausing, runCalls } from './calls.js';
import { refute } from './oracle.js';
import { type Adapter, type Line, Placement, Refutation } from './refutation.js';

export const adaptBySubstitutes: Adapter = (proof, refutation, weight) => {
  /** Derives a clause of literals from `context`, which the lines of the refutation leave out. */
  function* follow({ steps, root }: Refutation, context: ReadonlySet<Lit>): Call<ClauseId> {
    const placed = new Placement();
    function* obtain(line: Line): Call<ClauseId> {
      const id = placed.of(line);
      return covers(proof.weights[id], weight) ? id : yield generate(line.lits, context);
    }
    for (const step of steps) {
      const first = yield* obtain(step.premises[0]);
      // With the pivot, the first premise is true wherever the second is false, and so is safe.
      const isNeeded = proof.clauses[first].includes(step.pivot);
      const second = isNeeded ? yield* obtain(step.premises[1]) : first;
      placed.set(step, proof.cutOn(step.pivot, weight, first, second));
    }
    return placed.of(root);
  }

  /** Each level has more literals in its context than the one above, so this ends. */
  function* generate(clause: readonly Lit[], outer: ReadonlySet<Lit>): Call<ClauseId> {
    const context = new Set([...outer, ...clause]);
    const inner = yield* pausing(refute(proof, weight, context));
    if (!(inner instanceof Refutation)) throw new InternalError('a refuted formula has a model');
    proof.count('substitutes');
    let id = yield follow(inner, context);
    if (proof.weights[id] === 'hard' || proof.clauses[id].length === 0) return id;
    for (const lit of clause)
      if (!proof.clauses[id].includes(lit)) id = proof.split(weight, id, lit);
    return id;
  }

  return runCalls(follow(refutation, new Set()));
};
