/**
 * A linear inequality as a reduced ordered decision diagram, after Abío, Nieuwenhuis, Oliveras and
 * Rodríguez-Carbonell. The bounds that give the same function of the remaining inputs form an
 * interval, which finds equal nodes without building them. The function is monotone, so two clauses
 * for each node let unit propagation find every input that is forced.
 */
import { assert } from '../shared/base/assert.js';
import { greatest, least } from '../shared/base/bigints.js';
import { type Inequality, isOpen } from '../shared/problem/inequality.js';
import { type Lit, negate, positive } from '../shared/problem/literals.js';
import type { ClauseSink } from './clause-sink.js';

/** Other targets are indices of nodes. */
const HOLDS = -1;
const FAILS = -2;
const CLAUSES_PER_NODE = 2;

interface Node {
  readonly input: Lit;
  readonly ifTrue: number;
  readonly ifFalse: number;
}

/** Children come before their parents, and the root is last. */
export interface Diagram {
  readonly nodes: readonly Node[];
  readonly clauseCount: number;
}

/** At one level, the bounds from `min` to `max` all lead to `target`. */
interface Interval {
  readonly min: bigint;
  readonly max: bigint;
  readonly target: number;
}

/** Undefined past `maxClauses`. */
export function planDiagram(inequality: Inequality, maxClauses: number): Diagram | undefined {
  assert(isOpen(inequality), 'the inequality is normalised, and can both hold and fail');
  const terms = inequality.inputs
    .map((input, i) => ({ input, coefficient: inequality.coefficients[i] }))
    .sort((a, b) => Number(b.coefficient - a.coefficient));
  const levels = terminalIntervals(terms.map((term) => term.coefficient));
  const nodes: Node[] = [];

  /** By level, the bounds on the way from the root to the node being built. */
  const path = [inequality.bound];
  for (let steps = 0; path.length > 0; steps++) {
    const level = path.length - 1;
    const bound = path[level];
    const { input, coefficient } = terms[level];
    const high = find(levels[level + 1], bound - coefficient);
    const low = high && find(levels[level + 1], bound);
    if (!high || !low) {
      path.push(high ? bound : bound - coefficient);
      continue;
    }
    path.pop();
    const node = { input, ifTrue: high.target, ifFalse: low.target };
    levels[level].splice(positionOf(levels[level], bound), 0, {
      min: greatest(low.min, high.min + coefficient),
      max: least(low.max, high.max + coefficient),
      target: high.target === low.target ? low.target : nodes.push(node) - 1,
    });
    // A level that is skipped makes no node, but it takes time all the same.
    if (CLAUSES_PER_NODE * nodes.length > maxClauses || steps > 2 * maxClauses) return undefined;
  }
  return { nodes, clauseCount: CLAUSES_PER_NODE * nodes.length };
}

/** For each level and the one past the last: the bounds that are met already, or out of reach. */
function terminalIntervals(coefficients: readonly bigint[]): Interval[][] {
  const reach = [0n];
  for (const coefficient of coefficients.toReversed()) reach.push(reach.at(-1)! + coefficient);
  const beyond = reach.at(-1)! + 1n;
  return reach.reverse().map((most) => [
    { min: -beyond, max: 0n, target: HOLDS },
    { min: most + 1n, max: beyond, target: FAILS },
  ]);
}

/** The first of the sorted intervals that does not end below `bound`. */
function positionOf(intervals: readonly Interval[], bound: bigint): number {
  let [start, end] = [0, intervals.length - 1];
  while (start < end) {
    const middle = (start + end) >> 1;
    if (intervals[middle].max < bound) start = middle + 1;
    else end = middle;
  }
  return start;
}

function find(intervals: readonly Interval[], bound: bigint): Interval | undefined {
  const interval = intervals[positionOf(intervals, bound)];
  return interval.min <= bound ? interval : undefined;
}

/** Returns a literal that implies the inequality, and can be true whenever that holds. */
export function encodeDiagram(sink: ClauseSink, { nodes }: Diagram): Lit {
  const lits = nodes.map(() => positive(sink.newVar()));
  nodes.forEach(({ input, ifTrue, ifFalse }, index) => {
    assert(ifTrue !== FAILS && ifFalse !== HOLDS, 'a true input never harms the inequality');
    assert(ifTrue < index && ifFalse < index, 'children come before their parents');
    const fails = negate(lits[index]);
    if (ifTrue !== HOLDS) sink.addClause([fails, lits[ifTrue]]);
    sink.addClause(ifFalse === FAILS ? [fails, input] : [fails, input, lits[ifFalse]]);
  });
  return lits[nodes.length - 1];
}
