/**
 * Invariants, checked when the sources or the checked build run. The released build drops every
 * `assert(...)` statement with its arguments, so those must have no effect that the solver needs.
 */
import { InternalError } from './errors.js';

/** False in the released build. It guards checks that take more than one expression. */
export const CHECKED: boolean = true;

export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) throw new InternalError(`an invariant is broken: ${invariant}`);
}
