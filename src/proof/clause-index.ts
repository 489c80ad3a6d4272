/** Finds a derivation's clauses by their literals, and folds the copies of each into one. */
import type { Lit } from '../shared/problem/literals.js';
import type { ClauseId } from './checker/ledger.js';
import { covers } from './checker/weights.js';
import type { Derivation } from './derivation.js';

const keyOf = (clause: readonly Lit[]): string => Int32Array.from(clause).sort().join();

/** Only for use outside any case, and not across an attempt that is taken back. */
export class ClauseIndex {
  private readonly ids = new Map<string, ClauseId>();
  private readonly debts: ClauseId[] = [];
  private seenCount = 0;

  constructor(private readonly proof: Derivation) {}

  /** Takes in the clauses made since the last call. */
  update(): void {
    const { proof, ids } = this;
    for (; this.seenCount < proof.clauses.length; this.seenCount++) {
      const id = this.seenCount;
      const isHard = proof.weights[id] === 'hard';
      if (!proof.isLive(id) || (isHard && id >= proof.formula.clauseCount)) continue;
      const key = keyOf(proof.clauses[id]);
      const twin = ids.get(key);
      if (twin === undefined || isHard || !proof.isLive(twin)) ids.set(key, id);
      else proof.fold(twin, id);
    }
  }

  /** The copy of `clause`, if it has at least `weight`. */
  find(clause: readonly Lit[], weight = 1n): ClauseId | undefined {
    this.update();
    const id = this.ids.get(keyOf(clause));
    return id !== undefined && covers(this.proof.weights[id], weight) ? id : undefined;
  }

  /** A copy of `clause` with at least `weight`, by a virtual step if there is none. */
  obtain(clause: readonly Lit[], weight: bigint): ClauseId {
    const found = this.find(clause, weight);
    if (found !== undefined) return found;
    this.debts.push(this.proof.borrow(weight, clause) + 1);
    return this.find(clause, weight)!;
  }

  /** Cancels the negative weights of `obtain`. Returns a clause for which that fails, if any. */
  repay(): readonly Lit[] | undefined {
    const { proof } = this;
    for (const debt of this.debts.splice(0)) {
      const id = this.find(proof.clauses[debt], -(proof.weights[debt] as bigint));
      if (id === undefined) return proof.clauses[debt];
      proof.fold(id, debt);
    }
    return undefined;
  }
}
