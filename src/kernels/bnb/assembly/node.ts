/** A node as a lower bound receives it: copies of the arrays of the host's `Subproblem`. */
import { List } from './memory';

/** The number of a clause that the host does not have. */
export const CREATED = -1;

/** The first `freeCount` are the unassigned variables. */
export let vars!: StaticArray<i32>;
export let freeCount = 0;
/** The number of the empty clause. Those below it are the unit clauses of the literals. */
export let emptyId = 0;

export let weights!: StaticArray<f64>;
export let starts!: StaticArray<i32>;
export let sizes!: StaticArray<i32>;
export let lits!: StaticArray<i32>;

/** The numbers of the clauses of positive weight that have two literals, and of those with more. */
export const binaries = new List<i32>();
export const longer = new List<i32>();

export function reserveVariables(varCount: i32): void {
  vars = new StaticArray<i32>(varCount);
  emptyId = 2 * varCount;
}

/** Until the next call, no node has more clauses or literal slots than this. */
export function reserveNode(clauseCount: i32, slotCount: i32): void {
  weights = new StaticArray<f64>(clauseCount);
  starts = new StaticArray<i32>(clauseCount);
  sizes = new StaticArray<i32>(clauseCount);
  lits = new StaticArray<i32>(slotCount);
  binaries.reserveExactly(clauseCount);
  longer.reserveExactly(clauseCount);
}

/** To be called once the arrays are filled. */
export function receiveNode(freeVars: i32, clauseCount: i32): void {
  assert(clauseCount <= weights.length, 'the node fits in the room reserved for it');
  freeCount = freeVars;
  // Each number is written to both lists and kept in one at most, which needs no branch.
  let binaryCount = 0;
  let longerCount = 0;
  for (let id = emptyId + 1; id < clauseCount; id++) {
    const isLive = i32(weights[id] > 0);
    const isBinary = i32(sizes[id] === 2);
    binaries.put(binaryCount, id);
    longer.put(longerCount, id);
    binaryCount += isLive & isBinary;
    longerCount += isLive & ~isBinary;
  }
  binaries.length = binaryCount;
  longer.length = longerCount;
}

/** The free literals are numbered from 0 to twice `freeCount`. */
export function freeLiteral(index: i32): i32 {
  return (vars[index >> 1] << 1) | (index & 1);
}
