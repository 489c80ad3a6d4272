/**
 * Counting with virtual steps (Rollon and Larrosa). Resolution needs exponentially many steps to
 * show that more pigeons than holes do not fit. Here an empty clause is borrowed for each variable
 * x and split into x and not x. The negative units then give an empty clause for each pigeon, and
 * the positive ones of a hole give one less than their number. That repays the loan, with one
 * empty clause over for each pigeon too many.
 */
import { type Lit, negate } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import type { ClauseId } from './checker/ledger.js';
import { ClauseIndex } from './clause-index.js';
import type { Derivation } from './derivation.js';

interface Pigeonhole {
  /** Clauses of positive literals, with no variable in common. */
  readonly pigeons: ClauseId[];
  /** Their literals in groups, of which each two exclude each other by a binary clause. */
  readonly holes: Lit[][];
  readonly exclusions: ClauseId[];
}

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

function findPigeonhole(proof: Derivation): Pigeonhole | undefined {
  const isNegative = (lit: Lit): boolean => (lit & 1) === 1;
  const rivals = new Map<Lit, Map<Lit, ClauseId>>();
  const rivalsOf = (lit: Lit): Map<Lit, ClauseId> =>
    rivals.get(lit) ?? rivals.set(lit, new Map()).get(lit)!;
  const candidates: ClauseId[] = [];
  proof.clauses.forEach((clause, id) => {
    if (!proof.isLive(id) || clause.length === 0) return;
    if (!clause.some(isNegative)) candidates.push(id);
    if (clause.length !== 2 || !clause.every(isNegative)) return;
    const [a, b] = clause.map(negate);
    rivalsOf(a).set(b, id);
    rivalsOf(b).set(a, id);
  });

  const pigeons: ClauseId[] = [];
  const unplaced = new Set<Lit>();
  for (const id of candidates.sort((a, b) => proof.clauses[b].length - proof.clauses[a].length)) {
    if (proof.clauses[id].some((lit) => unplaced.has(lit) || !rivals.has(lit))) continue;
    pigeons.push(id);
    for (const lit of proof.clauses[id]) unplaced.add(lit);
  }

  const pigeonOf = new Map(pigeons.flatMap((id) => proof.clauses[id].map((lit) => [lit, id])));
  const holes: Lit[][] = [];
  const exclusions: ClauseId[] = [];
  for (const first of unplaced) {
    const hole = [first];
    unplaced.delete(first);
    for (const lit of rivalsOf(first).keys()) {
      const fits = (it: Lit): boolean =>
        rivalsOf(lit).has(it) && pigeonOf.get(it) !== pigeonOf.get(lit);
      if (!unplaced.has(lit) || !hole.every(fits)) continue;
      for (const other of hole) exclusions.push(rivalsOf(lit).get(other)!);
      hole.push(lit);
      unplaced.delete(lit);
    }
    holes.push(hole);
  }
  return pigeons.length > holes.length ? { pigeons, holes, exclusions } : undefined;
}
