/** Why there is no model. */
import type { Value } from '../formats/named-values.js';
import { findConflict } from '../portfolio/conflict.js';
import type { Run } from '../portfolio/run.js';
import type { Instance } from '../shared/problem/instance.js';
import { assuming } from './restrictions.js';
import { stateTheory } from './state-theory.js';

export interface Failure {
  /** Hard constraints that conflict, given the failed assumptions: by position among all, from 1. */
  readonly conflict: readonly number[] | null;
  /** Their names. */
  readonly failedAssumptions: readonly string[] | null;
}

/** Pre: the instance has no model under the assumptions. */
export async function explainFailure(
  run: Run,
  instance: Instance,
  assumptions: ReadonlyMap<string, Value>,
  wanted: { readonly narrowsAssumptions: boolean; readonly findsConflict: boolean },
): Promise<Failure> {
  const statedCount = instance.constraints.length;
  if (wanted.narrowsAssumptions && assumptions.size > 0) {
    const entries = [...assumptions];
    const indices = entries.map((_, i) => statedCount + i);
    const failed = await neededOf(run, assuming(instance, assumptions), indices);
    assumptions = new Map(failed.map((index) => entries[index - statedCount]));
  }
  const failedAssumptions = [...assumptions.keys()];
  if (!wanted.findsConflict) return { conflict: null, failedAssumptions };

  // Comparisons take the range of an integer for granted, so it is never left out.
  const hard = instance.constraints.flatMap(({ weight, origin }, index) =>
    weight === 'hard' && origin !== 'range' ? index : [],
  );
  const conflict = await neededOf(run, assuming(instance, assumptions), hard);
  return { conflict: conflict.map((index) => index + 1), failedAssumptions };
}

async function neededOf(run: Run, instance: Instance, suspects: number[]): Promise<number[]> {
  const { members, isMinimal } = await findConflict(run, instance, suspects, stateTheory);
  if (!isMinimal) run.warn('the search was stopped, so the conflict may not be minimal');
  return members;
}
