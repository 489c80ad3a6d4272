/**
 * Binary clauses as a graph on literals. In a clique, at most one literal is false. Said in one
 * row, that is far tighter than its pairs, which the relaxation satisfies by setting all to 1/2.
 */
import type { Lit } from '../../shared/problem/literals.js';

/** Neighbours looked at, per clause, before the cliques stop growing. */
const WORK_PER_CLAUSE = 400;

/** Greedy maximal cliques that together imply every one of `pairs`. */
export function coverByCliques(pairs: readonly Int32Array[]): Lit[][] {
  /** For each literal: its neighbours, and whether a clique so far holds both. */
  const graph = new Map<Lit, Map<Lit, boolean>>();
  const edgesOf = (lit: Lit): Map<Lit, boolean> =>
    graph.get(lit) ?? graph.set(lit, new Map()).get(lit)!;
  for (const [a, b] of pairs) {
    edgesOf(a).set(b, false);
    edgesOf(b).set(a, false);
  }

  let work = 0;
  const grow = (a: Lit, b: Lit): Lit[] => {
    const clique = [a];
    const edges = edgesOf(a);
    let candidates = [...edges.keys()];
    // The literal to add is one whose edge to `a` is still uncovered, if there is any.
    for (let next: Lit | undefined = b; next !== undefined;) {
      clique.push(next);
      const neighbours = edgesOf(next);
      work += candidates.length;
      candidates = candidates.filter((lit) => neighbours.has(lit));
      next = candidates.find((lit) => !edges.get(lit)) ?? candidates.at(0);
    }
    return clique;
  };

  const cliques: Lit[][] = [];
  for (const [a, b] of pairs) {
    if (edgesOf(a).get(b)) continue;
    const clique = work < WORK_PER_CLAUSE * pairs.length ? grow(a, b) : [a, b];
    for (const lit of clique) {
      const edges = edgesOf(lit);
      for (const other of clique) if (other !== lit) edges.set(other, true);
    }
    cliques.push(clique);
    work += clique.length ** 2;
  }
  return cliques;
}
