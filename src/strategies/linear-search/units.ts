/** The units in which the stages measure the weights. */
import type { SoftLiterals } from '../../kernels/cdcl/load.js';
import { gcd, greatest, sumOf } from '../../shared/base/bigints.js';

/** Rounding off fewer bits than this would not make the circuit much smaller. */
const LEAST_DROPPED_BITS = 4;

const heaviestOf = ({ weights }: SoftLiterals): bigint =>
  [...weights.values()].reduce(greatest, 1n);

/** The largest unit that loses nothing. */
export const commonUnit = ({ weights }: SoftLiterals): bigint =>
  [...weights.values()].reduce(gcd, 0n) || 1n;

/**
 * The common divisor of the heaviest rank, if lighter weights exist and add up to no more than it.
 * The problem's `ranks` only say where to look, since the weights may have been rewritten.
 */
export function rankUnit(objective: SoftLiterals, ranks: readonly bigint[]): bigint | undefined {
  const heaviest = heaviestOf(objective);
  const least = ranks.find((rank) => rank <= heaviest) ?? 0n;
  const weights = [...objective.weights.values()];
  const lighter = sumOf(weights.filter((weight) => weight < least));
  const unit = weights.filter((weight) => weight >= least).reduce(gcd, 0n);
  return lighter > 0n && lighter <= unit ? unit : undefined;
}

/** The multiple of `unit` that leaves the heaviest weight `bits` bits; `unit` itself for 0. */
export function coarsened(objective: SoftLiterals, unit: bigint, bits: number): bigint {
  const dropped = (heaviestOf(objective) / unit).toString(2).length - bits;
  return bits > 0 && dropped >= LEAST_DROPPED_BITS ? unit << BigInt(dropped) : unit;
}

/** What is left to minimise, once every better model is known to spend `count` whole units. */
export function remainderOf(objective: SoftLiterals, unit: bigint, count: bigint): SoftLiterals {
  const rests = Array.from(objective.weights, ([lit, weight]) => [lit, weight % unit] as const);
  return {
    weights: new Map(rests.filter(([, rest]) => rest > 0n)),
    offset: objective.offset + unit * count,
  };
}
