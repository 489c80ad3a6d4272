import { assert } from '../../shared/base/assert.js';
import type { Bounds } from '../../shared/board/bounds.js';
import type { Counters, EngineContext } from '../../shared/engine/engine.js';
import type { TreeSearch } from '../../shared/engine/tree-search.js';
import { isTrue } from '../../shared/problem/literals.js';
import { Absorber } from './absorption.js';
import { countBits, fullSet, has, highestMember, remove } from './bitsets.js';
import { Colouring } from './colouring.js';
import type { CLIQUE_COUNTERS, CLIQUE_OPTIONS } from './engine.js';
import type { Graph } from './graph.js';

export type CliqueContext = EngineContext<typeof CLIQUE_OPTIONS, typeof CLIQUE_COUNTERS>;

const WORK_PER_SLICE = 300_000;
/**
 * Literals for all the vertices that a subtree excludes would not fit in a cube, so here a cube is
 * [share of the tree, as a multiple of `SHARE_UNIT`; set of candidates...; chosen vertices...].
 */
const SHARE = 0;
const CANDIDATES = 1;
const SHARE_UNIT = 2 ** -30;

/**
 * The node at depth d has chosen the vertices `chosen[0..d)`. Its candidates conflict with none of
 * them, and every better solution below it holds one of its branches, which are candidates too.
 */
export class CliqueTree implements TreeSearch {
  private readonly bounds: Bounds;
  private readonly counters: Counters<typeof CLIQUE_COUNTERS>;
  private readonly colouring: Colouring;
  private readonly absorber: Absorber | undefined;

  private readonly chosen: Int32Array;
  /** By depth. */
  private readonly candidates: Int32Array;
  private readonly branches: Int32Array;
  private readonly branchCounts: Int32Array;
  private readonly chosenWeights: Float64Array;
  /** The weight to beat when the branches were picked; `Infinity` once some were given away. */
  private readonly targets: Float64Array;
  /** The fraction of the whole tree that the remaining branches stand for. */
  private readonly shares: Float64Array;

  private rootDepth = 0;
  private depth = -1;
  private work = 0;
  private ownShare = 0;

  constructor(
    private readonly graph: Graph,
    private readonly context: CliqueContext,
  ) {
    const { size, words } = graph;
    const { options } = context;
    this.bounds = context.bounds;
    this.counters = context.counters;
    this.colouring = new Colouring(graph, options.weightSplitting, context.counters);
    this.absorber = options.absorption ? new Absorber(graph, this.colouring) : undefined;
    this.chosen = new Int32Array(size);
    this.candidates = new Int32Array((size + 1) * words);
    this.branches = new Int32Array((size + 1) * words);
    this.branchCounts = new Int32Array(size + 1);
    this.chosenWeights = new Float64Array(size + 1);
    this.targets = new Float64Array(size + 1);
    this.shares = new Float64Array(size + 1);
  }

  enter(cube: Int32Array): void {
    const { size, words, weights } = this.graph;
    const isRoot = cube.length === 0;
    const chosen = cube.subarray(CANDIDATES + words);
    const depth = (this.depth = this.rootDepth = chosen.length);
    this.chosen.set(chosen);
    this.chosenWeights[depth] = chosen.reduce((sum, vertex) => sum + weights[vertex], 0);
    const candidates = isRoot ? fullSet(size) : cube.subarray(CANDIDATES, CANDIDATES + words);
    this.candidates.set(candidates, depth * words);
    this.ownShare += this.shares[depth] = isRoot ? 1 : cube[SHARE] * SHARE_UNIT;
    this.bounds.poll();
    this.pickBranches();
  }

  advance(): boolean {
    this.bounds.poll();
    for (this.work = 0; this.depth >= this.rootDepth && this.work < WORK_PER_SLICE;) {
      if (this.branchCounts[this.depth] === 0) this.depth--;
      else if (this.targets[this.depth] < this.target()) this.pickBranches();
      else this.branch();
    }
    return this.depth < this.rootDepth;
  }

