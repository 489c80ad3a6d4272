/** Splits a problem into parts that share no variable. */
import { MAX_PARTS } from '../../shared/board/board.js';
import type { Problem } from '../../shared/problem/problem.js';
import type { Formula } from '../../shared/problem/formula.js';
import type { Origins } from '../../simplify/renumbering.js';
import { type Sliced, Work } from '../../simplify/work.js';

/** If one part has more of the variables than this, the others are not worth setting apart. */
const MAX_SHARE = 0.75;

export interface Part {
  readonly origins: Origins;
  /** In the problem's order. */
  readonly clauses: readonly number[];
}

/**
 * The parts, smallest first, or none if the problem does not fall apart. Small components are put
 * together until they have `wantedSize` variables, or more where that would make too many parts.
 */
export function* findParts(problem: Problem, wantedSize: number): Sliced<Part[]> {
  const { varCount, clauseCount, starts, lits } = problem;
  const leastSize = Math.max(wantedSize, Math.ceil(varCount / MAX_PARTS));
  if (wantedSize === 0 || varCount < 2 * leastSize) return [];
  const work = new Work();
  const components = new Components(varCount);
  yield* work.range(0, clauseCount, (clause) => {
    for (let at = starts[clause] + 1; at < starts[clause + 1]; at++) {
      components.join(lits[at - 1] >> 1, lits[at] >> 1);
    }
  });
  if (components.largestSize > MAX_SHARE * varCount) return [];

  const parts: { variables: number[]; clauses: number[] }[] = [];
  const partOf = new Int32Array(varCount);
  let size = leastSize;
  for (const root of components.rootsBySize()) {
    if (size >= leastSize) {
      parts.push({ variables: [], clauses: [] });
      size = 0;
    }
    partOf[root] = parts.length - 1;
    size += components.sizes[root];
  }
  if (parts.length === 1) return [];
  const homeOf = (variable: number): (typeof parts)[number] =>
    parts[partOf[components.rootOf(variable)]];
  yield* work.range(0, varCount, (variable) => homeOf(variable).variables.push(variable));
  yield* work.range(0, clauseCount, (clause) =>
    homeOf(lits[starts[clause]] >> 1).clauses.push(clause),
  );
  return parts.map(({ variables, clauses }) => ({ origins: Int32Array.from(variables), clauses }));
}

/** `numbers` is room for an entry for each of the problem's variables. */
export function* formulaOf(
  problem: Problem,
  { origins, clauses }: Part,
  numbers: Int32Array,
): Sliced<Formula> {
  origins.forEach((origin, variable) => (numbers[origin] = variable));
  const starts = new Int32Array(clauses.length + 1);
  const weights = new BigUint64Array(clauses.length);
  const lits: number[] = [];
  yield* new Work().range(0, clauses.length, (index) => {
    const clause = clauses[index];
    for (let at = problem.starts[clause]; at < problem.starts[clause + 1]; at++) {
      lits.push((numbers[problem.lits[at] >> 1] << 1) | (problem.lits[at] & 1));
    }
    starts[index + 1] = lits.length;
    weights[index] = problem.exactWeights[clause];
  });
  return {
    varCount: origins.length,
    clauseCount: clauses.length,
    starts,
    lits: Int32Array.from(lits),
    weights,
  };
}

/** Union by size, with path halving. */
class Components {
  largestSize = 1;
  /** By root. */
  readonly sizes: Int32Array;
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.sizes = new Int32Array(count).fill(1);
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  rootOf(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(one: number, other: number): void {
    const { sizes } = this;
    const a = this.rootOf(one);
    const b = this.rootOf(other);
    if (a === b) return;
    const root = sizes[a] >= sizes[b] ? a : b;
    sizes[root] = sizes[a] + sizes[b];
    this.parents[a] = this.parents[b] = root;
    this.largestSize = Math.max(this.largestSize, sizes[root]);
  }

  rootsBySize(): Int32Array {
    const { sizes } = this;
    return this.parents
      .filter((parent, item) => parent === item)
      .sort((a, b) => sizes[a] - sizes[b]);
  }
}
