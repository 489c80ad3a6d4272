/**
 * Reads a refutation as a decision tree, from the empty clause up. A soft clause that both sides
 * of a pivot may need is split on it, so that each has a copy of its own. The result is short for
 * a tree-like refutation, and may be exponential for another.
 */
import { type Lit, negate, varOf } from '../../shared/problem/literals.js';
import type { ClauseId } from '../checker/ledger.js';
import { type Call, runCalls } from './calls.js';
import { type Adapter, isLeaf, type Line, Placement, type Resolvent } from './refutation.js';

export const adaptBySplits: Adapter = function* (proof, { leaves, steps, root }, weight) {
  const softLeaves = leaves.filter(({ id }) => proof.weights[id] !== 'hard');
  /** Bit i says that a line rests on soft leaf i. */
  const support = new Map<Line, bigint>(softLeaves.map((leaf, i) => [leaf, 1n << BigInt(i)]));
  const supportOf = (line: Line): bigint => support.get(line) ?? 0n;
  for (const step of steps) {
    support.set(step, supportOf(step.premises[0]) | supportOf(step.premises[1]));
    proof.effort += softLeaves.length >> 6;
    yield;
  }
  const copies = new Placement();
  /** The literals that the way from the root makes false. They include those of the line reached. */
  const path = new Set<Lit>();

  /** Returns the halves with the pivot. */
  function splitShared({ pivot, premises }: Resolvent): [Line, ClauseId][] {
    const bits = (supportOf(premises[0]) & supportOf(premises[1])).toString(2);
    const isOneSided = (lit: Lit): boolean => varOf(lit) === varOf(pivot) || path.has(negate(lit));
    proof.effort += bits.length;
    return softLeaves
      .slice(0, bits.length)
      .filter(
        (leaf, i) => bits.at(-1 - i) === '1' && !proof.clauses[copies.of(leaf)].some(isOneSided),
      )
      .map((leaf) => [leaf, proof.split(weight, copies.of(leaf), pivot)]);
  }

  function* derive(line: Line): Call<ClauseId> {
    if (isLeaf(line)) return copies.of(line);
    const { pivot, premises } = line;
    if (path.has(pivot)) return yield derive(premises[0]);
    if (path.has(negate(pivot))) return yield derive(premises[1]);
    const halves = splitShared(line);
    const sides: ClauseId[] = [];
    for (const [side, lit] of [pivot, negate(pivot)].entries()) {
      for (const [leaf, half] of halves) copies.set(leaf, half + side);
      path.add(lit);
      sides.push(yield derive(premises[side]));
      path.delete(lit);
      if (!proof.clauses[sides[side]].includes(lit)) return sides[side];
    }
    return proof.cut(weight, sides[0], sides[1]);
  }

  return yield* runCalls(derive(root));
};
