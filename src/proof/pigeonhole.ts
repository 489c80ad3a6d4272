/**
 * Counting with virtual steps (Rollon and Larrosa). Resolution needs exponentially many steps to
 * show that more pigeons than holes do not fit. Here an empty clause is borrowed for each place
 * x and split into x and not x. The units "not x" then give an empty clause for each pigeon, and
 * the units x of a hole give one less than their number. That repays the loan, with one
 * empty clause over for each pigeon too many.
 */
import { type Lit, negate } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import { ClauseIndex } from './clause-index.js';
import type { Derivation } from './derivation.js';
import { findPigeonhole } from './find-pigeons.js';

/** Returns false if it finds no more pigeons than holes. */
export function* countPigeons(proof: Derivation): Steps<boolean> {
  const found = findPigeonhole(proof);
  if (!found) return false;
  const { pigeons, holes, exclusions } = found;
  const lightest = proof.lightest([...pigeons, ...exclusions]);
  const weight = lightest === 'hard' ? proof.ceiling : lightest;
  const index = new ClauseIndex(proof);

  function resolve(a: readonly Lit[], b: readonly Lit[]): readonly Lit[] {
    const [left, right] = [index.obtain(a, weight), index.obtain(b, weight)];
    // A hard premise would leave no compensation clause.
    const soft = proof.weights[left] === 'hard' ? proof.unfold(weight, left) : left;
    return proof.clauses[proof.resolve(weight, soft, right)];
  }

  function unit(lit: Lit): Lit[] {
    if (index.find([lit], weight) === undefined) proof.split(weight, index.obtain([], weight), lit);
    return [lit];
  }

  for (const pigeon of pigeons) {
    const places = proof.clauses[pigeon];
    places.reduce((rest, lit) => resolve(rest, unit(negate(lit))), places);
    yield;
  }
  for (const hole of holes) {
    for (let next = 1; next < hole.length; next++) {
      // The first step leaves the clause of the literals up to `next` as its compensation.
      const earlier: readonly Lit[] = next === 1 ? unit(hole[0]) : hole.slice(0, next);
      const excluded = negate(hole[next]);
      earlier.reduce((rest, lit) => resolve(rest, [negate(lit), excluded]), earlier);
      resolve([excluded], unit(hole[next]));
      yield;
    }
  }
  if (index.repay()) return false;
  proof.collectEmptyClauses();
  proof.count('pigeonholes');
  return true;
}
