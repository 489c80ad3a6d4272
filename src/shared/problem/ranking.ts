/**
 * Ranked costs as one number, with a digit for each rank, so that the better of two models has the
 * lower number. That is how they are compared, checked and reported. They are solved rank by rank.
 */
import { assert } from '../base/assert.js';

export interface Rank {
  /** The number that the user gave it. */
  readonly level: number;
  /** What a cost of 1 counts for. It is more than all the lower ranks together can differ by. */
  readonly unit: bigint;
  /** No model costs less in this rank. */
  readonly least: bigint;
}

/** The highest first. There is at least one, and the last has the unit 1. */
export type Ranking = readonly Rank[];

/** Each rank makes the numbers of all higher ones longer. */
export const MAX_RANKS = 256;

export const UNRANKED: Ranking = [{ level: 0, unit: 1n, least: 0n }];

export function rankingOf(weights: Iterable<{ level: number; weight: bigint }>): Ranking {
  const reaches = new Map<number, { least: bigint; most: bigint }>();
  for (const { level, weight } of weights) {
    if (!reaches.has(level)) reaches.set(level, { least: 0n, most: 0n });
    reaches.get(level)![weight < 0n ? 'least' : 'most'] += weight;
  }
  const ranks: Rank[] = [];
  let unit = 1n;
  for (const [level, { least, most }] of [...reaches].sort(([a], [b]) => a - b)) {
    ranks.push({ level, unit, least });
    unit *= most - least + 1n;
  }
  return ranks.length > 0 ? ranks.reverse() : UNRANKED;
}

/** The cost in each rank, the highest first. */
export function costsByRank(ranking: Ranking, total: bigint): bigint[] {
  if (ranking.length === 1) return [total];
  let excess = ranking.reduce((rest, { unit, least }) => rest - unit * least, total);
  assert(excess >= 0n, 'no cost or bound is below the least of each rank');
  const costs = ranking.map(({ unit, least }) => {
    const digit = excess / unit;
    excess %= unit;
    return least + digit;
  });
  assert(excess === 0n, 'the lowest rank has the unit 1');
  return costs;
}
