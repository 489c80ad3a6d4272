/** The interaction graph: an edge joins two variables that share a clause. */
import { END, FlatLists, SPAN_SHIFT } from '../../kernels/cdcl/flat-lists.js';
import type { Var } from '../../shared/problem/literals.js';
import { mix } from '../../shared/base/random.js';

const FIRST_SLOTS = 1 << 8;
/** Never the higher end of an edge. */
const VACANT = 0;

export class InteractionGraph {
  /** By variable: its neighbours that have not been removed. */
  readonly degrees: Int32Array;
  /** All edges ever added. */
  edgeCount = 0;
  /** Edges looked up and neighbours visited. */
  work = 0;

  private readonly removed: Uint8Array;
  private readonly lists = new FlatLists();
  /** An open hash table of edges: the higher end, then the lower one. */
  private edges = new Int32Array(2 * FIRST_SLOTS);

  constructor(varCount: number) {
    this.degrees = new Int32Array(varCount);
    this.removed = new Uint8Array(varCount);
    this.lists.reserveLists(varCount);
  }

  areJoined(a: Var, b: Var): boolean {
    return this.edges[this.placeOf(a, b)] !== VACANT;
  }

  /** Says whether the edge is new. */
  join(a: Var, b: Var): boolean {
    if (this.areJoined(a, b)) return false;
    this.store(a, b);
    this.lists.push(a, b);
    this.lists.push(b, a);
    this.degrees[a]++;
    this.degrees[b]++;
    if (4 * ++this.edgeCount > this.edges.length) this.rehash();
    return true;
  }

  /** Copies the `degrees[variable]` neighbours to `into`, and forgets the removed ones. */
  readNeighbours(variable: Var, into: Int32Array): void {
    const { lists, removed } = this;
    const { items } = lists;
    const start = lists.start(variable);
    const end = lists.end(variable);
    let count = 0;
    for (let at = start; at < end; at++) {
      if (removed[items[at]] === 1) continue;
      into[count] = items[start + count] = items[at];
      count++;
    }
    lists.spans[(variable << SPAN_SHIFT) + END] = start + count;
    this.work += end - start;
  }

  /** Takes `variable` out of the graph, and returns the neighbours that it had. */
  remove(variable: Var): Int32Array {
    const neighbours = new Int32Array(this.degrees[variable]);
    this.readNeighbours(variable, neighbours);
    this.removed[variable] = 1;
    for (let i = 0; i < neighbours.length; i++) this.degrees[neighbours[i]]--;
    return neighbours;
  }

  private placeOf(a: Var, b: Var): number {
    const { edges } = this;
    const high = a > b ? a : b;
    const low = a > b ? b : a;
    const mask = edges.length - 2;
    let at = mix(Math.imul(high, 0x2545f491) ^ low) & mask;
    while (edges[at] !== VACANT && (edges[at] !== high || edges[at + 1] !== low))
      at = (at + 2) & mask;
    this.work++;
    return at;
  }

  private store(a: Var, b: Var): void {
    const at = this.placeOf(a, b);
    this.edges[at] = Math.max(a, b);
    this.edges[at + 1] = Math.min(a, b);
  }

  private rehash(): void {
    const old = this.edges;
    this.edges = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] !== VACANT) this.store(old[at], old[at + 1]);
    }
  }
}
