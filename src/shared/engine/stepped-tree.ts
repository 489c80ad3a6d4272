/** A depth-first search that is written as one generator, which yields the work that it does. */
import type { Lit } from '../problem/literals.js';
import type { TreeSearch } from './tree-search.js';

/** A node that was split. */
export interface Fork {
  /** The branch being searched. */
  decision: Lit;
  isOtherOpen: boolean;
}

export abstract class SteppedTree<Node extends Fork> implements TreeSearch {
  protected readonly path: Node[] = [];
  protected cube: Int32Array = new Int32Array(0);
  private steps: Generator<number, void, void> | undefined;
  private closed = 0;

  constructor(private readonly workPerSlice: number) {}

  enter(cube: Int32Array): void {
    this.cube = cube;
    this.steps = this.walk();
  }

  advance(): boolean {
    for (let work = 0; work < this.workPerSlice;) {
      const step = this.steps!.next();
      if (step.done) return true;
      work += step.value;
    }
    return false;
  }

  splitOff(cube: Int32Array): number {
    const { path } = this;
    const depth = path.findIndex((fork) => fork.isOtherOpen);
    const length = this.cube.length + depth + 1;
    if (depth < 0 || length > cube.length) return 0;
    cube.set(this.cube);
    for (let at = 0; at <= depth; at++) cube[this.cube.length + at] = path[at].decision;
    cube[length - 1] ^= 1;
    path[depth].isOtherOpen = false;
    return length;
  }

  closedFraction(): number {
    return this.closed;
  }

  /** Searches the subtree of `cube`, and keeps its forks in `path`. */
  protected abstract walk(): Generator<number, void, void>;

  /** Closes the current node and turns to the deepest open branch, if there is one. */
  protected nextBranch(): Node | undefined {
    const { path } = this;
    this.closed += 2 ** -(this.cube.length + path.length);
    while (path.length > 0 && !path[path.length - 1].isOtherOpen) path.pop();
    const fork = path.at(-1);
    if (!fork) return undefined;
    fork.decision ^= 1;
    fork.isOtherOpen = false;
    return fork;
  }
}
