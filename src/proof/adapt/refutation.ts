/** Ordinary resolution refutations, in which a clause may be used any number of times. */
import { type Lit, negate } from '../../shared/problem/literals.js';
import type { Steps } from '../../shared/base/turns.js';
import type { ClauseId } from '../checker/ledger.js';
import type { Weight } from '../checker/weights.js';
import type { Derivation } from '../derivation.js';

export interface Leaf {
  readonly lits: readonly Lit[];
  readonly id: ClauseId;
}

export interface Resolvent {
  readonly lits: readonly Lit[];
  /** It is in the first premise, and its negation is in the second. */
  readonly pivot: Lit;
  readonly premises: readonly [Line, Line];
}

export type Line = Leaf | Resolvent;

export const isLeaf = (line: Line): line is Leaf => 'id' in line;

/** Pre: the two clash in exactly one variable. */
export function resolventOf(first: Line, second: Line): Resolvent {
  const union = new Set(second.lits);
  const pivot = first.lits.find((lit) => union.has(negate(lit)))!;
  for (const lit of first.lits) union.add(lit);
  union.delete(pivot);
  union.delete(negate(pivot));
  return { lits: [...union], pivot, premises: [first, second] };
}

/** The lines that `root` rests on. */
export class Refutation {
  readonly leaves: Leaf[] = [];
  /** Each comes after its premises. */
  readonly steps: Resolvent[] = [];
  /** The steps that have a line as a premise. */
  readonly users = new Map<Line, Resolvent[]>();

  constructor(readonly root: Line) {
    const { users } = this;
    const stack = [root];
    while (stack.length > 0) {
      const line = stack.at(-1)!;
      const missing = isLeaf(line) ? undefined : line.premises.find((it) => !users.has(it));
      if (missing) stack.push(missing);
      else this.record(stack.pop()!);
    }
  }

  private record(line: Line): void {
    this.users.set(line, []);
    if (isLeaf(line)) return void this.leaves.push(line);
    this.steps.push(line);
    for (const premise of line.premises) this.users.get(premise)!.push(line);
  }
}

/** Turns a refutation into max-resolution steps of one weight. Undefined if it cannot. */
export type Adapter = (
  proof: Derivation,
  refutation: Refutation,
  weight: Weight,
) => Steps<ClauseId | undefined>;

/** The clause of the proof that stands for each line. */
export class Placement extends Map<Line, ClauseId> {
  of(line: Line): ClauseId {
    return this.get(line) ?? (line as Leaf).id;
  }
}

/** The soft lines that are used more than once. Pre: no step has two hard premises. */
export function reusedLines(proof: Derivation, { users }: Refutation): Line[] {
  const isSoft = (line: Line): boolean => !isLeaf(line) || proof.weights[line.id] !== 'hard';
  return [...users.keys()].filter((line) => users.get(line)!.length > 1 && isSoft(line));
}

/** Derives the lines that rest on hard clauses alone, and returns the rest with those as leaves. */
export function* deriveHardLines(
  proof: Derivation,
  { steps, root }: Refutation,
): Steps<Refutation> {
  const replaced = new Map<Line, Line>();
  const isHard = (line: Line): line is Leaf => isLeaf(line) && proof.weights[line.id] === 'hard';
  for (const step of steps) {
    const [a, b] = step.premises.map((premise) => replaced.get(premise) ?? premise);
    if (isHard(a) && isHard(b)) {
      replaced.set(step, { lits: step.lits, id: proof.resolve('hard', a.id, b.id) });
    } else {
      replaced.set(step, { ...step, premises: [a, b] });
    }
    yield;
  }
  return new Refutation(replaced.get(root) ?? root);
}
