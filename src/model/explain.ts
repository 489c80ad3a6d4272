import { findConflict } from '../portfolio/conflict.js';
import type { Run } from '../portfolio/run.js';
import type { Theory } from '../shared/problem/instance.js';
import { stateTheory } from './state-theory.js';

/** Hard constraints that conflict, by position among all from 1. Pre: `theory` has no model. */
export async function explainConflict(run: Run, theory: Theory): Promise<number[]> {
  const { members, isMinimal } = await findConflict(run, theory, stateTheory);
  if (!isMinimal) run.warn('the search was stopped, so the conflict may not be minimal');
  return members.map((index) => index + 1);
}
