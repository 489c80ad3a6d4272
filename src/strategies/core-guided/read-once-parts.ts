/**
 * Applies max-resolution to the read-once parts of a refutation: lines 11 to 21 of Algorithm 1 of
 * Heras and Marques-Silva, with the criterion of their Algorithms 2 and 3.
 */
import { type Compensation, maxResolve, type Premise } from '../../kernels/cores/max-resolution.js';
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import { lengthOf, type Line, type SoftClause } from './trace.js';

/** All the clauses here have the least weight of the inputs, which each input gives up. */
export interface Transformation {
  readonly inputs: readonly SoftClause[];
  readonly compensations: readonly (readonly Lit[])[];
  /** The core that is still to be relaxed. Empty if the whole refutation is read-once. */
  readonly rest: readonly (readonly Lit[])[];
  readonly steps: number;
}

export function resolveReadOnceParts(refutation: Line): Transformation {
  const { order, uses } = linesOf(refutation);
  const inputs: SoftClause[] = [];
  const compensations: Lit[][] = [];
  /** The lines that are hard, or read just once along with all their soft ancestors. */
  const readOnce = new Map<Line, Premise>();
  const core = new Map<Line, readonly Lit[]>();
  let steps = 0;
  for (const line of order) {
    const isReadOnce = uses.get(line)! <= 1;
    if ('selector' in line) {
      inputs.push(line);
      core.set(line, line.lits);
      if (isReadOnce) readOnce.set(line, { lits: line.lits, soft: true });
    } else if ('lits' in line) {
      readOnce.set(line, { lits: line.lits, soft: false });
    } else {
      const left = readOnce.get(line.left);
      const right = readOnce.get(line.right);
      if (!left || !right || (!isReadOnce && (left.soft || right.soft))) continue;
      assert(
        left.lits.includes(line.pivot) && right.lits.includes(line.pivot ^ 1),
        'the premises of a step clash',
      );
      const step = maxResolve(left, right, line.pivot);
      readOnce.set(line, step.resolvent);
      if (!step.resolvent.soft) continue;
      steps++;
      compensations.push(...step.compensations.flatMap(exclusive));
      core.delete(line.left);
      core.delete(line.right);
      if (line !== refutation) core.set(line, step.resolvent.lits);
    }
  }
  return { inputs, compensations, rest: [...core.values()], steps };
}

/** Each line after its premises, and how often it is resolved. */
function linesOf(refutation: Line): { order: Line[]; uses: Map<Line, number> } {
  const premisesOf = (line: Line): Line[] => ('pivot' in line ? [line.left, line.right] : []);
  const uses = new Map([[refutation, 0]]);
  for (const line of uses.keys()) {
    for (const premise of premisesOf(line)) uses.set(premise, (uses.get(premise) ?? 0) + 1);
  }
  return { order: [...uses.keys()].sort((a, b) => lengthOf(a) - lengthOf(b)), uses };
}

/** Clauses that differ in their last literals, made such that at most one of them is false. */
function exclusive(clauses: Compensation): Lit[][] {
  const negated = clauses.map((clause) => clause.at(-1)! ^ 1);
  return clauses.map((clause, index) => [...clause, ...negated.slice(0, index)]);
}
