/**
 * The α- and β-rules. Whatever the assignment, one branch of a rule's conclusions costs what its
 * premise does, and none costs less. So the cheapest saturated branch has the cost of the optimum.
 */
import type { Parts, Ref } from '../../shared/problem/circuit.js';
import type { WeightedFormula } from '../../shared/problem/instance.js';
import { negate } from '../../shared/problem/literals.js';
import { box, type Branch } from './branch.js';

/** The nodes to append, for each new branch. */
export type Conclusions = WeightedFormula[][];

const hard = (root: Ref): WeightedFormula => ({ root, weight: 'hard' });

/** As in Li, Manyà and Soler. A soft conjunction may be given up whole, so it is paid for once. */
export function plainRule({ weight }: WeightedFormula, split: Parts): Conclusions {
  const nodes = split.parts.map((root) => ({ root, weight }));
  if (!split.isConjunction) return nodes.map((node) => [node]);
  return weight === 'hard' ? [nodes] : [[box(weight)], nodes];
}

/** Leaves out the parts that the hard literals of the branch have decided. */
export function undecidedParts(split: Parts, branch: Branch): Parts {
  const { isConjunction, parts } = split;
  const sign = isConjunction ? 1 : 0;
  if (parts.some((part) => branch.asserts(part ^ sign))) {
    return { isConjunction: !isConjunction, parts: [] };
  }
  return { isConjunction, parts: parts.filter((part) => !branch.asserts(negate(part) ^ sign)) };
}

/** How many branches `ruleWithLemmas` gives. */
export function widthWithLemmas({ weight }: WeightedFormula, split: Parts): number {
  if (split.parts.length <= 1) return 1;
  if (!split.isConjunction) return split.parts.length;
  return weight === 'hard' ? 1 : 2;
}

/**
 * Each branch also states, as hard formulas, which assignments it is the cheapest for. No
 * assignment then lies on two branches, so there are at most 2^n saturated ones.
 */
export function ruleWithLemmas(premise: WeightedFormula, split: Parts): Conclusions {
  const { root, weight } = premise;
  const { isConjunction, parts } = split;
  if (parts.length === 0) return [isConjunction ? [] : [box(weight)]];
  if (parts.length === 1) return [[{ root: parts[0], weight }]];
  if (isConjunction) {
    const kept = parts.map(hard);
    return weight === 'hard' ? [kept] : [kept, [box(weight), hard(negate(root))]];
  }
  return parts.map((part, i) => [
    ...parts.slice(0, i).map(negate).map(hard),
    i + 1 < parts.length ? hard(part) : { root: part, weight },
  ]);
}
