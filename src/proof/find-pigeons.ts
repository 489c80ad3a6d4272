/** Recognises more pigeons than holes, whatever the signs, the numbering and the order. */
import { type Lit, negate, varOf } from '../shared/problem/literals.js';
import type { ClauseId } from './checker/ledger.js';
import type { Derivation } from './derivation.js';

export interface Pigeonhole {
  /** Clauses with no variable in common. Their literals are the places where they may sit. */
  readonly pigeons: ClauseId[];
  /** Those literals in groups, of which each two exclude each other by a binary clause. */
  readonly holes: Lit[][];
  readonly exclusions: ClauseId[];
}

/** By literal: the literals that a binary clause forbids along with it, and that clause. */
type Rivals = Map<Lit, Map<Lit, ClauseId>>;

export function findPigeonhole(proof: Derivation): Pigeonhole | undefined {
  const { clauses } = proof;
  const live = [...clauses.keys()].filter((id) => proof.isLive(id) && clauses[id].length > 0);
  const rivals: Rivals = new Map();
  const addRival = (lit: Lit, rival: Lit, id: ClauseId): unknown =>
    rivals.get(lit)?.set(rival, id) ?? rivals.set(lit, new Map([[rival, id]]));
  for (const id of live) {
    if (clauses[id].length !== 2) continue;
    const [a, b] = clauses[id].map(negate);
    addRival(a, b, id);
    addRival(b, a, id);
  }

  // With two holes an exclusion looks like a pigeon, but its literals have fewer rivals.
  const rivalry = (id: ClauseId): number =>
    clauses[id].reduce((sum, lit) => sum + rivals.get(lit)!.size, 0);
  const candidates = live
    .filter((id) => clauses[id].every((lit) => rivals.has(lit)))
    .map((id) => ({ id, length: clauses[id].length, rivalry: rivalry(id) }));
  // Other short clauses can take a pigeon's variables, and so can long ones that fill each hole.
  for (const direction of [-1, 1]) {
    candidates.sort((a, b) => direction * (a.length - b.length) || b.rivalry - a.rivalry);
    const found = seat(
      clauses,
      candidates.map(({ id }) => id),
      rivals,
    );
    if (found.pigeons.length > found.holes.length) return found;
  }
  return undefined;
}

/** Takes each candidate that shares no variable with an earlier one, and then grows the holes. */
function seat(clauses: Derivation['clauses'], candidates: ClauseId[], rivals: Rivals): Pigeonhole {
  const pigeons: ClauseId[] = [];
  const pigeonOf = new Map<number, ClauseId>();
  for (const id of candidates) {
    if (clauses[id].some((lit) => pigeonOf.has(varOf(lit)))) continue;
    pigeons.push(id);
    for (const lit of clauses[id]) pigeonOf.set(varOf(lit), id);
  }

  const unplaced = new Set(pigeons.flatMap((id) => clauses[id]));
  const holes: Lit[][] = [];
  const exclusions: ClauseId[] = [];
  for (const first of unplaced) {
    const hole = [first];
    unplaced.delete(first);
    for (const lit of rivals.get(first)!.keys()) {
      const own = rivals.get(lit)!;
      const fits = (it: Lit): boolean =>
        own.has(it) && pigeonOf.get(varOf(it)) !== pigeonOf.get(varOf(lit));
      if (!unplaced.has(lit) || !hole.every(fits)) continue;
      for (const other of hole) exclusions.push(own.get(other)!);
      hole.push(lit);
      unplaced.delete(lit);
    }
    holes.push(hole);
  }
  return { pigeons, holes, exclusions };
}
