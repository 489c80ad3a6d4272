import { assert } from '../../shared/base/assert.js';
import { least } from '../../shared/base/bigints.js';
import { ALWAYS, type Gate, NEVER, type Ref } from '../../shared/problem/circuit.js';
import type { WeightedFormula } from '../../shared/problem/instance.js';
import { type Assignment, negate } from '../../shared/problem/literals.js';

/** A box is the formula that never holds. A hard one closes its branch. */
export const box = (weight: WeightedFormula['weight']): WeightedFormula => ({
  root: NEVER,
  weight,
});

/** What is active on a path from the root, with the □-rule applied as soon as it can be. */
export class Branch {
  /** The weight of its boxes. */
  cost: bigint;
  isClosed = false;
  /** The active formulas that are not literals. */
  formulas: WeightedFormula[];
  /** The nodes below the last split. */
  readonly nodes: WeightedFormula[] = [];
  /** The formula on which it splits, if it does. */
  premise: WeightedFormula | undefined;
  /** The splits above it. */
  readonly depth: number;
  /** The active literals, no two of them opposite, with their weights summed. */
  private readonly literals: Map<Ref, WeightedFormula['weight']>;

  constructor(
    private readonly gates: readonly Gate[],
    parent?: Branch,
  ) {
    this.cost = parent?.cost ?? 0n;
    this.formulas = parent?.formulas.filter((formula) => formula !== parent.premise) ?? [];
    this.literals = new Map(parent?.literals ?? [[ALWAYS, 'hard']]);
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Whether this is a hard literal of the branch. */
  asserts(ref: Ref): boolean {
    return this.literals.get(ref) === 'hard';
  }

  append(node: WeightedFormula): void {
    if (this.isClosed) return;
    const { root, weight } = node;
    assert(weight === 'hard' || weight > 0n, 'every node has some weight');
    this.nodes.push(node);
    if (root === NEVER) {
      if (weight === 'hard') this.isClosed = true;
      else this.cost += weight;
    } else if (root === ALWAYS || this.gates[root >> 1].kind === 'variable') {
      this.activate(node);
    } else {
      // A copy, since `premise` tells occurrences apart by their identity.
      this.formulas.push({ root, weight });
    }
  }

  /** Makes the active literals true. */
  toModel(varCount: number): Assignment {
    assert(!this.isClosed && this.formulas.length === 0, 'only a saturated branch has a model');
    const model = new Uint8Array(varCount);
    for (const ref of this.literals.keys()) {
      const gate = this.gates[ref >> 1];
      if (gate.kind === 'variable') model[gate.variable] = 1 - (ref & 1);
    }
    return model;
  }

  /** The □-rule: the lighter of two opposite literals goes into a box, and the other pays as much. */
  private activate({ root, weight }: WeightedFormula): void {
    const { literals } = this;
    const same = literals.get(root) ?? 0n;
    const own = weight === 'hard' || same === 'hard' ? 'hard' : weight + same;
    const opposed = literals.get(negate(root)) ?? 0n;
    const clash = own === 'hard' ? opposed : opposed === 'hard' ? own : least(own, opposed);
    if (clash !== 0n) this.append(box(clash));
    if (clash === 'hard') return;
    const settle = (literal: Ref, before: WeightedFormula['weight']): void => {
      if (before === clash) literals.delete(literal);
      else literals.set(literal, before === 'hard' ? before : before - clash);
    };
    settle(root, own);
    settle(negate(root), opposed);
  }
}
