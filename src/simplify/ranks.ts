/**
 * The lexicographic levels of the objective (generalised Boolean multilevel optimisation; Paxian,
 * Raiola and Becker). Costs in a rank are multiples of its weights' common divisor. If that reaches
 * the total of all lighter weights, no gain among those makes up for a loss in the rank.
 */
import { gcd } from '../shared/base/bigints.js';
import type { Sliced, Work } from './work.js';

/** Weights of one bit length. Two of them outweigh a third, so hardly any cut runs through it. */
interface Band {
  least: bigint;
  divisor: bigint;
  total: bigint;
}

/** The least weight of each rank, heaviest first. */
export function* findRanks(weights: BigUint64Array, work: Work): Sliced<bigint[]> {
  const byLength = new Array<Band | undefined>(65).fill(undefined);
  yield* work.range(0, weights.length, (index) => {
    const weight = weights[index];
    const band = (byLength[bitLength(weight)] ??= { least: weight, divisor: weight, total: 0n });
    if (weight < band.least) band.least = weight;
    if (band.divisor !== weight && band.divisor !== 1n) band.divisor = gcd(weight, band.divisor);
    band.total += weight;
  });

  const bands = byLength.filter((band) => band !== undefined).reverse();
  const ranks: bigint[] = [];
  let lighter = bands.reduce((sum, band) => sum + band.total, 0n);
  let divisor = 0n;
  for (const band of bands) {
    lighter -= band.total;
    divisor = gcd(divisor, band.divisor);
    if (divisor < lighter) continue;
    ranks.push(band.least);
    divisor = 0n;
  }
  return ranks;
}

const TWO_TO_32 = 2n ** 32n;
const bitLength = (weight: bigint): number =>
  weight < TWO_TO_32 ? 32 - Math.clz32(Number(weight)) : 64 - Math.clz32(Number(weight >> 32n));
