/**
 * The complete procedure of Bonet, Levy and Manyà: for one variable after another, resolve on it
 * until every resolvent would be a tautology, then set its clauses aside. What remains at the end
 * is the empty clauses, and a model of the rest is built in the reverse order.
 */
import { isTrue, positive, type Var, varOf } from '../shared/problem/literals.js';
import type { Steps } from '../shared/base/turns.js';
import type { ClauseId } from './checker/ledger.js';
import { ClauseIndex } from './clause-index.js';
import type { Derivation } from './derivation.js';

export function* proveBySaturation(proof: Derivation): Steps {
  const { clauses } = proof;
  const index = new ClauseIndex(proof);
  const order = rarestFirst(proof);
  const ranks = new Map(order.map((variable, rank) => [variable, rank]));
  /** By rank: the clauses whose first variable in the order has it. */
  const buckets = order.map((): ClauseId[] => []);
  const hardKeys = new Set<string>();
  let filedCount = 0;

  function isRepeatedHard(id: ClauseId): boolean {
    if (proof.weights[id] !== 'hard') return false;
    const { size } = hardKeys;
    return hardKeys.add(clauses[id].toSorted().join()).size === size;
  }

  function fileNewClauses(): void {
    index.update();
    for (; filedCount < clauses.length; filedCount++) {
      const id = filedCount;
      if (!proof.isLive(id) || isRepeatedHard(id)) continue;
      const rank = clauses[id].reduce((r, lit) => Math.min(r, ranks.get(varOf(lit))!), Infinity);
      if (rank === Infinity) proof.collect(id);
      else buckets[rank].push(id);
    }
  }

  /** Each clause meets all before it. A pair needs no second look, as one of two is used up. */
  function* saturate(variable: Var, bucket: readonly ClauseId[]): Steps {
    const met: [ClauseId[], ClauseId[]] = [[], []];
    for (const id of bucket) {
      const side = clauses[id].includes(positive(variable)) ? 0 : 1;
      for (const other of (met[1 - side] = met[1 - side].filter((it) => proof.isLive(it)))) {
        while (proof.isLive(id) && proof.isLive(other) && !proof.isClosed) {
          if (proof.clashes(clauses[id], clauses[other]).length > 1) break;
          const weight = proof.lightest([id, other]);
          proof.resolve(weight, id, other);
          fileNewClauses();
          yield;
          if (weight === 'hard') break;
        }
      }
      met[side].push(id);
      yield;
    }
  }

  fileNewClauses();
  for (const [rank, variable] of order.entries()) {
    yield* saturate(variable, buckets[rank]);
    if (proof.isClosed) return;
    proof.count('saturatedVariables');
  }
  const model = new Uint8Array(proof.formula.varCount);
  const isFalse = (id: ClauseId): boolean =>
    proof.isLive(id) && !clauses[id].some((lit) => isTrue(model, lit));
  for (let rank = order.length - 1; rank >= 0; rank--) {
    if (buckets[rank].some(isFalse)) model[order[rank]] = 1;
  }
  proof.offerModel(model);
}

function rarestFirst({ clauses }: Derivation): Var[] {
  const counts = new Map<Var, number>();
  for (const lit of clauses.flat()) counts.set(varOf(lit), (counts.get(varOf(lit)) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => counts.get(a)! - counts.get(b)!);
}
