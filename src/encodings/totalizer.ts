/**
 * The totalizer of Bailleux and Boufkhad: a binary tree whose nodes count their true inputs in
 * unary. It is built on demand, as Martins, Joshi, Manquinho and Lynce proposed, so a count of k
 * costs O(nk) clauses and a higher one can be asked for later.
 */
import { assert } from '../shared/base/assert.js';
import { type Lit, positive } from '../shared/problem/literals.js';
import type { ClauseSink } from './clause-sink.js';
import { CountProof } from './count-proof.js';

interface Node {
  readonly inputCount: number;
  /** `outputs[i]` is forced once more than `i` of the inputs below are true. */
  readonly outputs: Lit[];
  readonly children: readonly [Node, Node] | undefined;
  counted?: CountProof;
}

interface SharedNode extends Node {
  /** Negative for an input. */
  readonly id: number;
}

export class Totalizer {
  readonly inputCount: number;
  private readonly root: Node;

  /** Adds nothing to `sink` yet. The tree is balanced, unless it is taken from `shared`. */
  constructor(
    private readonly sink: ClauseSink,
    inputs: ArrayLike<Lit>,
    shared?: SharedCounts,
  ) {
    assert(inputs.length > 0, 'a totalizer has an input');
    this.inputCount = inputs.length;
    this.root = shared?.treeOver(inputs, 0, inputs.length) ?? treeOver(inputs, 0, inputs.length);
  }

  /**
   * A literal that unit propagation sets once `count` inputs are true. Nothing ever forces it to be
   * false, so the clauses rule out no assignment of the inputs.
   */
  atLeast(count: number): Lit {
    assert(count >= 1 && count <= this.inputCount, 'a count is within the inputs');
    this.extend(this.root, count);
    return this.root.outputs[count - 1];
  }

  /** What the outputs stand for in the sink's proof, if it has one. */
  counted(node = this.root): CountProof | undefined {
    const { proof } = this.sink;
    if (!proof) return undefined;
    const { children, outputs } = node;
    return (node.counted ??= children
      ? this.counted(children[0])!.plus(this.counted(children[1])!)
      : CountProof.ofInput(proof, outputs[0]));
  }

  private extend(node: Node, count: number): void {
    const { inputCount, outputs, children } = node;
    const wanted = Math.min(count, inputCount);
    if (!children || outputs.length >= wanted) return;
    for (const child of children) this.extend(child, wanted);

    const [left, right] = children.map((child) => child.outputs);
    const counted = this.counted(node);
    for (let sum = outputs.length + 1; sum <= wanted; sum++) {
      const output = positive(this.sink.newVar());
      outputs.push(output);
      counted?.define(sum, output);
      const mostFromLeft = Math.min(sum, left.length);
      for (let fromLeft = Math.max(0, sum - right.length); fromLeft <= mostFromLeft; fromLeft++) {
        const clause = [output];
        if (fromLeft > 0) clause.push(left[fromLeft - 1] ^ 1);
        if (fromLeft < sum) clause.push(right[sum - fromLeft - 1] ^ 1);
        counted?.addClause(fromLeft, sum - fromLeft);
        this.sink.addClause(clause);
      }
    }
  }
}

/**
 * Lets the totalizers on one sink count common inputs once, so that what is learnt about a partial
 * count serves them all. Each tree splits its inputs at the highest bit in which they differ. Two
 * trees then have the same subtree wherever they have the same inputs in such a range of literals.
 */
export class SharedCounts {
  /** How many subtrees did not have to be built again. */
  reusedCount = 0;
  private readonly nodes = new Map<string, SharedNode>();

  treeOver(inputs: ArrayLike<Lit>, start: number, end: number): SharedNode {
    const first = inputs[start];
    if (end - start === 1) return { ...treeOver(inputs, start, end), id: ~first };
    assert(first < inputs[end - 1], 'shared inputs are sorted and distinct');
    const bit = 1 << (31 - Math.clz32(first ^ inputs[end - 1]));
    let middle = start + 1;
    while ((inputs[middle] & bit) === 0) middle++;

    const left = this.treeOver(inputs, start, middle);
    const right = this.treeOver(inputs, middle, end);
    const key = `${left.id} ${right.id}`;
    let node = this.nodes.get(key);
    if (node) {
      this.reusedCount++;
    } else {
      node = { inputCount: end - start, outputs: [], children: [left, right], id: this.nodes.size };
      this.nodes.set(key, node);
    }
    return node;
  }
}

function treeOver(inputs: ArrayLike<Lit>, start: number, end: number): Node {
  const inputCount = end - start;
  if (inputCount === 1) return { inputCount, outputs: [inputs[start]], children: undefined };
  const middle = start + (inputCount >> 1);
  const children = [treeOver(inputs, start, middle), treeOver(inputs, middle, end)] as const;
  return { inputCount, outputs: [], children };
}
