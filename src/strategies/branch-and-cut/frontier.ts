import type { Lit } from '../../shared/problem/literals.js';

export interface Node {
  readonly parent: Node | undefined;
  /** What holds here and not at the parent: the branch first, and then what was deduced. */
  readonly lits: Lit[];
  /** How far the branch lies from the parent's solution. */
  readonly distance: number;
  /** No model here that beats the best one costs less. */
  bound: number;
}

/** The open nodes, in a binary heap by their bounds. */
export class Frontier {
  private readonly nodes: Node[] = [];

  get size(): number {
    return this.nodes.length;
  }

  get lowestBound(): number {
    return this.nodes.at(0)?.bound ?? Infinity;
  }

  push(node: Node): void {
    const { nodes } = this;
    let at = nodes.length;
    for (; at > 0 && nodes[(at - 1) >> 1].bound > node.bound; at = (at - 1) >> 1) {
      nodes[at] = nodes[(at - 1) >> 1];
    }
    nodes[at] = node;
  }

  popLowest(): Node | undefined {
    const { nodes } = this;
    const lowest = nodes.at(0);
    const last = nodes.pop();
    if (!last || last === lowest) return lowest;
    let at = 0;
    for (let child = 1; child < nodes.length; child = 2 * at + 1) {
      if (child + 1 < nodes.length && nodes[child + 1].bound < nodes[child].bound) child++;
      if (nodes[child].bound >= last.bound) break;
      nodes[at] = nodes[child];
      at = child;
    }
    nodes[at] = last;
    return lowest;
  }
}
