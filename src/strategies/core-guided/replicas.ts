/**
 * Nearly all the time of a hard run goes into its last few cores, and how hard those are depends on
 * which cores were relaxed first. So further copies take the soft literals in another order and
 * rewrite the cost function in other ways, and the luckiest finishes the proof.
 */
import type { Context } from './engine.js';

const VARIATIONS: readonly Partial<Context['options']>[] = [
  { stratumRatio: 1.3 },
  { readOnceSteps: 8, mode: 'focused' },
  { mode: 'stable', targetPhases: true, delayAcrossStrata: false },
  { atMostOnes: false, recencyOrder: true },
];

export function vary(context: Context): Context {
  if (context.replica === 0) return context;
  const variation = VARIATIONS[(context.replica - 1) % VARIATIONS.length];
  return { ...context, options: { ...context.options, shuffleSofts: true, ...variation } };
}
