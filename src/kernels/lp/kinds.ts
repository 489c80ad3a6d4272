/** The kinds of problem on which a linear relaxation is worth its time. */
import type { Features } from '../../shared/problem/features.js';

/** Past this, the first relaxation alone takes too long to try unasked. */
export const MAX_SUITABLE_SIZE = 300_000;

/** The terms of the whole program. */
export const programSize = (features: Features): number =>
  features.linearSize || features.literalCount;

export const isWeighted = ({ minWeight, maxWeight }: Features): boolean => maxWeight > minWeight;

/** Few variables are there only to encode something, which a relaxation would not see through. */
export const isMostlyPriced = ({ softCount, varCount }: Features): boolean =>
  softCount >= varCount / 3;

/** The relaxation is tight where clauses say "one of these" and "not both", and little else. */
export function choosesAmongMany(features: Features): boolean {
  const { hardCount, binaryHardCount, mixedHardCount, longestHard } = features;
  const longCount = hardCount - binaryHardCount;
  return longestHard > 3 && mixedHardCount <= longCount / 20 && isMostlyPriced(features);
}
