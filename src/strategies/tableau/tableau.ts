/** Grows a tableau depth first. */
import { Circuit, type Parts, type Ref } from '../../shared/problem/circuit.js';
import type { Theory, WeightedFormula } from '../../shared/problem/instance.js';
import { Branch } from './branch.js';
import {
  type Conclusions,
  plainRule,
  ruleWithLemmas,
  undecidedParts,
  widthWithLemmas,
} from './rules.js';

export interface Growth {
  readonly lemmas: boolean;
  /** Whether a branch that costs this much is to be left as it is. */
  isTooCostly(cost: bigint): boolean;
}

export interface Step {
  readonly branch: Branch;
  readonly end: 'split' | 'saturated' | 'closed' | 'bounded';
}

export class Tableau {
  /** It gains the formulas that the rules derive from parities and inequalities. */
  readonly circuit: Circuit;
  private readonly splits = new Map<Ref, Parts>();

  constructor(private readonly theory: Theory<WeightedFormula>) {
    this.circuit = new Circuit(theory.gates);
  }

  /** Yields each stretch between two splits once it is complete, parents before their children. */
  *grow(growth: Growth): Generator<Step, void, void> {
    const stack: { parent?: Branch; nodes: readonly WeightedFormula[] }[] = [
      { nodes: this.theory.constraints },
    ];
    for (let next; (next = stack.pop());) {
      const branch = new Branch(this.circuit.gates, next.parent);
      for (const node of next.nodes) branch.append(node);
      const isOver = (): boolean => branch.isClosed || growth.isTooCostly(branch.cost);
      const conclusions = this.expand(branch, growth.lemmas, isOver);
      for (const nodes of conclusions.toReversed()) stack.push({ parent: branch, nodes });
      if (conclusions.length > 0) yield { branch, end: 'split' };
      else if (branch.isClosed) yield { branch, end: 'closed' };
      else yield { branch, end: isOver() ? 'bounded' : 'saturated' };
    }
  }

  /** Applies every rule that does not split the branch, and then chooses one that does. */
  private expand(branch: Branch, lemmas: boolean, isOver: () => boolean): Conclusions {
    const rule = lemmas ? ruleWithLemmas : plainRule;
    while (!isOver()) {
      let best: { premise: WeightedFormula; split: Parts; width: number } | undefined;
      const { nodes, formulas } = branch;
      const nodeCount = nodes.length;
      branch.formulas = [];
      for (const premise of formulas) {
        const whole = this.partsOf(premise.root);
        const split = lemmas ? undecidedParts(whole, branch) : whole;
        const plainWidth = whole.isConjunction && premise.weight === 'hard' ? 1 : 2;
        const width = lemmas ? widthWithLemmas(premise, split) : plainWidth;
        if (width === 1) {
          for (const node of rule(premise, split)[0]) branch.append(node);
        } else {
          branch.formulas.push(premise);
          if (!best || width < best.width) best = { premise, split, width };
        }
      }
      if (nodes.length > nodeCount) continue;
      branch.premise = best?.premise;
      return best ? rule(best.premise, best.split) : [];
    }
    return [];
  }

  private partsOf(root: Ref): Parts {
    if (!this.splits.has(root)) this.splits.set(root, this.circuit.partsOf(root)!);
    return this.splits.get(root)!;
  }
}