  /** Gives away the later half of the shallowest node's branches: the node without the others. */
  splitOff(cube: Int32Array): number {
    const { words } = this.graph;
    const { branches, branchCounts, shares } = this;
    let depth = this.rootDepth;
    while (depth < this.depth && branchCounts[depth] === 0) depth++;
    const length = CANDIDATES + words + depth;
    // The deepest node has no branch under way, and giving it away whole would be no progress.
    if (depth === this.depth || length > cube.length) return 0;

    const offset = depth * words;
    const count = branchCounts[depth];
    const keptCount = count >> 1;
    const given = branches.slice(offset, offset + words);
    cube.set(this.candidates.subarray(offset, offset + words), CANDIDATES);
    for (let kept = 0; kept < keptCount; kept++) {
      const vertex = highestMember(given, 0, words);
      remove(given, 0, vertex);
      remove(cube, CANDIDATES, vertex);
    }
    cube.set(this.chosen.subarray(0, depth), CANDIDATES + words);
    branchCounts[depth] = keptCount;
    this.targets[depth] = Infinity;

    const share = shares[depth] * (1 - keptCount / count);
    cube[SHARE] = share / SHARE_UNIT;
    shares[depth] -= share;
    this.ownShare -= share;
    return length;
  }

  closedFraction(): number {
    let closed = this.ownShare;
    for (let depth = this.rootDepth; depth <= this.depth; depth++) closed -= this.shares[depth];
    return Math.max(0, closed);
  }

  /** The weight that a solution has to exceed; `-Infinity` while there is no model. */
  private target(): number {
    return this.context.features.totalWeight - this.bounds.upper;
  }

  /** Descends into the last branch in the order, which the node's other branches then exclude. */
  private branch(): void {
    const { words, weights, conflicts } = this.graph;
    const { candidates, shares } = this;
    const depth = this.depth++;
    const offset = depth * words;
    const vertex = highestMember(this.branches, offset, words);
    remove(this.branches, offset, vertex);
    remove(candidates, offset, vertex);
    for (let word = 0; word < words; word++) {
      candidates[offset + words + word] =
        candidates[offset + word] & ~conflicts[vertex * words + word];
    }
    this.chosen[depth] = vertex;
    this.chosenWeights[depth + 1] = this.chosenWeights[depth] + weights[vertex];
    shares[depth + 1] = shares[depth] / this.branchCounts[depth]--;
    shares[depth] -= shares[depth + 1];
    this.counters.nodes++;
    this.pickBranches();
  }

  /** The branches are the candidates that the bound cannot cover within the node's slack. */
  private pickBranches(): void {
    const { colouring, absorber, depth, branches } = this;
    const { words } = this.graph;
    const offset = depth * words;
    const slack = (this.targets[depth] = this.target()) - this.chosenWeights[depth];
    colouring.cover(this.candidates, offset, slack);
    if (absorber) this.counters.absorbed += absorber.absorb();
    let count = 0;
    for (let word = 0; word < words; word++) {
      count += countBits((branches[offset + word] = colouring.uncovered[word]));
    }
    this.branchCounts[depth] = count;
    assert(slack < 0 || !this.losesWitness(), 'the branches of a node admit its witness');
    this.work += (words + 4) * (4 + 4 * colouring.classCount + (absorber?.visits ?? 0)) + count;
    if (count === 0 && slack < 0) this.offerChosen();
  }

  /** Whether the witness is a solution of this node that beats the best, and holds no branch. */
  private losesWitness(): boolean {
    const { witness } = this.bounds;
    if (!witness?.isBinding) return false;
    const { literals, words } = this.graph;
    const chosen = this.chosen.subarray(0, this.depth);
    const offset = this.depth * words;
    return literals.every((lit, vertex) =>
      isTrue(witness.values, lit)
        ? chosen.includes(vertex) ||
          (has(this.candidates, offset, vertex) && !has(this.branches, offset, vertex))
        : !chosen.includes(vertex),
    );
  }

  private offerChosen(): void {
    const { literals } = this.graph;
    const { problem } = this.context;
    const model = new Uint8Array(problem.varCount);
    for (const lit of literals) model[lit >> 1] = lit & 1;
    for (const vertex of this.chosen.subarray(0, this.depth)) model[literals[vertex] >> 1] ^= 1;
    this.bounds.offerModel(model);
    this.work += problem.clauseCount;
  }
}
