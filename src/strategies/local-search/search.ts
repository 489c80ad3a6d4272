import type { Search } from '../../shared/engine.js';
import type { Context } from './engine.js';
import { indexOccurrences } from './occurrences.js';
import { tabuSearch } from './tabu.js';

export function* search(context: Context): Search {
  const steps = tabuSearch(context, yield* indexOccurrences(context.problem));
  while (!steps.next().done) yield;
  return 'gave-up';
}
