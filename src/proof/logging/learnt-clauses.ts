/** Finds the fact of a learnt clause by its literals, in any order, without keeping them. */
import type { Fact } from '../../shared/engine/proof-log.js';
import type { Lit } from '../../shared/problem/literals.js';

/** Node's maps hold 2^24 entries. A clause that is not remembered is just never deleted. */
const MAX_CLAUSES = 2 ** 23;
/** Two clauses have had this hash at once, so neither is deleted. */
const AMBIGUOUS = 0;

export class LearntClauses {
  private readonly facts = new Map<number, Fact>();

  add(lits: ArrayLike<Lit>, fact: Fact): void {
    const { facts } = this;
    const hash = hashOf(lits);
    if (facts.has(hash)) facts.set(hash, AMBIGUOUS);
    else if (facts.size < MAX_CLAUSES) facts.set(hash, fact);
  }

  take(lits: ArrayLike<Lit>): Fact | undefined {
    const hash = hashOf(lits);
    const fact = this.facts.get(hash);
    if (fact === AMBIGUOUS) return undefined;
    this.facts.delete(hash);
    return fact;
  }
}

/** 53 bits. */
function hashOf(lits: ArrayLike<Lit>): number {
  let high = 0;
  let low = 0;
  for (let i = 0; i < lits.length; i++) {
    const mixed = mix(lits[i] + 1);
    low = (low + mixed) | 0;
    high = (high + mix(mixed)) | 0;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x9e3779b1);
  value = Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  return value ^ (value >>> 13);
}
