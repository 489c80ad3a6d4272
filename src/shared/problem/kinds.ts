/** Broad kinds of problem, which engines name when they say how well a problem suits them. */
import type { Features } from './features.js';

/** The suitability of an engine that seldom wins on a kind, but should still get its chance. */
export const LONG_SHOT = 0.01;

/** Many soft clauses on few variables: cores overlap and learnt clauses prune next to nothing. */
export const isDenseAndSoft = ({ softDensity, hardShare, varCount }: Features): boolean =>
  softDensity >= 2 && hardShare < 0.5 && varCount < 1000;

/** Max-2-SAT or Max-Cut, dense and small enough that a semidefinite bound beats all others. */
export const isDenseQuadratic = (features: Features): boolean =>
  isDenseAndSoft(features) &&
  features.longestSoft <= 2 &&
  features.softDensity >= 3 &&
  // Below this, a whole tree of cheap nodes takes less than one such bound.
  features.varCount >= 32 &&
  features.varCount <= 300;

/** The fraction of all pairs of soft clauses that exclude each other, in a packing problem. */
export const conflictDensity = ({ hardCount, softCount }: Features): number =>
  (2 * hardCount) / Math.max(1, softCount * (softCount - 1));

/** A packing problem with enough conflicts for colouring bounds to beat all others. */
export const isDensePacking = (features: Features): boolean =>
  features.isPacking && conflictDensity(features) >= 0.05;

/** Set covering with rows of several columns each. With shorter ones the linear bound is weak. */
export const hasLongRows = ({
  isCovering,
  literalCount,
  softCount,
  hardCount,
}: Features): boolean => isCovering && hardCount > 0 && literalCount - softCount >= 5 * hardCount;

/** A column of a dense matrix settles many rows, so trees are shallow and matrices shrink fast. */
export const isDenseCovering = (features: Features): boolean =>
  hasLongRows(features) &&
  features.literalCount - features.softCount >= 0.015 * features.hardCount * features.varCount;
