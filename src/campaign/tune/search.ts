/** Iterated racing: each race draws its challengers near the winners of the one before. */
import type { Random } from '../../shared/base/random.js';
import type { Instance } from '../instances.js';
import { race, type Track } from './race.js';
import { type Parameter, type Point, varied } from './space.js';
import type { Case } from './trials.js';

const ELITES = 2;
const CHALLENGERS = 6;
const FIRST_CASES = 4;
const MOST_SEEDS = 3;
/** The share of the parameters that a challenger changes, and of its range that a number moves. */
const FIRST_SPREAD = 0.35;
const LAST_SPREAD = 0.1;
const NARROWING = 0.85;
/** Changes that only came along with a good one get this chance to be dropped again. */
const RETURN_CHANCE = 0.15;
const DRAWS_PER_CHALLENGER = 100;

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const copy = [...items];
  random.shuffle(copy);
  return copy;
}

/** Every instance with one seed, then every instance with the next, and so on. */
export const casesOf = (instances: readonly Instance[]): Case[] =>
  Array.from({ length: MOST_SEEDS }, (_, seed) =>
    instances.map((instance) => ({ instance, seed })),
  ).flat();

/** Races until time or the space runs out. Returns the best point, and how many were tried. */
export async function search(
  parameters: readonly Parameter[],
  start: Point,
  instances: readonly Instance[],
  track: Track,
  random: Random,
): Promise<{ best: Point; tried: number }> {
  const cases = casesOf(instances);
  const tried = new Set([String(start)]);
  let elites = [start];

  function drawNear(spread: number): Point {
    const parent = elites[Math.min(random.below(elites.length), random.below(elites.length))];
    const surelyChanged = random.below(parameters.length);
    // Some challengers leap, and some change only one thing.
    const changeChance = 2 * spread * random.fraction();
    return parameters.map(({ option }, at) => {
      if (at === surelyChanged || random.chance(changeChance)) {
        return varied(option, parent[at], spread, random);
      }
      return random.chance(RETURN_CHANCE) ? start[at] : parent[at];
    });
  }

  for (let round = 0; !track.isOutOfTime(); round++) {
    const spread = Math.max(LAST_SPREAD, FIRST_SPREAD * NARROWING ** round);
    const challengers: Point[] = [];
    for (let draws = CHALLENGERS * DRAWS_PER_CHALLENGER; draws > 0; draws--) {
      const point = drawNear(spread);
      if (tried.has(String(point))) continue;
      tried.add(String(point));
      if (challengers.push(point) === CHALLENGERS) break;
    }
    if (challengers.length === 0) break;
    // Each race has one case more, and a new order, so that no single case decides who gets far.
    const course = shuffled(cases.slice(0, FIRST_CASES + round), random);
    elites = (await race(elites, challengers, course, track)).slice(0, ELITES);
  }
  return { best: elites[0], tried: tried.size };
}
