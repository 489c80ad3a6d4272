/**
 * Finds groups of soft literals of which at most one can hold (Ignatiev, Morgado and
 * Marques-Silva). A group of k costs k - 1 literals at once, where clause learning would need a
 * pigeonhole proof. Propagation finds the pairs that exclude each other, and the groups are cliques
 * of that graph, improved by Culberson's iterated greedy method.
 */
import { assert } from '../../shared/base/assert.js';
import type { Lit } from '../../shared/problem/literals.js';
import type { Random } from '../../shared/base/random.js';
import type { ProofLog } from '../../shared/engine/proof-log.js';
import { AtMostOneProof } from './at-most-one-proof.js';
import { NO_CLAUSE } from './clauses.js';
import { FlatLists } from './flat-lists.js';
import { heavierFirst } from './load.js';
import { SLICE_WORK, type Solver } from './solver.js';
import { UNASSIGNED } from './trail.js';

const PROBING_WORK = 50 * SLICE_WORK;
const MAX_EDGES = 2_000_000;
const REGROUPING_WORK = 1_000_000;
const MAX_REGROUPINGS = 30;
/** Regroupings in a row that may bring no gain. */
const PATIENCE = 8;
const NONE = -1;

/**
 * Disjoint groups of two or more, each by falling weight. A literal that fails on its own is set to
 * false for good. Post: the solver is at level 0, and may be inconsistent.
 */
export function* findAtMostOnes(
  solver: Solver,
  weights: ReadonlyMap<Lit, bigint>,
  random: Random,
): Generator<void, Lit[][], void> {
  const lits = [...weights.keys()];
  const graph = new ExclusionGraph(solver, lits);
  while (graph.probeSome()) yield;

  const worth = [...weights.values()];
  const heaviestFirst = (a: number, b: number): number => heavierFirst(worth[a], worth[b]);
  // Of each group only the heaviest literal can be saved, so a good partition saves little.
  const saved = (groups: number[][]): bigint =>
    groups.reduce((sum, group) => sum + worth[group[0]], 0n);
  const partition = (order: number[]): number[][] =>
    graph.partition(order).map((group) => group.sort(heaviestFirst));

  const connected = [...lits.keys()].filter((node) => graph.degree(node) > 0);
  let best = partition(connected.sort(heaviestFirst));
  const passWork = graph.edgeCount + 20 * connected.length;
  const passes = Math.min(MAX_REGROUPINGS, Math.floor(REGROUPING_WORK / (passWork + 1)));
  const passesPerSlice = Math.ceil(SLICE_WORK / (passWork + 1));
  for (let pass = 0, futile = 0, groups = best; pass < passes && futile < PATIENCE; pass++) {
    if ((pass + 1) % passesPerSlice === 0) yield;
    const reordered = groups.toReversed();
    if (pass % 2 === 1) random.shuffle(reordered);
    groups = partition(reordered.sort((a, b) => heaviestFirst(a[0], b[0])).flat());
    futile = saved(groups) < saved(best) ? 0 : futile + 1;
    if (futile === 0) best = groups;
  }
  return best.filter((group) => group.length > 1).map((group) => group.map((node) => lits[node]));
}

/**
 * At most one literal of `group` holds, so all the weights but the heaviest are a constant, which
 * it returns. What remains is, at each drop in weight, a soft literal for "one of those before the
 * drop holds" that weighs as much as the drop.
 */
export function mergeAtMostOne(
  weights: Map<Lit, bigint>,
  group: readonly Lit[],
  anyOf: (lits: readonly Lit[]) => Lit,
  proof?: ProofLog,
): bigint {
  const merging = proof && new AtMostOneProof(proof, group);
  const groupWeights = [...group.map((lit) => weights.get(lit) ?? 0n), 0n];
  let heavier: Lit[] = [];
  for (const [index, lit] of group.entries()) {
    weights.delete(lit);
    heavier.push(lit);
    const drop = groupWeights[index] - groupWeights[index + 1];
    assert(drop >= 0n, 'the heaviest literals of a group come first');
    if (drop === 0n) continue;
    if (index > 0) {
      const selector = anyOf(heavier);
      merging?.pay(index + 1, selector, heavier, drop);
      heavier = [selector];
    }
    weights.set(heavier[0], drop);
  }
  return groupWeights.slice(1).reduce((sum, weight) => sum + weight);
}

/** Its nodes are indices into `lits`. An edge may be listed twice. */
class ExclusionGraph {
  edgeCount = 0;
  private readonly neighbours = new FlatLists();
  private readonly nodeOf: Int32Array;
  private readonly workLimit: number;
  private probed = 0;

  constructor(
    private readonly solver: Solver,
    private readonly lits: readonly Lit[],
  ) {
    this.neighbours.reserveLists(lits.length);
    this.nodeOf = new Int32Array(2 * solver.varCount).fill(NONE);
    for (let node = 0; node < lits.length; node++) this.nodeOf[lits[node]] = node;
    this.workLimit = solver.work + PROBING_WORK;
    solver.backtrack(0);
  }

  degree(node: number): number {
    return this.neighbours.end(node) - this.neighbours.start(node);
  }

  /** Probes for one slice, and says whether there is more to do. */
  probeSome(): boolean {
    const { solver, lits } = this;
    const sliceEnd = solver.work + SLICE_WORK;
    while (!solver.inconsistent && solver.work < sliceEnd) {
      const conflict = solver.propagate();
      const isDone =
        this.probed === lits.length || solver.work > this.workLimit || this.edgeCount > MAX_EDGES;
      if (conflict !== NO_CLAUSE) solver.learnFrom(conflict);
      else if (isDone) return false;
      else this.probe(this.probed++);
    }
    return !solver.inconsistent;
  }

  /** Puts each node in turn into the first group that it has an edge to every member of. */
  partition(order: readonly number[]): number[][] {
    const { neighbours } = this;
    const { items } = neighbours;
    const groups: number[][] = [];
    const groupOf = new Int32Array(this.lits.length).fill(NONE);
    const countedFor = new Int32Array(this.lits.length).fill(NONE);
    const edgesTo = new Int32Array(order.length);
    for (const node of order) {
      const start = neighbours.start(node);
      const end = neighbours.end(node);
      let chosen = groups.length;
      for (let at = start; at < end; at++) {
        const group = groupOf[items[at]];
        if (group === NONE || countedFor[items[at]] === node) continue;
        countedFor[items[at]] = node;
        if (++edgesTo[group] === groups[group].length && group < chosen) chosen = group;
      }
      for (let at = start; at < end; at++) {
        if (groupOf[items[at]] !== NONE) edgesTo[groupOf[items[at]]] = 0;
      }
      if (chosen === groups.length) groups.push([node]);
      else groups[chosen].push(node);
      groupOf[node] = chosen;
    }
    return groups;
  }

  private probe(node: number): void {
    const { solver, nodeOf, neighbours } = this;
    const { trail } = solver;
    if (trail.values[this.lits[node]] !== UNASSIGNED) return;
    trail.decide(this.lits[node]);
    const conflict = solver.propagate();
    if (conflict !== NO_CLAUSE) return solver.learnFrom(conflict);

    for (let at = trail.rootSize(); at < trail.size; at++) {
      const excluded = nodeOf[trail.lits[at] ^ 1];
      if (excluded === NONE) continue;
      neighbours.push(node, excluded);
      neighbours.push(excluded, node);
      this.edgeCount += 2;
    }
    trail.undo(0);
  }
}
