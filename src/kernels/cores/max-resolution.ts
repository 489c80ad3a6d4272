/** Max-resolution (Bonet, Levy and Manyà; Larrosa, Heras and de Givry) along a chain of clauses. */
import type { Lit } from '../../shared/problem/literals.js';

/** A hard clause, or a soft one. All soft ones in a chain have the same weight. */
export interface Premise {
  readonly lits: readonly Lit[];
  readonly soft: boolean;
}

/** Clauses that cost the chain's weight once if any of them is false. */
export type Compensation = Lit[][];

/**
 * Resolves `left`, which holds `pivot`, with `right`, which holds its negation. Where the hard
 * premises hold, the resolvent and the compensations cost just what the soft premises did.
 */
export function maxResolve(
  left: Premise,
  right: Premise,
  pivot: Lit,
): { resolvent: Premise; compensations: Compensation[] } {
  const onlyIn = (one: Premise, other: Premise): Lit[] =>
    one.lits.filter((lit) => lit >> 1 !== pivot >> 1 && !other.lits.includes(lit));
  // A soft premise can also be false while the other's literals keep the resolvent true.
  const compensate = (one: Premise, other: Premise): Compensation =>
    one.soft ? onlyIn(other, one).map((lit) => [...one.lits, lit ^ 1]) : [];

  const lits = [...left.lits.filter((lit) => lit !== pivot), ...onlyIn(right, left)];
  const compensations = [compensate(left, right), compensate(right, left)];
  return {
    resolvent: { lits, soft: left.soft || right.soft },
    compensations: compensations.filter((clauses) => clauses.length > 0),
  };
}
